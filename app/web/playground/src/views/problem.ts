import { button, element } from "../dom";
import { offers } from "../state/offers";
import { choices, type State } from "../state/state";
import type { Place, Problem } from "../work/outcome";
import { formNames } from "./wording";

/** What a view may ask of the page. */
export interface Actions {
  change: (change: Partial<State>) => void;
  reveal: (place: Place) => void;
}

const titles = { error: "Error", warning: "Warning", limit: "No result" };

/** Where the command advises a flag that has a setting here, the page offers a button for it. */
function remediesOf({ advice }: Problem, state: State): [string, Partial<State>][] {
  const offered = offers(state);
  const remedies: [string, Partial<State>][] = [];
  if (advice.includes("--letters") && offered.letters && !state.letters) {
    remedies.push(["Read each letter as a variable", { letters: true }]);
  }
  if (advice.includes("--prelude") && offered.prelude && !state.prelude) {
    remedies.push(["Use the standard definitions", { prelude: true }]);
  }
  if (advice.includes("--base 1") && offered.fromOne && !state.fromOne) {
    remedies.push(["Count from 1", { fromOne: true }]);
  }
  if (advice.includes("'codb check'") && state.command !== "check") remedies.push(["Go to Check", { command: "check" }]);
  const from = choices.from.find((form) => advice.includes(`--from ${form}`));
  if (from && from !== state.from && offered.from.includes(from)) remedies.push([`Read as ${formNames[from]}`, { from }]);
  return remedies;
}

export function problemView(problem: Problem, state: State, actions: Actions): HTMLElement {
  const { kind, text, place } = problem;
  const buttons = remediesOf(problem, state).map(([label, change]) => button(label, () => actions.change(change), "link"));
  if (place && kind !== "limit") {
    const line = `${place.editor === "terms" ? "Line" : "Description, line"} ${place.line}, column ${place.column}`;
    buttons.unshift(button(line, () => actions.reveal(place), "link"));
  }
  return element(
    "div",
    { className: `problem ${kind}` },
    element("p", {}, element("strong", {}, `${titles[kind]}: `), text),
    buttons.length > 0 ? element("p", { className: "remedies" }, ...buttons) : undefined,
  );
}
