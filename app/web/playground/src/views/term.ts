// A term as coloured text, in which some ranges have elements of their own.
import { highlightTree } from "@lezer/highlight";
import { element } from "../dom";
import { colours, termLanguage } from "../editor/colouring";
import { offsetOf } from "../text";
import type { Line } from "../work/outcome";

export interface Mark {
  start: number;
  end: number;
  /** Empty. It gets the text of the range, and the marks within that. */
  element: HTMLElement;
}

/** A longer text is left plain, since thousands of them with an element for each token would stall the page. */
const longestColoured = 600;

/** The class of each UTF-16 unit. */
function classesOf(text: string): (string | undefined)[] {
  const classes = new Array<string | undefined>(Math.min(text.length, longestColoured));
  if (text.length > longestColoured) return classes;
  highlightTree(termLanguage.parser.parse(text), colours, (from, to, name) => {
    if (name !== "token-comment") classes.fill(name, from, to);
  });
  return classes;
}

/** Marks must nest, and of two with one range the first is the outer. */
export function termView(text: string, marks: Mark[] = [], longest = 20_000): HTMLElement {
  const shown = offsetOf(text, longest);
  const classes = classesOf(text);
  const whole: Mark = { start: 0, end: shown, element: element("code", { className: "term" }) };
  const open = [whole];
  let offset = 0;

  const writeUpTo = (end: number, parent: HTMLElement): void => {
    while (offset < end) {
      const start = offset;
      const className = classes[start];
      while (offset < end && classes[offset] === className) offset++;
      const piece = text.slice(start, offset);
      parent.append(className ? element("span", { className }, piece) : piece);
    }
  };
  const closeUpTo = (position: number): Mark => {
    for (;;) {
      const innermost = open.at(-1) ?? whole;
      writeUpTo(Math.min(position, innermost.end), innermost.element);
      if (innermost === whole || innermost.end > position) return innermost;
      open.pop();
    }
  };

  for (const mark of [...marks].sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (mark.start >= shown) break;
    const parent = closeUpTo(mark.start);
    parent.element.append(mark.element);
    open.push({ ...mark, end: Math.min(mark.end, parent.end) });
  }
  closeUpTo(shown);
  if (shown < text.length) whole.element.append(element("span", { className: "cut" }, " … and more"));
  return whole.element;
}

export function ruleName(rule: string): string {
  return rule === "beta" ? "β" : rule === "eta" ? "η" : rule;
}

/** The terms one below another, each after an arrow with the rule that led to it. */
export function reductionView(lines: Line[], last?: HTMLElement): HTMLElement {
  const rows = lines.map(({ text, redex }, place) => {
    const rule = lines[place - 1]?.redex?.rule;
    const arrow = rule === undefined ? [] : ["→", element("sub", {}, ruleName(rule))];
    const isLast = place === lines.length - 1;
    const term = isLast && last ? last : termView(text, redex ? [{ ...redex, element: element("mark") }] : [], 1500);
    return element("li", {}, element("span", { className: "arrow" }, ...arrow), term);
  });
  return element("ol", { className: "reduction" }, ...rows);
}
