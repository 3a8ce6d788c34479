// A reduction in which the user picks each redex: in the term itself, where a click goes to the
// innermost one, or from a list of them all, which suits keys and fingers and leaves none hidden.
import { button, element } from "../dom";
import { counted } from "../text";
import type { Redex, Stepping } from "../work/outcome";
import { reductionView, ruleName, termView } from "./term";

const hues = 4;
/** Boxes grow with the boxes inside them, up to so many levels. */
const mostLevels = 3;

function levelsWithin(box: Element): number {
  let levels = 0;
  while (levels < mostLevels && box.querySelector(`:scope${" .redex".repeat(levels + 1)}`)) levels++;
  return levels;
}

/** The box in the term and the entry in the list, which light up together. */
function controlsOf(text: string, redex: Redex, place: number, take: () => void): [HTMLElement, HTMLElement] {
  const hue = `hue-${place % hues}`;
  const box = element("span", { className: `redex ${hue}` });
  const entry = element(
    "button",
    { type: "button", className: `choice ${hue}` },
    element("span", { className: "rule" }, ruleName(redex.rule)),
    " ",
    termView(text.slice(redex.start, redex.end), [], 80),
  );
  const light = (isLit: boolean) => (event: Event) => {
    event.stopPropagation();
    for (const each of [box, entry]) each.classList.toggle("lit", isLit);
  };
  for (const each of [box, entry]) {
    each.onpointerover = light(true);
    each.onpointerout = light(false);
    each.onclick = (event) => {
      event.stopPropagation();
      take();
    };
  }
  entry.onfocus = (event) => light(entry.matches(":focus-visible"))(event);
  entry.onblur = light(false);
  return [box, entry];
}

export function progressOf({ path, redexes }: Stepping): string {
  const steps = counted(path.length, "step");
  if (redexes?.length !== 0) return path.length > 0 ? `${steps} so far.` : "";
  return path.length > 0 ? `Normal form, after ${steps}.` : "This is a normal form: it has no redex.";
}

/** `id` is unique on the page. `follow` is given the path that the user wants next. */
export function stepperView(stepping: Stepping, id: string, follow: (path: number[]) => void): HTMLElement {
  const { path, history, text, redexes = [] } = stepping;
  const controls = redexes.map((redex, place) => {
    const [box, entry] = controlsOf(text, redex, place, () => follow([...path, place]));
    return { ...redex, element: box, entry };
  });
  const current = termView(text, controls, 4000);
  current.classList.add("current");
  for (const { element: box } of controls) box.classList.add(`levels-${levelsWithin(box)}`);
  current.classList.add(`levels-${levelsWithin(current)}`);

  const isNormal = stepping.redexes?.length === 0;
  const undo = Object.assign(button("Undo", () => follow(path.slice(0, -1))), { id: `${id}-undo` });
  const restart = button("Start again", () => follow([]));
  undo.disabled = restart.disabled = path.length === 0;
  const label = `${counted(redexes.length, "redex", "redexes")} to choose from`;
  const entries = controls.map(({ entry }) => entry);
  return element(
    "div",
    { className: "stepper", id },
    reductionView([...history, { text }], current),
    entries.length === 0
      ? undefined
      : element(
          "div",
          { role: "group", ariaLabel: label },
          element("p", { className: "caption", ariaHidden: "true" }, label),
          element("div", { className: "choices" }, ...entries),
        ),
    element(
      "div",
      { className: "stepper-foot" },
      element("p", { className: isNormal ? "progress done" : "progress" }, progressOf(stepping)),
      undo,
      restart,
    ),
  );
}

/** After a step, brings the new term into view. If the button that had the focus is gone, the next step gets it. */
export function resume(id: string, hadFocus: boolean): void {
  const stepper = document.getElementById(id);
  if (stepper === null) return;
  if (hadFocus && !stepper.contains(document.activeElement)) {
    stepper.querySelector<HTMLElement>("button:enabled")?.focus({ preventScroll: true });
  }
  for (const part of [".stepper-foot", ".current"]) stepper.querySelector(part)?.scrollIntoView({ block: "nearest" });
}
