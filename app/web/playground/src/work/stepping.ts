// Follows the redexes that the user clicked. `trace --next` gives the text after each step, which
// is read back to find the steps after that.
import type { State } from "../state/state";
import { linesOf, offsetOf } from "../text";
import { call, hashesOf, type Item, limit } from "./call";
import { limits } from "./limits";
import type { Problem, Redex, Result, Stepping } from "./outcome";

/** How a printed term is read back: with these settings, and after this text, for its definitions. */
interface Context {
  state: State;
  before: string;
}

function stepsOf(text: string, { state, before }: Context): Item | undefined {
  return call("trace", state, [`${before}\n${text}`], { next: true, maxOutput: limits.nextStepsBytes }).items.at(-1);
}

/** A context in which the text of `first`, the term at `place`, means that term. */
function contextOf(state: State, first: Item, place: number): Context | undefined {
  const printed: State = { ...state, from: "named", fromOne: false };
  if (!state.fold) return { state: { ...printed, prelude: false, letters: false }, before: "" };
  // A folded name needs its definition, which a later one may hide. The right ones are those above the
  // term, unless some share a line with it. A record gives only the line, so each guess is checked.
  const lines = linesOf(state.terms);
  const guesses = [first.line - 1, first.line, lines.length].map((count) => lines.slice(0, count).join("\n"));
  const hash = hashesOf(state.terms, state)[place]?.text;
  const before = (state.from === "named" ? guesses : [""]).find(
    (guess) => hash !== undefined && hashesOf(`${guess}\n${first.text ?? ""}`, printed).at(-1)?.text === hash,
  );
  return before === undefined ? undefined : { state: printed, before };
}

function redexesOf({ text, steps = [] }: Item): Redex[] {
  return steps.map(({ rule, start, end }) => ({ rule, start: offsetOf(text ?? "", start), end: offsetOf(text ?? "", end) }));
}

function obstacle(item: Item, { text, path }: Stepping): Problem | undefined {
  if (text.length > limits.steppedCharacters) return limit("this term is too long to step through");
  if (item.problem) return { ...item.problem, advice: "", place: undefined };
  if (item.steps?.length === 0) return item.complete ? undefined : limit("it is undecided whether a rule applies");
  return path.length >= limits.steps ? limit(`the page takes at most ${limits.steps} steps`) : undefined;
}

const missingSteps: Problem = { kind: "warning", text: "steps may be missing: it is undecided whether some rule applies", advice: "" };

/** The latest reduction of each term, so that a click need not repeat all the steps before it. */
const latest = { state: "", steppings: new Map<number, Stepping>() };

/** As much of the reduction along `path` as is already known. */
function startOf(state: State, first: Item, place: number, path: number[]): Stepping {
  const key = JSON.stringify({ ...state, steps: [] });
  if (key !== latest.state) Object.assign(latest, { state: key, steppings: new Map() });
  const known = latest.steppings.get(place);
  let shared = 0;
  while (shared < path.length && known?.path[shared] === path[shared]) shared++;
  const text = known && shared > 0 ? (known.history[shared]?.text ?? known.text) : (first.text ?? "");
  const start: Stepping = { kind: "stepping", path: path.slice(0, shared), history: known?.history.slice(0, shared) ?? [], text };
  latest.steppings.set(place, start);
  return start;
}

/** A part of the path that names no redex, as a link may have, ends the reduction there. */
export function stepped(state: State, first: Item, place: number): Result {
  const about = first.line;
  if (first.problem) return { about, problem: first.problem };
  const path = state.steps[place] ?? [];
  const stepping = startOf(state, first, place, path);
  const context = path.length > 0 ? contextOf(state, first, place) : undefined;
  // Even the first term is read back, so that its steps are printed with only the names of the context.
  const read = (): Item | undefined => (path.length > 0 ? context && stepsOf(stepping.text, context) : first);
  for (let item = read(); item !== undefined; item = read()) {
    stepping.text = item.text ?? stepping.text;
    const problem = obstacle(item, stepping);
    if (problem) return { about, content: stepping, problem };
    const redexes = redexesOf(item);
    const taken = path[stepping.path.length] ?? -1;
    const step = item.steps?.[taken];
    if (step === undefined) {
      // For the term as it was typed, the command's own warning says this.
      const isInDoubt = !item.complete && item !== first;
      return { about, content: { ...stepping, redexes }, problem: isInDoubt ? missingSteps : undefined };
    }
    stepping.path.push(taken);
    stepping.history.push({ text: stepping.text, redex: redexes[taken] });
    stepping.text = step.text;
  }
  return { about, content: stepping, problem: limit("to step through this term, untick “Show names and numerals”") };
}
