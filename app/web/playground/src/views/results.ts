// An outcome as cards, one for each result.
import { button, type Child, element } from "../dom";
import { readsTerms } from "../state/offers";
import type { State } from "../state/state";
import { counted, linesOf, shortened } from "../text";
import type { Content, Outcome, Problem, Result, Verdict } from "../work/outcome";
import { pictureView } from "./picture";
import { type Actions, problemView } from "./problem";
import { proofView } from "./proof";
import { progressOf, stepperView } from "./stepper";
import { reductionView, termView } from "./term";
import { valueName } from "./wording";

export interface ResultActions extends Actions {
  /** Takes the result at `place` along `path`. */
  follow: (place: number, path: number[]) => void;
}

export function stepperId(place: number): string {
  return `stepper-${place}`;
}

function copyButton(text: string): HTMLElement | undefined {
  if (!isSecureContext) return undefined; // a page on plain HTTP has no clipboard
  const say = (word: string) => () => (copy.textContent = word);
  const copy = button("Copy", () => void navigator.clipboard.writeText(text).then(say("Copied"), say("Not copied")), "link copy");
  return copy;
}

function table(rows: [Child, Child][], className: string): HTMLElement {
  return element("dl", { className }, ...rows.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

function verdictView({ tone, word, text, images, proofs }: Verdict): Child[] {
  const pairs = images.map(([name, image]): [Child, Child] => [termView(`${name} :=`), termView(image)]);
  const verdict = element(
    "div",
    { className: "verdict" },
    element("strong", { className: `badge ${tone}` }, word),
    text === undefined ? undefined : element("p", {}, text),
    pairs.length > 0 ? table(pairs, "images") : undefined,
  );
  return [verdict, ...proofs.map(proofView)];
}

function contentView(content: Content, place: number, state: State, actions: ResultActions): Child[] {
  switch (content.kind) {
    case "term":
      return [element("div", { className: "answer" }, termView(content.text), copyButton(content.text))];
    case "forms": {
      const rows = content.forms.map(({ form, text, isRefused }): [Child, Child] => [
        valueName("to", form, state),
        isRefused ? element("span", { className: "caption" }, text) : termView(text, [], 2000),
      ]);
      return [table(rows, "forms")];
    }
    case "trace": {
      const isFinished = content.lines.at(-1)?.redex === undefined;
      const steps = element("p", { className: "progress" }, `${counted(content.lines.length - 1, "step")}.`);
      return [reductionView(content.lines), isFinished ? steps : undefined];
    }
    case "picture":
      return [pictureView(content.svg ?? "", valueName("picture", state.picture, state))];
    case "stepping":
      return [stepperView(content, stepperId(place), (path) => actions.follow(place, path))];
    case "verdict":
      return verdictView(content);
  }
}

function headingOf({ about }: Result, lines: string[]): HTMLElement | undefined {
  if (typeof about === "string") return element("h3", {}, element("code", {}, shortened(about, 200)));
  if (about === 0) return undefined;
  const source = element("code", {}, shortened((lines[about - 1] ?? "").trim(), 200));
  return element("h3", {}, element("span", { className: "line-number" }, `Line ${about}`), " ", source);
}

export function problemsOf({ results, problems }: Outcome): Problem[] {
  return [...problems, ...results.flatMap(({ problem }) => problem ?? [])];
}

export function resultViews(outcome: Outcome, state: State, actions: ResultActions): Child[] {
  const isBlank = readsTerms(state.command) && state.terms.trim() === "";
  if (isBlank && outcome.problems.every(({ place }) => place?.editor !== "description")) {
    return [element("p", { className: "aside" }, "Results appear here as you type.")];
  }
  const lines = linesOf(state.terms);
  const cards = outcome.results.map((result, place) =>
    element(
      "article",
      { className: "result" },
      headingOf(result, lines),
      ...(result.content ? contentView(result.content, place, state, actions) : []),
      result.problem && problemView(result.problem, state, actions),
    ),
  );
  const omitted = `The page has no room for ${counted(outcome.omitted, "more result")}.`;
  return [
    ...outcome.problems.map((problem) => problemView(problem, state, actions)),
    ...cards,
    outcome.omitted > 0 ? element("p", { className: "aside" }, omitted) : undefined,
  ];
}

function gistOf(content: Content | undefined): string {
  if (content?.kind === "term") return content.text;
  if (content?.kind === "verdict") return content.word;
  return content?.kind === "stepping" ? `${progressOf(content)} ${content.text}` : "";
}

/** A line for a screen reader, about the first problem or else the result at `place`. */
export function summaryOf(outcome: Outcome, place: number): string {
  const problems = problemsOf(outcome);
  const counts = [counted(outcome.results.filter(({ content }) => content).length, "result")];
  if (problems.length > 0) counts.push(counted(problems.length, "message"));
  return shortened(`${counts.join(", ")}. ${problems[0]?.text ?? gistOf(outcome.results[place]?.content)}`, 200);
}
