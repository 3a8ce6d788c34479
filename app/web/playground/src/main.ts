// Holds the state, and ties it to the editors, the controls, the address and the results.
import { button, element, part } from "./dom";
import { descriptionLanguage, termLanguage } from "./editor/colouring";
import { Editor } from "./editor/editor";
import { firstDescription, firstExample } from "./examples";
import { type Occasion, Runner } from "./runner";
import { fragmentOf, LinkError, stateOf } from "./state/link";
import { inForce } from "./state/offers";
import { haveSameTexts, type State } from "./state/state";
import { keepDraft, save, savedWork, type Work } from "./state/storage";
import { showControls } from "./views/controls";
import { showMenu } from "./views/menu";
import { dismissNotice, notify } from "./views/notice";

const typingDelay = 200;

let work: Work = savedWork() ?? { state: firstExample, isTyped: false };
let hasWarnedOfStorage = false;

const editors = {
  terms: new Editor({
    parent: part("terms"),
    label: "Terms",
    placeholder: "Type a term, such as (λx. x) y",
    language: termLanguage,
    onEdit: (terms) => edit({ terms }),
    wantsLambdas: () => work.state.language === "lambda" && work.state.from === "named",
  }),
  description: new Editor({
    parent: part("description"),
    label: "Description",
    placeholder: "sort tm = app(tm, tm) | lam([tm]tm)",
    language: descriptionLanguage,
    onEdit: (description) => edit({ description }),
  }),
};

const runner = new Runner({ change, follow, reveal: (place) => editors[place.editor].select(place) }, (problems) => {
  for (const [name, editor] of Object.entries(editors)) {
    editor.underline(problems.filter(({ place }) => place?.editor === name));
  }
});

function update(next: Work, occasion?: Occasion): void {
  work = next;
  if (!save(work) && work.isTyped && !hasWarnedOfStorage) {
    hasWarnedOfStorage = true;
    notify("This browser is not keeping what you type. To keep it, use Share.");
  }
  showMenu(work.state, open);
  runner.run(inForce(work.state), occasion);
}

/** Once the state has changed, a link is out of date, and a reload should not go back to it. */
function forgetLink(): void {
  if (location.hash === "") return;
  history.replaceState(null, "", location.pathname + location.search);
  if (document.getElementById("link")) dismissNotice();
}

function show(): void {
  showControls(work.state, change);
  editors.terms.show(work.state.terms);
  editors.description.show(work.state.description);
}

function edit(texts: Partial<State>): void {
  forgetLink();
  update({ state: { ...work.state, ...texts, steps: [] }, isTyped: true }, { delay: typingDelay });
}

function change(settings: Partial<State>): void {
  forgetLink();
  const state = { ...work.state, ...settings };
  // These decide which redexes there are, so the places of those that were clicked would mean others.
  const readings = ["language", "from", "prelude", "letters", "eta", "fromOne"] as const;
  if (readings.some((name) => name in settings)) state.steps = [];
  if (settings.language === "described" && state.description.trim() === "") state.description = firstDescription;
  update({ ...work, state });
  show();
}

function follow(place: number, path: number[]): void {
  if (part("results").classList.contains("stale")) return;
  forgetLink();
  const { steps } = work.state;
  const paths = Array.from({ length: Math.max(steps.length, place + 1) }, (_, each) => (each === place ? path : (steps[each] ?? [])));
  update({ ...work, state: { ...work.state, steps: paths } }, { stepped: place });
}

/** Puts other work in place of the present, which is kept as a draft if the user typed it. */
function replace(next: Work): void {
  const earlier = work;
  const isSame = haveSameTexts(earlier.state, next.state);
  const isBlank = (earlier.state.terms + earlier.state.description).trim() === "";
  dismissNotice();
  if (earlier.isTyped && !isSame && !isBlank) {
    keepDraft(earlier.state);
    notify("What you had typed is kept, at the end of the menu of examples.", button("Bring it back", () => open(earlier)));
  }
  update({ state: next.state, isTyped: next.isTyped || (isSame && earlier.isTyped) });
  show();
}

function open(next: Work): void {
  forgetLink();
  replace(next);
}

function explain(error: unknown): void {
  notify(error instanceof LinkError ? error.message : "This browser cannot make or read links.");
}

/** Gives false if the address has no link that can be read. */
async function openLink(): Promise<boolean> {
  if (location.hash === "") return false;
  try {
    replace({ state: await stateOf(location.hash), isTyped: false });
    return true;
  } catch (error) {
    forgetLink();
    explain(error);
    return false;
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(work.state));
  // A page on plain HTTP has no clipboard, and a browser may refuse it.
  const isCopied = isSecureContext && (await navigator.clipboard.writeText(location.href).then(() => true, () => false));
  const field = element("input", { id: "link", readOnly: true, value: location.href, ariaLabel: "Link" });
  field.onfocus = () => field.select();
  notify(isCopied ? "Link copied. It holds all that you see here." : "Copy this link. It holds all that you see here.", field);
  if (!isCopied) field.focus();
}

part("share").onclick = () => void share().catch(explain);
part("lambda").onclick = () => editors.terms.insert("λ");
addEventListener("hashchange", () => void openLink());

if (!(await openLink())) {
  update(work);
  show();
}
