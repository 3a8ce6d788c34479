// Keeps the results up with the state: one question at a time, of which only the latest counts.
import { button, type Child, element, part, refill } from "./dom";
import type { State } from "./state/state";
import { problemsOf, type ResultActions, resultViews, stepperId, summaryOf } from "./views/results";
import { resume } from "./views/stepper";
import { Background } from "./work/background";
import type { Outcome, Problem } from "./work/outcome";

const engine = new Background<State, Outcome>(new URL("engine-worker.js", import.meta.url));
const graphviz = new Background<string, string>(new URL("graphviz-worker.js", import.meta.url));

export interface Occasion {
  /** How long to wait for another key, in milliseconds. */
  delay?: number;
  /** The place of the result in which the user took a step. */
  stepped?: number;
}

async function outcomeOf(state: State, signal: AbortSignal): Promise<Outcome> {
  const outcome = await engine.ask(state, signal);
  for (const { content } of outcome.results) {
    if (content?.kind === "picture") content.svg = await graphviz.ask(content.dot, signal);
  }
  return outcome;
}

export class Runner {
  private running: AbortController | undefined;
  private latest: State | undefined;

  constructor(
    private readonly actions: ResultActions,
    private readonly underline: (problems: Problem[]) => void,
  ) {
    part("stop").onclick = () => this.stop();
  }

  /** `state` has only the settings that are in force. */
  run(state: State, { delay = 0, stepped }: Occasion = {}): void {
    this.running?.abort();
    const controller = new AbortController();
    this.running = controller;
    this.latest = state;
    this.showBusy(true);
    // Results for other terms or settings stay in sight for the moment, but their redexes are out of date.
    part("results").classList.toggle("stale", stepped === undefined);
    setTimeout(() => void this.answer(state, controller.signal, stepped), delay);
  }

  private async answer(state: State, signal: AbortSignal, stepped?: number): Promise<void> {
    try {
      const outcome = await outcomeOf(state, signal);
      const hadFocus = part("results").contains(document.activeElement);
      this.finish(resultViews(outcome, state, this.actions), summaryOf(outcome, stepped ?? 0), problemsOf(outcome));
      if (stepped !== undefined) resume(stepperId(stepped), hadFocus);
    } catch (error) {
      if (signal.aborted) return;
      this.giveUp(`That did not work: ${error instanceof Error ? error.message : String(error)}.`);
    }
  }

  private stop(): void {
    if (this.running === undefined) return;
    this.running.abort();
    this.giveUp("Stopped.");
  }

  private giveUp(reason: string): void {
    // The button stays in sight while later work goes on, so it must not bring back the state that was given up.
    const again = button("Run again", () => this.latest && this.run(this.latest));
    this.finish([element("div", { className: "aside" }, element("p", {}, reason), again)], reason, []);
  }

  private finish(views: Child[], summary: string, problems: Problem[]): void {
    this.running = undefined;
    refill(part("results"), views);
    part("results").classList.remove("stale");
    part("summary").textContent = summary;
    this.underline(problems);
    this.showBusy(false);
  }

  private showBusy(isBusy: boolean): void {
    part("results").setAttribute("aria-busy", String(isBusy));
    part("output").classList.toggle("busy", isBusy);
    // Not `disabled`, which would drop the keyboard's focus.
    part("stop").setAttribute("aria-disabled", String(!isBusy));
  }
}
