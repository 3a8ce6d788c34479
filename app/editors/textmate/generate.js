// The source of the grammars in syntaxes/. After a change, run `node generate.js`.
// They follow grammar/, as ../vim/ does.
//
// Of two patterns that match at one place, the first is taken. Every name is matched whole, so no
// pattern needs to check that it starts at the start of one.
import { writeFileSync } from "node:fs";
import { argv } from "node:process";
import { fileURLToPath, URL } from "node:url";

const re = String.raw;
const either = (...patterns) => `(?:${patterns.join("|")})`;
const include = (...rules) => rules.map((rule) => ({ include: `#${rule}` }));

const scope = {
  binder: "variable.parameter.codb",
  definition: "entity.name.function.codb",
  escape: "constant.character.escape.codb",
  keyword: "keyword.control.codb",
  latex: "support.function.latex.codb",
  number: "constant.numeric.codb",
  operator: "keyword.operator.codb",
  rule: "entity.name.tag.codb",
  sort: "entity.name.type.codb",
  strategy: "constant.language.codb",
  string: "string.quoted.codb",
  unknown: "variable.language.unknown.codb",
};

/** Each part is the scope of a group of the pattern, or the rules for the text of that group. */
const captures = (...parts) =>
  Object.fromEntries(parts.map((part, i) => [i + 1, Array.isArray(part) ? { patterns: part } : { name: part }]));
const groups = (match, ...parts) => ({ match, captures: captures(...parts) });
const token = (match, name) => ({ match, name });

// Tokens.

const greekLambda = "λƛⲗ𝛌𝜆𝝀𝝺𝞴";
const letter = re`[\w\p{No}'’′″‴⁗&&[^${greekLambda}]]`;
const end = `(?!${letter})`;
const name = re`${letter}(?:_\{\w+\}|${letter})*+`;
const names = re`(?![0-9])${name}(?:\s+${name})*+`;
const number = `[0-9]+${end}`;
const quoted = re`"(?:\\.|[^"\\])*+"`;
const defines = "(?::?=(?![=>])|[≔≜≝≡])";
const itemStart = re`(?:^|(?<=[;}]))\s*+`;
const escape = token(re`\\(?:u\h{4}|.)`, scope.escape);
/** Only a quote that is closed on its line opens a string. */
const string = (whole, quote, ...patterns) => ({ begin: `(?=${whole})${quote}`, end: quote, name: scope.string, patterns });
const lineComment = (opener) => token(`${opener}.*`, "comment.line.codb");
const blockComment = (begin, end, ...inside) => ({ begin, end, name: "comment.block.codb", patterns: include(...inside) });
const binders = include("binder");

const shared = {
  curlyComment: blockComment(re`\{-`, re`-\}`, "curlyComment"),
  comment: { patterns: [lineComment("(?:--|#)"), ...include("curlyComment")] },
  number: token(number, scope.number),
  string: string(quoted, '"', escape),
  binder: token(name, scope.binder),
  sort: token(name, scope.sort),
};

// What a file of terms has around them: scopes, assertions, unknowns and imports.

const beta = re`(?:_?(?:\{[βᵦ]\}|[βᵦ]${end}))?`;
const scopeBrackets = { begin: re`\[`, end: re`\]`, patterns: include("scopeBrackets", "sort") };
/** `x, m: [tm]tm |-` */
const declaredScope = groups(re`${itemStart}((?:${letter}|[\[\], \t:])++)(?=\|-|⊢)`, [
  groups(re`(?<=[:\]])\s*(${name})`, scope.sort),
  ...include("scopeBrackets", "binder"),
]);
const items = (name) => [
  token(re`import(?=\s*")`, scope.keyword),
  token(re`\?(?:${name})?`, scope.unknown),
  token(re`(?:->>?|[→↠])${beta}(?:\^?\*${beta})?|${defines}|[=!]=|=>|\|-|[≠⇒↦⊢]`, scope.operator),
  ...include("string", "number"),
  { match: name },
];

