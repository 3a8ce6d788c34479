// `S K K` is a normal form until S and K are defined, which a beginner does not expect.
import type { State } from "../state/state";
import { shortened } from "../text";
import { call } from "./call";
import type { Problem } from "./outcome";

function freeNames(state: State, prelude: boolean): Set<string> {
  const reading: State = { ...state, prelude, eta: false, fold: false, to: "default", strategy: "auto", fromOne: false };
  return new Set(call("info", reading, [state.terms]).items.flatMap(({ support }) => support ?? []));
}

/** A warning, if the terms have free names that the standard definitions would give a meaning. */
export function standardNamesLeftFree(state: State): Problem[] {
  const reduces = ["step", "nf", "trace"].includes(state.command);
  if (!reduces || state.language !== "lambda" || state.from !== "named" || state.prelude) return [];
  const free = freeNames(state, false);
  const stillFree = free.size > 0 ? freeNames(state, true) : free;
  const names = [...free].filter((name) => !stillFree.has(name));
  if (names.length === 0) return [];
  const meaning = names.length === 1 ? "is not defined, so it is just a variable" : "are not defined, so they are just variables";
  return [{ kind: "warning", text: `${shortened(names.join(", "), 200)} ${meaning}`, advice: "--prelude" }];
}
