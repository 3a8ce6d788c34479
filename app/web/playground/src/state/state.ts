// All that the user has typed and chosen. Stored links hold these names and values, so later
// releases may add to them, but must not rename one or change a default.

export const choices = {
  language: ["lambda", "described"],
  command: ["step", "nf", "trace", "convert", "draw", "check", "type", "derive", "falsify", "confluence"],
  from: ["named", "index", "level", "codb", "blc", "sexp", "haskell", "tree"],
  to: ["default", "all", "named", "index", "level", "codb", "blc", "ski", "sexp", "haskell", "tree", "latex"],
  strategy: ["auto", "normal", "applicative", "head", "name", "value"],
  picture: ["tree", "steps", "graph"],
} as const;

export type Choice = keyof typeof choices;
export type Switch = "prelude" | "letters" | "eta" | "fold" | "fromOne";

export type State = { [Name in Choice]: (typeof choices)[Name][number] } & Record<Switch, boolean> & {
  terms: string;
  description: string;
  /** For each term, the redexes that were clicked, each by its place among those of its step. */
  steps: number[][];
};

export const defaults: State = {
  terms: "",
  description: "",
  language: "lambda",
  command: "step",
  from: "named",
  to: "default",
  strategy: "auto",
  picture: "tree",
  prelude: false,
  letters: false,
  eta: false,
  fold: false,
  fromOne: false,
  steps: [],
};

function isPath(value: unknown): boolean {
  return Array.isArray(value) && value.every((place) => Number.isInteger(place) && place >= 0);
}

function fits(name: keyof State, value: unknown): boolean {
  if (name === "steps") return Array.isArray(value) && value.every(isPath);
  if (name in choices) return choices[name as Choice].some((choice) => choice === value);
  return typeof value === typeof defaults[name];
}

/** The state that some JSON stands for, if any. Missing fields have their defaults, and others are ignored. */
export function stateFrom(json: unknown): State | undefined {
  if (typeof json !== "object" || json === null || Array.isArray(json)) return undefined;
  const state = { ...defaults };
  for (const [name, value] of Object.entries(json) as [keyof State, unknown][]) {
    if (!Object.hasOwn(defaults, name)) continue;
    if (!fits(name, value)) return undefined;
    Object.assign(state, { [name]: value });
  }
  return state;
}

export function haveSameTexts(a: State, b: State): boolean {
  return a.terms === b.terms && a.description === b.description;
}
