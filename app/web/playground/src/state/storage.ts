// What the browser keeps between visits: the work in hand, and drafts that a link or an example replaced.
import { haveSameTexts, type State, stateFrom } from "./state";

export interface Work {
  state: State;
  /** False for an example or a link as it came, which can be had again. */
  isTyped: boolean;
}

type Store = "localStorage" | "sessionStorage";

const workKey = "codb-playground-work";
const draftsKey = "codb-playground-drafts";
const mostDrafts = 10;

// A browser may refuse storage altogether, in which case even naming it throws.
function read(store: Store, key: string): unknown {
  try {
    return JSON.parse(window[store].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

function write(store: Store, key: string, value: unknown): boolean {
  try {
    window[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function workIn(store: Store): Work | undefined {
  const stored = read(store, workKey) as { state?: unknown; isTyped?: unknown } | null;
  const state = stateFrom(stored?.state);
  return state && { state, isTyped: stored?.isTyped === true };
}

/** This tab's own work if it was reloaded, and otherwise the latest of any tab. */
export function savedWork(): Work | undefined {
  return workIn("sessionStorage") ?? workIn("localStorage");
}

/** Gives false if the work would not survive a reload. */
export function save(work: Work): boolean {
  const latest = workIn("localStorage");
  const own = workIn("sessionStorage");
  const isOfAnotherTab = latest && own && !haveSameTexts(latest.state, own.state);
  if (isOfAnotherTab && latest.isTyped) keepDraft(latest.state);
  write("localStorage", workKey, work);
  return write("sessionStorage", workKey, work);
}

/** The latest first. */
export function drafts(): State[] {
  const stored = read("localStorage", draftsKey);
  return Array.isArray(stored) ? stored.flatMap((draft) => stateFrom(draft) ?? []) : [];
}

export function keepDraft(state: State): void {
  const others = drafts().filter((draft) => !haveSameTexts(draft, state));
  write("localStorage", draftsKey, [state, ...others].slice(0, mostDrafts));
}
