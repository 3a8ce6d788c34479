// What the engine's worker hands to the page. It is already cut to a size that the page can show
// at once, and its offsets count UTF-16 units.

export interface Place {
  editor: "terms" | "description";
  /** From 1. Columns count code points, and the end is just past the range. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Problem {
  /** `limit` is for input that is in order but has no answer, such as a term that loops. */
  kind: "error" | "warning" | "limit";
  text: string;
  /** The message as the command prints it, with its advice about flags. */
  advice: string;
  place?: Place;
}

export interface Redex {
  start: number;
  end: number;
  rule: string;
}

/** A term of a reduction, with the redex that leads to the next. */
export interface Line {
  text: string;
  redex?: Redex;
}

export interface ProofRow {
  parent: number | null;
  by: string;
  rule: string | null;
  hypotheses: string[];
  text: string;
}

export interface Proof {
  caption?: string;
  rows: ProofRow[];
  /** How many further rows were left out. */
  omitted: number;
}

export interface Verdict {
  kind: "verdict";
  tone: "yes" | "no" | "maybe";
  word: string;
  text?: string;
  /** Pairs such as `?t` and `number`. */
  images: [string, string][];
  proofs: Proof[];
}

export interface Stepping {
  kind: "stepping";
  /** The places of the redexes that were taken, and the terms that they were in. */
  path: number[];
  history: Line[];
  text: string;
  /** Absent if the reduction cannot go on, for the reason that the result's problem gives. */
  redexes?: Redex[];
}

export type Content =
  | { kind: "term"; text: string }
  | { kind: "forms"; forms: { form: string; text: string; isRefused: boolean }[] }
  | { kind: "trace"; lines: Line[] }
  | { kind: "picture"; dot: string; svg?: string }
  | Stepping
  | Verdict;

/** The answer for one item. A reduction that ends at a limit has both content and a problem. */
export interface Result {
  /** The line of the terms where the item starts, or the name of what was asked of the description. */
  about: number | string;
  content?: Content;
  problem?: Problem;
}

export interface Outcome {
  results: Result[];
  /** How many further results were left out. */
  omitted: number;
  /** Those that belong to no result: warnings, and faults of definitions or of the description. */
  problems: Problem[];
}
