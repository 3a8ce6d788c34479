import type { Item } from "./call";
import type { Line, Result } from "./outcome";

/** `marked` is `text` with braces around the redex, so the redex is where the two differ. */
function lineOf(item: Item): Line {
  const text = item.text ?? "";
  const { marked, rule } = item;
  if (!marked || !rule) return { text };
  let start = 0;
  while (start < text.length && text[start] === marked[start]) start++;
  let after = 0;
  while (start + after < text.length && text.at(-1 - after) === marked.at(-1 - after)) after++;
  const name = item.condition_of === undefined ? rule : `${rule}, in a condition of ${item.condition_of}`;
  return { text, redex: { start, end: text.length - after, rule: name } };
}

/** `trace` gives a record for each step. This gives a result for each term. */
export function traces(items: Item[]): Result[] {
  const results: Result[] = [];
  let open: { result: Result; lines: Line[] } | undefined;
  for (const item of items) {
    if (open === undefined) results.push((open = { result: { about: item.line }, lines: [] }).result);
    if (item.problem) {
      open.result.problem = item.problem;
    } else {
      open.lines.push(lineOf(item));
      open.result.content = { kind: "trace", lines: open.lines };
    }
    if (!item.rule) open = undefined;
  }
  return results;
}
