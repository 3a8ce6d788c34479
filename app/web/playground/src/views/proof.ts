// A derivation as it is written on a board: premises above a line, and their conclusion below it.
import { element, scroller } from "../dom";
import { counted, shortened } from "../text";
import type { Proof, ProofRow } from "../work/outcome";
import { termView } from "./term";

function labelOf({ by, rule }: ProofRow): string {
  return rule ?? (by === "hypothesis" ? "hyp" : by);
}

export function proofView({ caption, rows, omitted }: Proof): HTMLElement {
  const roots = element("div", { className: "proof" });
  // A row comes after the one that it is a premise of.
  const made: { premises: HTMLElement; hypotheses: string[] }[] = [];
  for (const row of rows) {
    const parent = row.parent === null ? undefined : made[row.parent];
    const hypotheses = [...(parent?.hypotheses ?? []), ...row.hypotheses];
    const context = hypotheses.length > 0 ? `${shortened(hypotheses.join(", "), 300)} ⊢ ` : "";
    const premises = element("div", { className: "premises" });
    const inference = element(
      "div",
      { className: row.by === "fails" ? "inference fails" : "inference" },
      premises,
      element("span", { className: "rule-name" }, labelOf(row)),
      element("div", { className: "conclusion" }, termView(context + row.text)),
    );
    (parent?.premises ?? roots).append(inference);
    made.push({ premises, hypotheses });
  }
  const cut = `This is only a part of the derivation, which has ${counted(omitted, "more line")}.`;
  return element(
    "div",
    {},
    caption === undefined ? undefined : element("p", { className: "caption" }, caption),
    scroller("Derivation", roots),
    omitted > 0 ? element("p", { className: "caption" }, cut) : undefined,
  );
}
