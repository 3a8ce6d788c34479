import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { test } from "node:test";

import { files as generated } from "../../../app/editors/textmate/generate.js";
import { extension, linesOf, root, textmate, vim } from "./engines.mjs";
import { cases } from "./table.mjs";

const languages = { ".lam": "codb", ".terms": "codbterms", ".term": "codbterms", ".syn": "codbsyn" };
const samples = ["samples", "tests/models"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((name) => extname(name) in languages)
  .map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }));

/** Each line above its marks, so that a difference can be read. */
const shown = (text, marks) => linesOf(text).map((line, row) => `${line}\n${marks[row]}`).join("\n");

for (const engine of [vim, textmate]) {
  test(`${engine.name} colours the table`, async (t) => {
    const results = await engine(cases);
    for (const [i, { name, title, text, marks }] of cases.entries()) {
      await t.test(title, () => {
        assert.equal(results[i].language, languages[extname(name)]);
        assert.equal(results[i].comment, "--");
        assert.equal(shown(text, results[i].marks), shown(text, marks));
      });
    }
  });
}

test("the engines agree on the samples, where nothing runs on past its line", async () => {
  assert.ok(samples.length > 30);
  const [byVim, byTextmate] = [vim(samples), await textmate(samples)];
  for (const [i, { name, text }] of samples.entries()) {
    const { marks } = byVim[i];
    assert.equal(shown(text, marks), shown(text, byTextmate[i].marks), name);
    for (const [row, line] of linesOf(text).entries()) {
      const place = `${name}:${row + 1}`;
      assert.equal(/^ *[cs]/.test(marks[row]) && marks[row].search(/\S/) === line.search(/\S/), /^ *(--|#)/.test(line), place);
      if (name.endsWith(".syn") && /^\w/.test(line)) assert.match(marks[row], /^k+ +[dkrstv]/, place);
    }
  }
});

test("the TextMate grammars are what generate.js makes", () => {
  for (const [name, text] of Object.entries(generated)) {
    assert.ok(readFileSync(join(extension, "syntaxes", name), "utf8") === text, `run generate.js: ${name} is stale`);
  }
});
