// Colours files with the real engines. Each gives, for each file, a line of marks for each of its lines.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { env } from "node:process";
import { fileURLToPath, URL } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const extension = join(root, "app/editors/textmate");
const require = createRequire(join(root, "app/web/package.json"));

/** A mark, with Vim's standard group and TextMate's standard scope for it. A blank is plain text. */
const colours = [
  ["b", "Identifier", "variable.parameter"],
  ["c", "Comment", "comment"],
  ["d", "Function", "entity.name.function"],
  ["e", "SpecialChar", "constant.character.escape"],
  ["k", "Keyword", "keyword.control"],
  ["l", "PreProc", "support.function"],
  ["n", "Number", "constant.numeric"],
  ["o", "Operator", "keyword.operator"],
  ["r", "Tag", "entity.name.tag"],
  ["s", "String", "string"],
  ["t", "Type", "entity.name.type"],
  ["u", "Special", "variable.language"],
  ["v", "Constant", "constant.language"],
];

export const linesOf = (text) => text.replace(/\n$/, "").split("\n");

/** One mark for each character, as a terminal shows them. The colour of a blank does not count. */
function marksOf(line, markAt) {
  const characters = [...line.matchAll(/\P{M}\p{M}*/gu)];
  return characters.map((found, i) => (/\s/.test(found[0]) ? " " : markAt(i, found.index))).join("").trimEnd();
}

/** `files` are {name, text}. $CODB_VIM may name another program, such as nvim. */
export function vim(files) {
  const folder = mkdtempSync(join(tmpdir(), "codb-"));
  try {
    const names = files.map(({ name, text }, i) => {
      writeFileSync(join(folder, i + extname(name)), text);
      return i + extname(name);
    });
    const groups = Object.fromEntries(colours.map(([mark, group]) => [group, mark]));
    writeFileSync(join(folder, "job.json"), JSON.stringify({ runtime: join(root, "app/editors/vim"), names, groups }));
    const script = join(root, "tests/web/editors/colour.vim");
    execFileSync(env.CODB_VIM ?? "vim", ["-u", "NONE", "-i", "NONE", "-N", "-n", "-es", "-V1", "-S", script], {
      cwd: folder,
      stdio: "pipe",
      timeout: 120_000,
    });
    return JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).map(({ marks, ...settings }, i) => ({
      ...settings,
      marks: linesOf(files[i].text).map((line, row) => marksOf(line, (column) => marks[row][column])),
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Finds the grammar of each file as VS Code does, through package.json. */
export async function textmate(files) {
  const { Registry, INITIAL } = require("vscode-textmate");
  const oniguruma = require("vscode-oniguruma");
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const read = (path) => JSON.parse(readFileSync(join(extension, path), "utf8"));
  const { languages, grammars } = read("package.json").contributes;
  const registry = new Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => read(grammars.find(({ scopeName }) => scopeName === scope).path),
  });

  const results = [];
  for (const { name, text } of files) {
    const { id, configuration } = languages.find(({ extensions }) => extensions.includes(extname(name)));
    const grammar = await registry.loadGrammar(grammars.find(({ language }) => language === id).scopeName);
    let state = INITIAL;
    const marks = linesOf(text).map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return marksOf(line, (_, offset) => {
        const scope = tokens.find(({ endIndex }) => offset < endIndex).scopes.at(-1);
        return colours.find(([, , start]) => scope.startsWith(`${start}.`))?.[0] ?? " ";
      });
    });
    results.push({ language: id, comment: read(configuration).comments.lineComment, marks });
  }
  return results;
}
