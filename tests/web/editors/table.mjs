// Reads colours.txt, whose first lines say what it holds.
import { readFileSync } from "node:fs";
import { URL } from "node:url";

/** Each is {name, title, text, marks}. */
export const cases = readFileSync(new URL("colours.txt", import.meta.url), "utf8")
  .split(/^== /m)
  .slice(1)
  .map((section) => {
    const [title, ...rows] = section.split("\n");
    const lines = rows.flatMap((row, i) => (row.startsWith(">") ? [[row, rows[i + 1].startsWith(" ") ? rows[i + 1] : ""]] : []));
    return {
      name: title.split(":")[0],
      title,
      text: lines.map(([line]) => `${line.slice(2)}\n`).join(""),
      marks: lines.map(([, marks]) => marks.slice(2)),
    };
  });
