/** Null takes away a session's setting, and undefined is as if the option were not given. */
type Settable<Fields> = { readonly [Name in keyof Fields]?: Fields[Name] | null | undefined };

/** Bytes, or a size such as "500M". */
type Size = number | string;

/** The flags of `codb nf --help`, in camel case: `maxSteps` is `--max-steps`. */
export type SessionOptions = Settable<{
  /** The text of a description, or the name of one of `files`. */
  syntax: string;
  /** Texts by name. They are all that `import`, `load` and a form such as "uplc.syn" can see. */
  files: Readonly<Record<string, string>>;
  /** The form of the input, such as "index", "blc" or "json". */
  from: string;
  /** Start with the definitions of these `files`. */
  load: string | readonly string[];
  /** Start with the built-in definitions. */
  prelude: boolean;
  numerals: "church" | "scott";
  /** A free name is an error. */
  closed: boolean;
  /** Each letter is a variable, as in λxy.yx. */
  letters: boolean;
  /** Where indices and levels start. */
  base: 0 | 1;
  /** Each line stands alone. */
  lines: boolean;
  strategy: "auto" | "hereditary" | "lazy" | "normal" | "applicative" | "head" | "name" | "value";
  /** Also contract eta-redexes. */
  eta: boolean;
  /** Give the Böhm tree, to so many levels of arguments. */
  depth: number;
  /** A limit for each term, as the next three are. 0 lifts it. */
  maxSteps: number | bigint | string;
  /** The default is "1G". */
  maxMemory: Size;
  maxOutput: Size;
  /** Seconds. */
  timeout: number;
  /** The form of the output, such as "index", "codb", "latex" or "hash". */
  to: string;
  /** In "sexp", "haskell" and "tree", write de Bruijn indices. */
  indices: boolean;
  /** False leaves the table of nodes out of records, which makes them many times smaller. */
  nodes: boolean;
  /** Print λ for a backslash. */
  unicode: boolean;
  /** Print known definitions and numerals by name. */
  fold: boolean;
  /** Print Church and Scott numerals and lists as data. */
  values: boolean;
  /** Keep the names of bound variables, where that captures nothing. */
  keepNames: boolean;
  /** Give each term's engine, steps, time and memory, as a diagnostic. */
  stats: boolean;
}>;

/** The flags of every command. One that the call's command lacks is an error. */
export type Options = SessionOptions &
  Settable<{
    /** `convert`, with `to: "latex"` and no text: typeset `syntax` itself. */
    description: boolean;
    /** `subst`: each is `x := TERM`. */
    set: string | readonly string[];
    /** `execute`: input and output are the characters 0 and 1. */
    bits: boolean;
    /** `equal`, `check`, `diff` and `unify`: when terms count as equal. */
    upTo: "alpha" | "beta" | "eta" | "boehm";
    /** `diff`: the form of the second text alone. */
    storedAs: string;
    /** `diff`: also compare definitions, paired by name. */
    definitions: boolean;
    /** `diff`: pair equal terms first. */
    align: boolean;
    /** `diff`: normalise only the first text, and take the second as it is written. */
    golden: boolean;
    /** `trace`, by `run` with `json: false` and `to: "latex"`: write one `align*`. */
    arrows: boolean;
    /** `trace`: take no step, and list all that could come next. */
    next: boolean;
    /** `derive` and `falsify`: give the derivation, or how far it got. */
    proof: boolean;
    /** `derive`: search by iterative deepening. */
    fair: boolean;
    /** `derive`: give up to so many answers to each goal, or all for 0. */
    solutions: number;
    /** `derive`: give each answer once. */
    distinct: boolean;
    /** `confluence`: assume that the rules terminate. */
    terminating: boolean;
    /** `confluence`: list the critical pairs. */
    pairs: boolean;
    /** `generate`: how many terms. `falsify`: how many cases for each property. */
    count: number;
    /** `generate` and `falsify`: the most nodes in a term. */
    size: number;
    seed: number | bigint;
    /** `generate`: the default is the last one declared. */
    sort: string;
    /** `generate`: every term of exactly that size. */
    all: boolean;
    /** `generate`: only terms with a redex and a normal form. */
    normalising: boolean;
    /** `generate`: only lambda terms with a simple type. */
    typed: boolean;
    /** `falsify`: try only this one. */
    property: string;
    /** `falsify`: seconds for each property, in place of a count. */
    time: number;
    /** `draw`: the syntax tree. */
    tree: boolean;
    /** `draw`: all reductions, up to `maxTerms` terms. */
    steps: boolean;
    maxTerms: number;
  }>;

export type RunOptions = Options &
  Settable<{
    /** With false, give what the command prints, in place of records. */
    json: boolean;
  }>;
