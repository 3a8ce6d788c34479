// A keyword that codb gains must get its colour in colours.txt, which both engines are held to.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { linesOf, root } from "./engines.mjs";
import { cases } from "./table.mjs";

const code = (path) => readFileSync(join(root, path), "utf8").replace(/^\s*\/\/.*|\s\/\/\/?<? .*/gm, "");
const headers = (folder) => readdirSync(join(root, folder)).filter((name) => name.endsWith(".hpp")).map((name) => join(folder, name));

/** Every string of a grammar that is a word, whatever rule takes it. That of a LaTeX command gets its backslash. */
function wordsOf(source) {
  const withCommands = source.replace(/\b(?:command|latex_symbol)<[^>]*>/g, (list) => list.replace(/"(?=\w)/g, '"\\'));
  return [...withCommands.matchAll(/"(\\?[A-Za-z]{2,}\w*)"/g)].map(([, word]) => word);
}

/** The words of the table that have a colour other than that of a name, a string or a comment. */
function coloured(...endings) {
  return cases
    .filter(({ name }) => endings.some((ending) => name.endsWith(ending)))
    .flatMap(({ text, marks }) =>
      linesOf(text).flatMap((line, row) =>
        [...line.matchAll(/\\?[A-Za-z]+/g)]
          .filter(({ 0: word, index }) => {
            const colour = marks[row].substr([...line.slice(0, index)].length, word.length);
            return colour.length === word.length && (/^(k+|l+)$/.test(colour) || (word === "nat" && colour === "ttt"));
          })
          .map(([word]) => word),
      ),
    );
}

function check(words, known, some) {
  for (const word of some) assert.ok(words.includes(word), `${word} was not found in the source`);
  assert.deepEqual([...new Set(words)].filter((word) => !known.includes(word)), []);
}

test("each keyword of descriptions is coloured", () => {
  const words = [...headers("grammar/descriptions"), "grammar/kinds.hpp"].map(code).flatMap(wordsOf);
  check(words, coloured(".syn"), ["sort", "property", "atom", "some", "nat"]);
});

test("each keyword of term files is coloured", () => {
  const paths = [...headers("grammar"), ...headers("grammar/lexical")].filter((path) => !path.endsWith("kinds.hpp"));
  const words = paths.map(code).flatMap(wordsOf).filter((word) => word !== "forall"); // types are left plain
  const greek = wordsOf(code("lib/read/source/latex.cpp")).map((word) => `\\${word}`);
  check([...words, ...greek], coloured(".lam", ".terms"), ["let", "Fixpoint", "\\equiv", "\\omega"]);
});

test("each keyword of lib/language is coloured", () => {
  // The other strings there are the names of forms, for the command line.
  const paths = headers("lib/language").filter((path) => !path.endsWith("form.hpp"));
  check(paths.map(code).flatMap(wordsOf), coloured(".lam", ".terms", ".syn"), ["let", "fun"]);
});