function lambdaTerms() {
  // Here a name may be as in Lisp: `is-zero`, `zero?`.
  const wordEnd = re`(?!-?${letter}|\?)`;
  const word = re`(?>[0-9]${letter}*|${name}(?:-${name}|\?${end})*)`;
  const reserved = `(?:let|in)${wordEnd}`;

  // A head is all between a lambda and its body. Its types are left plain.
  const group = re`\((?!\*)(?:[^()\\${greekLambda}]|\([^()]*+\))*+\)`;
  const piece = re`${letter}|[ \t\x{a0}^?]|-(?=${letter})|\{\w+\}|\\[,;!]|${group}`;
  const fatArrow = "(?:=>|[⇒↦])";
  const type = re`:(?!=)(?:${piece}|[,*+→]|:(?!=)|->|\.(?=\w+\s*=>))*`;
  const listed = `(?:${piece}|,)++`;
  const head = either(
    `${listed}${type}(?=[.·⋅∙]|${fatArrow})`,
    `${listed}(?=[.·⋅∙→]|->|:(?!=)|${fatArrow})`,
    `(?:${piece})++(?=,)`,
    re`\s*${group}`,
  );
  const inHead = include("head");
  const spacing = token(re`\\[,;:!]`, scope.latex);

  const commands = `
    begin end quad qquad enspace thinspace left right [bB]igg?[lr]? displaystyle textstyle scriptstyle
    rm it bf sf tt nonumber notag math(?:rm|it|bf|sf|tt|cal|bb|normal|op) boldsymbol bm operatorname
    text(?:rm|it|bf|sf|tt|sc)? mbox overline underline bar prime colon vdash to rightarrow mapsto
    Rightarrow twoheadrightarrow neq? equiv triangleq coloneqq doteq cdot ldotp times otimes multimap
    forall alpha beta [gG]amma [dD]elta zeta eta iota kappa mu nu [xX]i tau [uU]psilon chi [pP]si [oO]mega
    (?:var)?(?:epsilon|theta|pi|rho|sigma|phi) Theta Pi Sigma Phi ell`;
  const command = re`\\${either(...commands.trim().split(/\s+/))}(?![a-zA-Z])`;
  const sign = re`[\\${greekLambda}]`;

  // `k x (y : A) =`. With `=β` it is no definition.
  const parameters = re`(?:(?!\s${reserved})(?:${piece}))*+(?:${type})?(?![=≡]_?\{?[αβη])(?=${defines})`;
  const defined = `(?!${reserved})(${word})(${parameters})`;
  const definer = re`def|val|fun|Definition|Fixpoint|(?:const|var)(?=\s+${word}\s*[=:])`;
  const definition = (match) => groups(match, scope.keyword, scope.definition, inHead);

  const patterns = [
    ...include("comment", "mlComment"),
    lineComment(re`(?://|%|^\s*(?:\x60{3}|~{3}))`),
    blockComment(re`/\*`, re`\*/`),
    declaredScope,

    // Python's, JavaScript's and Scheme's definitions, and then all others.
    definition(re`${itemStart}(def|function)\s+(${word})\s*(${group})(?=\s*(?::\s*return|\{))`),
    definition(re`(?:^|(?<=\)))\s*+\((define)\s*\((${word})([^()]*)\)`),
    definition(re`(?:^|(?<=\)))\s*+\((define)\s+(${word})`),
    definition(re`(let${wordEnd}(?:\s+rec(?=\s+${word}))?)(?:\s+${defined})?`),
    definition(re`${itemStart}(?:(${definer})\s+)?${defined}`),
    token(reserved, scope.keyword),

    // These words are keywords only before what they introduce.
    groups(`(fun|lambda)${wordEnd}(${head})`, scope.keyword, inHead),
    groups(`(fn)${wordEnd}(${listed}(?:${type})?)(?=${fatArrow})`, scope.keyword, inHead),
    groups(re`(function)\s*(${group})(?=\s*\{)`, scope.keyword, inHead),
    groups(re`(?<=\{|\):)\s*(return)${wordEnd}(?!\s*\})`, scope.keyword),

    // A LaTeX command is a lambda if a head follows, as in `\left right. left`.
    spacing,
    groups(re`(\\lambda)(?![a-zA-Z])(${head}|\s*${word})?`, scope.keyword, inHead),
    groups(re`(?!${command}\s*\{)(${sign})(${head})`, scope.keyword, inHead),
    token(re`${command}|\\[\[\]()]|\$`, scope.latex),
    groups(re`(${sign})(\s*${word})?`, scope.keyword, inHead),

    // The `x y.` of `m[x y. e]`, and `x => e`.
    groups(re`(?<=[\[,])\s*(${names})(?=\s*\.)`, inHead),
    groups(re`(${word}|${group})(?=\s*${fatArrow})`, inHead),
    ...items(word),
  ];
  const skippedType = { match: re`:(?:[^,()]|\([^()]*\))*|\^(?:${word}|${group})` };
  const repository = {
    scopeBrackets,
    mlComment: blockComment(re`\(\*`, re`\*\)`, "mlComment"),
    head: { patterns: [spacing, skippedType, ...include("number"), token(word, scope.binder)] },
  };
  return { patterns, repository };
}

