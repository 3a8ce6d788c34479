// Runs the chosen command, and makes results of its records.
import { offers, readsTerms } from "../state/offers";
import type { State } from "../state/state";
import { type Called, call, type Item, type Options } from "./call";
import { limits } from "./limits";
import type { Content, Outcome, Result } from "./outcome";
import { callWithin, type Room, shareOfGoal } from "./room";
import { standardNamesLeftFree } from "./standard-names";
import { stepped } from "./stepping";
import { traces } from "./traces";
import { verdictOf } from "./verdicts";

const room: Room = { terms: limits.results, bytes: limits.resultBytes, large: limits.largeResults };

/** Results are made one at a time, and only for as long as there is room on the page. */
function gathered<Source>(
  called: Called,
  sources: Source[],
  resultOf: (source: Source, place: number) => Result,
  most: number = limits.results,
): Outcome {
  const results: Result[] = [];
  let characters = 0;
  for (const source of sources.slice(0, most)) {
    if (characters > limits.pageCharacters) break;
    results.push(resultOf(source, results.length));
    characters += JSON.stringify(results.at(-1)).length;
  }
  return { results, omitted: sources.length - results.length + (called.omitted ?? 0), problems: called.problems };
}

function eachItem(called: Called, contentOf: (item: Item, place: number) => Content, most?: number): Outcome {
  const resultOf = (item: Item, place: number): Result => {
    const about = item.name ?? item.line;
    return item.problem ? { about, problem: item.problem } : { about, content: contentOf(item, place) };
  };
  return gathered(called, called.items, resultOf, most);
}

function inAllForms(state: State): Outcome {
  const calls = offers(state)
    .to.filter((form) => form !== "all")
    .map((form) => ({ form, called: callWithin(room, "convert", { ...state, to: form }) }));
  const contentOf = (_: Item, place: number): Content => ({
    kind: "forms",
    forms: calls.map(({ form, called }) => {
      const item = called.items[place];
      return { form, text: item?.problem?.text ?? item?.text ?? "", isRefused: item?.problem !== undefined };
    }),
  });
  const most = Math.min(limits.results, ...calls.map(({ called }) => called.items.length));
  return eachItem(calls[0]?.called ?? { items: [], problems: [] }, contentOf, most);
}

function pictureOf(item: Item): Content {
  // The caption of a graph that is cut ends with advice about a flag.
  return { kind: "picture", dot: (item.text ?? "").replace('; raise --max-terms"', '"') };
}

function outcomeOfCommand(state: State): Outcome {
  const run = (command: string, more?: Options): Called =>
    call(command, state, readsTerms(state.command) ? [state.terms] : [], more);
  switch (state.command) {
    case "step": {
      const called = callWithin({ ...room, bytes: limits.nextStepsBytes }, "trace", state, { next: true });
      return gathered(called, called.items, (item, place) => stepped(state, item, place));
    }
    case "trace": {
      const called = callWithin({ ...room, bytes: limits.reductionBytes, large: 1 }, "trace", state, { maxSteps: limits.steps });
      return gathered(called, traces(called.items), (trace) => trace);
    }
    case "nf":
    case "convert":
    case "type":
      if (state.to === "all") return inAllForms(state);
      return eachItem(callWithin(room, state.command, state), (item) =>
        item.holds === false ? verdictOf(item) : { kind: "term", text: item.text ?? "" },
      );
    case "draw": {
      const picture = state.picture === "graph" ? {} : { [state.picture]: true };
      const called = callWithin({ ...room, terms: limits.pictures }, "draw", state, { to: "dot", ...picture });
      return eachItem(called, pictureOf, limits.pictures);
    }
    case "derive":
      return eachItem(run("derive", { proof: true, maxOutput: shareOfGoal(state) }), verdictOf);
    case "falsify":
      return eachItem(run("falsify", { proof: true, count: limits.cases }), verdictOf);
    case "check":
    case "confluence":
      return eachItem(run(state.command), verdictOf);
  }
}

/** `state` has only the settings that are in force. */
export function outcomeOf(state: State): Outcome {
  const outcome = outcomeOfCommand(state);
  return { ...outcome, problems: [...outcome.problems, ...standardNamesLeftFree(state)] };
}
