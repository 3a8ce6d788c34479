// The menu of examples, which also has the user's drafts.
import { element, part, refill } from "../dom";
import { examples } from "../examples";
import { haveSameTexts, type State } from "../state/state";
import { drafts, type Work } from "../state/storage";
import { linesOf, shortened } from "../text";

function titleOf({ terms, description }: State): string {
  const lines = linesOf(`${terms}\n${description}`).map((line) => line.trim());
  return shortened(lines.find((line) => line !== "" && !line.startsWith("--")) ?? "Comments only", 40);
}

export function showMenu(current: State, open: (work: Work) => void): void {
  const menu = part("examples") as HTMLSelectElement;
  const works = new Map<HTMLOptionElement | undefined, Work>();
  const option = (title: string, work: Work): HTMLOptionElement => {
    const made = new Option(title);
    made.selected = !work.isTyped && haveSameTexts(work.state, current);
    works.set(made, work);
    return made;
  };
  const groups = examples.map(({ subject, list }) =>
    element("optgroup", { label: subject }, ...list.map(({ title, state }) => option(title, { state, isTyped: false }))),
  );
  const kept = drafts().map((state) => option(titleOf(state), { state, isTyped: true }));
  if (kept.length > 0) groups.push(element("optgroup", { label: "What you typed earlier" }, ...kept));
  const prompt = element("option", { hidden: true }, "Choose an example…");
  const shown = [...works.keys()].find((each) => each?.selected) ?? prompt;
  refill(menu, [prompt, ...groups]);
  shown.selected = true;
  menu.onchange = () => {
    const work = works.get(menu.selectedOptions[0]);
    if (work) open(work);
  };
}
