// The answers of the commands that say yes or no.
import { shortened } from "../text";
import type { Item } from "./call";
import { limits } from "./limits";
import type { Proof, ProofRow, Verdict } from "./outcome";

const longestText = 2000;
const longestPremise = 300;

function proofOf(rows: ProofRow[] | undefined, caption?: string): Proof[] {
  if (rows === undefined || rows.length === 0) return [];
  const kept = rows.slice(0, limits.proofRows).map((row) => ({
    ...row,
    text: shortened(row.text, longestPremise),
    hypotheses: row.hypotheses.map((hypothesis) => shortened(hypothesis, longestPremise)),
  }));
  return [{ caption, rows: kept, omitted: rows.length - kept.length }];
}

function toneOf({ holds, answer, verdict }: Item): Verdict["tone"] {
  if (holds === true) return "yes";
  return answer === "maybe" || answer === "undecided" || verdict === "undecided" ? "maybe" : "no";
}

export function verdictOf(item: Item): Verdict {
  const tone = toneOf(item);
  const images = Object.entries(item.images ?? {}).map(([name, image]): [string, string] => [
    name,
    shortened(image, longestText),
  ]);
  // The text starts with the verdict, as in `FAILED: ...`, and for a property with its name before that.
  const whole = (item.text ?? "").replace(`<syntax>: ${item.name ?? ""}: `, "");
  const text = images.length > 0 ? "" : whole.replace(/^(ok|yes|no|maybe|undecided|FAILED)(: |$)/, "");
  const isProperty = item.verdict !== undefined;
  const words = isProperty ? { yes: "No counterexample", no: "Counterexample" } : { yes: "Yes", no: "No" };
  const failure = shortened(`The conclusion fails: ${item.reason ?? ""}`, longestText);
  return {
    kind: "verdict",
    tone,
    word: tone === "maybe" ? "Undecided" : words[tone],
    text: text ? shortened(text, longestText) : undefined,
    images,
    proofs: [...proofOf(item.proof, isProperty ? "The premises hold:" : undefined), ...proofOf(item.partial_proof, failure)],
  };
}
