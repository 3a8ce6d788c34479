// A call hands over all its records at once, and a worker that runs out of memory takes the tab with
// it. So a command is given only as many terms as the page can show, and they share one budget for
// their output.
import type { State } from "../state/state";
import { linesOf } from "../text";
import { type Called, call, hashesOf, type Item, type Options } from "./call";
import { limits } from "./limits";

export interface Room {
  /** How many terms the page shows. */
  terms: number;
  /** The limit on the output for one term, and how many terms may take that much. */
  bytes: number;
  large: number;
}

/** The first lines of the input, with a record for each term in them. */
interface Part {
  text: string;
  terms: Item[];
}

/** The terms that start above `line`, unless one of them runs on into it. */
function above(line: number, part: Part, state: State): Part | undefined {
  const terms = part.terms.filter((term) => term.line < line);
  if (terms.length === part.terms.length) return part;
  const next = part.terms[terms.length]?.line ?? line;
  const text = linesOf(part.text).slice(0, next - 1).join("\n");
  const hashes = (items: Item[]): string => items.map((item) => item.text ?? item.status).join();
  return hashes(hashesOf(text, state)) === hashes(terms) ? { text, terms } : undefined;
}

/** All that follows the line of `last` is left out, if it can be. */
function through(last: Item | undefined, part: Part, state: State): Part {
  return (last && above(last.line + 1, part, state)) ?? part;
}

/** Terms that do not fit in an equal share run again with a larger one, for which later terms may have to go. */
function sharing(command: string, state: State, whole: Part, room: Room, more: Options): [Called, Part] {
  let part = whole;
  for (let sharers = part.terms.length; ; ) {
    const maxOutput = Math.min(room.bytes, Math.ceil((room.bytes * room.large) / sharers));
    const called = call(command, state, [part.text], { ...more, maxOutput });
    const lines = new Set(called.items.filter((item) => item.isTooLong).map((item) => item.line));
    const largeIn = ({ terms }: Part): Item[] => terms.filter(({ line }) => lines.has(line));
    if (lines.size === 0 || maxOutput === room.bytes) return [called, part];
    const next = through(largeIn(part)[Math.max(room.large, Math.floor(sharers / 2)) - 1], part, state);
    if (largeIn(next).length >= sharers) return [called, part];
    [part, sharers] = [next, largeIn(next).length];
  }
}

/** Runs a command that takes terms one by one, on as many as there is room for. */
export function callWithin(room: Room, command: string, state: State, more: Options = {}): Called {
  const all: Part = { text: state.terms, terms: hashesOf(state.terms, state) };
  const shown = through(all.terms[room.terms - 1], all, state);
  const [called, { terms }] = sharing(command, state, shown, room, more);
  return { ...called, omitted: all.terms.length - terms.length };
}

/** The limit on the output for one goal. Goals cannot be counted without answering them, but each needs a line or a `;`. */
export function shareOfGoal({ terms }: State): number {
  const most = terms.split(/[\r\n;]+/).length;
  return Math.min(limits.resultBytes, Math.ceil((limits.resultBytes * limits.results) / most));
}
