// Colours by tokens alone, for the editors and for results. It is a guess that decides nothing:
// only codb's own readers say what a text means.
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { tagHighlighter, tags } from "@lezer/highlight";

interface Context {
  /** How many `{-` are open. */
  comments: number;
  /** Between a lambda and its dot. */
  isBinding: boolean;
  /** After a word such as `rule`, which a new name follows. */
  isDeclaring: boolean;
}

const name = /^(?!λ)[\p{L}\p{N}_](?:(?!λ)[\p{L}\p{N}\p{M}_'′])*/u;
const declarations = new Set(["sort", "rule", "judgement", "infer", "property", "notation", "strategy", "import"]);
const connectives = new Set(["if", "and", "or", "not", "all", "some", "left", "right", "none", "atom"]);

function comment(stream: StringStream, context: Context): boolean {
  if (context.comments === 0 && stream.match(/^(--|#).*/)) return true;
  if (context.comments === 0 && !stream.match("{-", false)) return false;
  do {
    if (stream.match("{-")) context.comments++;
    else if (stream.match("-}")) context.comments--;
    else stream.next();
  } while (context.comments > 0 && !stream.eol());
  return true;
}

function commonToken(stream: StringStream): string | null {
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (stream.match(/^\?[\p{L}\p{N}_]+/u)) return "typeName";
  if (stream.match(/^[=!:<>~|+*→⊢-]+/)) return "operator";
  stream.next();
  return null;
}

function termToken(stream: StringStream, context: Context): string | null {
  if (stream.sol()) context.isBinding = false;
  if (stream.eatSpace()) return null;
  if (comment(stream, context)) return "comment";
  if (stream.match(/^(?:\\lambda\b|λ|\\(?![a-z]+\{))/)) {
    // Nameless forms have a lambda with no dot.
    context.isBinding = stream.match(/^[^.()]{1,80}\./, false) !== null;
    return "keyword";
  }
  if (stream.match(name)) {
    const word = stream.current();
    if (word === "let" || word === "in" || word === "fun") return "keyword";
    if (context.isBinding) return "variableName.local";
    if (stream.match(/^\s*:?=(?![=>])/, false)) return "variableName.definition";
    return /^\d+$/.test(word) ? "number" : null;
  }
  const endsBinders = context.isBinding && stream.match(".") === true;
  if (endsBinders) context.isBinding = false;
  return endsBinders ? "keyword" : commonToken(stream);
}

function descriptionToken(stream: StringStream, context: Context): string | null {
  if (stream.eatSpace()) return null;
  if (comment(stream, context)) return "comment";
  if (stream.match(/^'[^']*'/)) return "string";
  if (!stream.match(name)) return commonToken(stream);
  const word = stream.current();
  if (context.isDeclaring) {
    context.isDeclaring = false;
    return "variableName.definition";
  }
  // No word is reserved: `all(` is a constructor.
  if (stream.peek() === "(") return null;
  context.isDeclaring = declarations.has(word);
  if (context.isDeclaring || connectives.has(word)) return "keyword";
  return /^\d+$/.test(word) ? "number" : null;
}

function language(token: (stream: StringStream, context: Context) => string | null): StreamLanguage<Context> {
  return StreamLanguage.define({
    startState: () => ({ comments: 0, isBinding: false, isDeclaring: false }),
    token,
    languageData: { commentTokens: { line: "--" } },
  });
}

export const termLanguage = language(termToken);
export const descriptionLanguage = language(descriptionToken);

export const colours = tagHighlighter([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.local(tags.variableName), class: "token-binder" },
  { tag: tags.definition(tags.variableName), class: "token-definition" },
  { tag: tags.typeName, class: "token-unknown" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.string, class: "token-string" },
  { tag: tags.operator, class: "token-operator" },
]);