/** The notations are unknown here and may use any sign, so little is assumed. */
function describedTerms() {
  const premise = re`\s+(?!(?:and|or)\s)(?:${letter}|[(?"∀∃])`;
  const patterns = [
    // `{-1}` and `#ff` are more likely a notation's than comments.
    { match: re`\{(?=-[^-\s}](?:[^}]*[^-}])?\})` },
    lineComment(re`^\s*#`),
    { match: re`#(?=\S)` },
    ...include("comment"),
    declaredScope,

    // Within a term, `:=` is more likely a notation's assignment.
    token(re`^${name}(?=\s*${defines})`, scope.definition),
    groups(re`(?:^|(?<=;))\s*(${name})(?=\s*=(?![=>]))`, scope.definition),

    // The `x y.` of an argument. Without the blank, `(o.get a)` is more likely a notation.
    groups(re`(?<=${letter}[\[(])\s*(${names})(?=\s*\.)`, binders),
    groups(re`(?:^\s|(?<=[\[(,]))\s*+(?!(?:and|or|not|all|some)\s)(${names})(?=\s*\.(?!\S))`, binders),
    groups(re`([\\∀∃${greekLambda}])\s*(${names})?`, scope.keyword, binders),

    // The words of goals, where they cannot be constructors.
    groups(re`(?:^|(?<=[^\[(,=.\s]))\s+(and|or)(?=${premise}|\s*$)`, scope.keyword),
    token(`not(?=${premise})`, scope.keyword),
    groups(re`(all|some)\s+(${names})(?=\s*\.)`, scope.keyword, binders),

    token(re`(?<!${letter}|[\])])-${number}`, scope.number),
    ...items(name),
  ];
  return { patterns, repository: { scopeBrackets } };
}

/**
 * No word is reserved. So each sign and keyword says what it awaits, and takes that even from a
 * later line: after `~>`, `rule` is a term. Only a word that nothing awaits can be a keyword.
 */
