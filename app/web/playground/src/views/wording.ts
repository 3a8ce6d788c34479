// What the page calls each setting, in the words of a first course.
import type { Choice, State, Switch } from "../state/state";

export const formNames = {
  default: "Names",
  all: "All, side by side",
  named: "Names",
  index: "De Bruijn indices",
  level: "De Bruijn levels",
  codb: "Co-de-Bruijn",
  blc: "Binary",
  ski: "Combinators",
  sexp: "S-expression",
  haskell: "Haskell data",
  tree: "JSON tree",
  latex: "LaTeX",
};

const valueNames: { [Name in Choice]: Record<State[Name], string> } = {
  language: { lambda: "Lambda calculus", described: "Your own language" },
  command: {
    step: "Step",
    nf: "Normalise",
    trace: "Trace",
    convert: "Convert",
    draw: "Draw",
    check: "Check",
    type: "Type",
    derive: "Derive",
    falsify: "Falsify",
    confluence: "Confluence",
  },
  from: formNames,
  to: formNames,
  strategy: {
    auto: "Automatic",
    normal: "Normal order",
    applicative: "Applicative order",
    head: "Head reduction",
    name: "Call by name",
    value: "Call by value",
  },
  picture: { tree: "Syntax tree", steps: "Graph of reductions", graph: "Co-de-Bruijn graph" },
};

export function valueName(choice: Choice, value: string, state: State): string {
  if (state.language === "described") {
    if (choice === "to" && value === "named") return "Prefix form";
    if (value === "named" || value === "default") return "Own notation";
  }
  return (valueNames[choice] as Record<string, string>)[value] ?? value;
}

export const settingNames: Record<Choice | Switch, string> = {
  language: "Language",
  command: "Command",
  from: "Read as",
  to: "Write as",
  strategy: "Strategy",
  picture: "Picture",
  prelude: "Standard definitions",
  letters: "One-letter variables",
  eta: "η-reduction",
  fold: "Show names and numerals",
  fromOne: "Count from 1",
};

const commandHints: Record<Exclude<State["command"], "draw">, string> = {
  step: "Each coloured box is a redex, a part that can be reduced. Click one.",
  nf: "Each term, reduced as far as the strategy goes.",
  trace: "Every step that the strategy takes, with its redex marked.",
  convert: "The same terms in another notation. Nothing is reduced.",
  check: "Whether each claim holds: that two terms are equal (==), or one step apart (->).",
  type: "The most general simple type of each term.",
  derive: "A derivation of each goal by the inference rules, with its unknowns filled in.",
  falsify: "A search for a case in which a property fails. Finding none is no proof.",
  confluence: "Whether the rewrite rules can always meet again, in whatever order they are used.",
};

const pictureHints: Record<State["picture"], string> = {
  tree: "Each variable has the colour of its binder. In a lambda term, @ is an application.",
  steps: "Every way to reduce the term. Heavy arrows are normal order, and a normal form is green.",
  graph: "Each node lists the variables that it uses, and sends them Left, Right or Both ways. Equal parts are shared.",
};

export function hintOf({ command, picture }: State): string {
  return command === "draw" ? pictureHints[picture] : commandHints[command];
}