function descriptions() {
  /** After `start`, passes over comments and `before`, and ends with `awaited` or at anything else. */
  const awaits = (start, awaited, ...before) => ({
    begin: start.match,
    beginCaptures: start.captures,
    end: re`${awaited.match}|(?=\S)`,
    endCaptures: awaited.captures,
    applyEndPatternLast: true,
    patterns: [...include("comment"), ...before],
  });
  const keyword = (words) => groups(`(${words})${end}`, scope.keyword);
  const operator = (signs) => groups(`(${signs})`, scope.operator);
  const named = (what) => groups(`(${name})`, what);

  // Terms and premises.
  const operand = groups(`(-?${number})|(${quoted})|${name}`, scope.number, include("string"));
  const term = (start) => awaits(start, operand, ...include("argumentHead"));
  const premise = (start) => awaits(start, operand, ...include("connective", "argumentHead"));
  const connective = [
    { match: re`\(` },
    token(re`not(?=\s+(?!(?:if|and|or)\s)(?:${letter}|[("∀∃]))`, scope.keyword),
    groups(re`((?:all|some)(?=\s)|[∀∃])\s*(${names})\s*\.`, scope.keyword, binders),
  ];

  // Sorts and judgements. Brackets that are left open end at the next declaration.
  const nextDeclaration = re`^(?=\w+\s+\w)`;
  const count = groups(re`\^\s*(${name})|(${name})(?=\s*:)`, scope.binder, scope.binder);
  const fields = (begin) => ({
    begin,
    end: re`\)|${nextDeclaration}`,
    patterns: [count, ...include("comment", "innerFields", "sort")],
  });
  const constructor = (start) =>
    awaits(start, groups(re`(?<=\))|${nextDeclaration}|(?!'[^']*')(${name})`, scope.definition), ...include("constructorWithFields"));

  // Notations.
  const subject = groups(
    either(
      re`(comment|letters|escapes|keywords)(?=\s*"|\s+')`,
      re`(variable|index|level)\s+(${name})(?:\s*:\s*(${name}))?`,
      re`(${name})(\s*\([^()]*\))?`,
    ),
    scope.keyword, scope.keyword, scope.binder, scope.sort, scope.definition, binders,
  );
  const holes = [token(re`\$\$`, scope.escape), token(re`\$(?:(?!')${letter})+`, scope.binder)];

  const patterns = [
    ...include("comment"),
    awaits(keyword("sort"), named(scope.sort)),
    constructor(keyword("judgement")),
    constructor(operator(re`\+=|\||${defines}`)),
    premise(groups(re`(property)\s+(${name})\s*:`, scope.keyword, scope.rule)),
    awaits(keyword("rule|infer|property"), named(scope.rule)),
    awaits(keyword("strategy"), named(scope.strategy)),
    term(keyword("import")),

    // A quote that nothing awaits starts a template.
    awaits(keyword("notation"), subject),
    string(quoted, '"', escape, ...holes),
    string("'[^']*'", "'", ...holes),
    token(`(?:left|right|none|atom)${end}`, scope.keyword),

    premise(keyword("if|and|or")),
    premise(operator("=>|⇒")),
    term(operator(re`[=!<>]=|[-~]>|\+\+|[-+*/%<>≠→]`)),
    term({ match: re`[\[({,:.]` }),
    ...include("number"),
    { match: name },
  ];
  const repository = {
    argumentHead: groups(re`(${names})\s*\.`, binders),
    connective: { patterns: connective },
    constructorWithFields: { ...fields(re`(?!'[^']*')(${name})\s*\(`), beginCaptures: captures(scope.definition) },
    innerFields: fields(re`\(`),
  };
  return { patterns, repository };
}

const grammar = (title, scopeName, { patterns, repository }) => ({
  comment: "Made by ../generate.js, which is the file to edit.",
  name: title,
  scopeName,
  patterns,
  repository: { ...shared, ...repository },
});

/** The text of each file of syntaxes/. */
export const files = Object.fromEntries(
  [
    ["codb", "codb lambda terms", lambdaTerms],
    ["codbterms", "codb terms", describedTerms],
    ["codbsyn", "codb description", descriptions],
  ].map(([language, title, rules]) => [
    `${language}.tmLanguage.json`,
    JSON.stringify(grammar(title, `source.${language}`, rules()), null, 2) + "\n",
  ]),
);

if (argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, text] of Object.entries(files)) writeFileSync(new URL(`syntaxes/${file}`, import.meta.url), text);
}
