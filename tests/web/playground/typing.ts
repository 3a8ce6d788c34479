import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { link, scenario, site } from "./harness";

scenario("it opens on a working example, in at most 2 MB and without Graphviz", async (user) => {
  await user.open();
  assert.equal(await user.text(".current"), "(λf x. f (f x)) ((λy. y) g) a");
  assert.equal((await user.texts(".redex")).length, 2);
  assert(user.loaded.has("codb.wasm") && !user.loaded.has("graphviz-worker.js"));
  const bytes = [...user.loaded].reduce((sum, name) => sum + gzipSync(readFileSync(`${site}/${name}`)).length, 0);
  assert(bytes <= 2_000_000, `${bytes} bytes, compressed`);
  const notices = readFileSync(`${site}/NOTICES.txt`, "utf8");
  for (const library of ["@codemirror/view", "Graphviz", "jetbrains-mono", "PEGTL"]) assert(notices.includes(library), library);
});

scenario("results follow the keys and the settings", async (user) => {
  await user.open(link({ command: "nf" }));
  await user.page.getByRole("textbox", { name: "Terms" }).pressSequentially("(\\x. \\lambda y. x) 2");
  await user.settled();
  assert.equal(await user.terms(), "(λx. λ y. x) 2");
  assert.deepEqual(await user.texts("#terms .token-keyword"), ["λ", ".", "λ", "."]);
  assert.equal(await user.text(".answer .term"), "λy b c. b (b c)");
  assert.match(await user.text("#summary"), /^1 result\. λy/);
  await user.choose("Write as", "De Bruijn indices");
  await user.click("checkbox", "Count from 1");
  assert.equal(await user.text(".answer .term"), "λ λ λ 2 (2 1)");
  await user.choose("Write as", "Names");
  assert.equal(await user.page.getByLabel("Count from 1").count(), 0);

  await user.write("mul 6 7");
  await user.click("checkbox", "Standard definitions");
  await user.click("checkbox", "Show names and numerals");
  assert.equal(await user.text(".answer .term"), "42");

  await user.write("(λx. z) ((λy. y) w)");
  await user.click("radio", "Trace");
  assert.deepEqual(await user.texts(".reduction mark"), ["(λx. z) (id w)"]);
  await user.choose("Strategy", "Call by value");
  assert.deepEqual(await user.texts(".reduction mark"), ["(id w)", "(λx. z) w"]);
  await user.click("button", "Insert λ");
  assert.match(await user.terms(), /λ$/);
});

scenario("the standard definitions are offered where a term seems to want them", async (user) => {
  await user.open(link({ command: "nf", terms: "id = λx. x\nS K K (λI. id I z)" }));
  assert.deepEqual(await user.texts(".problem p:first-child"), ["Warning: K, S are not defined, so they are just variables"]);
  await user.click("button", "Use the standard definitions");
  assert.deepEqual(await user.texts(".answer .term, .problem"), ["λI. I z"]);
});

scenario("errors and warnings are underlined in place", async (user) => {
  // Each 𝑥 is one column to codb, and two units to the editor.
  await user.open(link({ command: "nf", terms: "a\n(λ𝑥. 𝑥 𝑥) y ) z\nλxy. x" }));
  assert.deepEqual(await user.texts("#terms .cm-lintRange-error"), [")"]);
  assert.deepEqual(await user.texts("#terms .cm-lintRange-warning"), ["x"]);
  assert.match(await user.text(".problem.error"), /closes nothing/);
  assert.doesNotMatch(await user.text("#results"), /--/);
  await user.click("button", "Read each letter as a variable");
  assert.deepEqual(await user.texts(".answer .term"), ["a", "λx y. x"]);
  await user.click("button", "Line 2, column 13");
  await user.page.keyboard.press("Backspace");
  await user.settled();
  assert.deepEqual(await user.texts(".answer .term"), ["a", "y y z", "λx y. x"]);
  assert.deepEqual(await user.texts(".cm-lintRange, .problem"), []);
});

scenario("a description has an editor of its own", async (user) => {
  await user.open(link({ command: "nf", prelude: true, eta: true, terms: "(λx. x) y" }));
  assert(await user.page.locator("#description").isHidden());
  await user.click("radio", "Your own language");
  assert.equal(await user.text(".answer .term"), "y");
  assert.equal(await user.page.getByLabel("Standard definitions").count(), 0);
  await user.write("sort n = z | s(nonsense)", "Description");
  assert.deepEqual(await user.texts("#description .cm-lintRange-error"), ["nonsense"]);
  await user.write("sort n = z | s(n)\nrule two: s(s(x)) ~> x", "Description");
  await user.write("s(s(s(z)))");
  assert.equal(await user.text(".answer .term"), "s(z)");
  await user.click("radio", "Confluence");
  assert.equal(await user.text(".badge"), "Yes");
});

scenario("a message stays with its own line", async (user) => {
  await user.open(link({ command: "nf", terms: "id = (λx. x\r\na\r\n(y" }));
  assert.deepEqual(await user.texts("#results > .problem button"), ["Line 1, column 6"]);
  assert.deepEqual(await user.texts(".result .problem button"), ["Line 3, column 1"]);
  // The link's line ends are no reason to replace the text, and lose the selection.
  await user.click("button", "Line 3, column 1");
  await user.click("radio", "Trace");
  await user.click("button", "Insert λ");
  assert.equal(await user.terms(), "id = (λx. x\na\nλy");

  await user.write("\ufeffa ) b");
  assert.deepEqual(await user.texts("#terms .cm-lintRange-error"), [")"]);
});

scenario("line numbers follow their lines when the font changes", async (user) => {
  await user.open(link({ language: "described", description: `sort t = a${"\n".repeat(40)}`, terms: "a" }));
  await user.page.evaluate(() => document.fonts.ready);
  for (const size of ["20px", "15px"]) {
    await user.page.addStyleTag({ content: `#input #description .cm-editor { font-size: ${size} }` });
    await user.page.waitForFunction(() => {
      const top = (selector: string): number => document.querySelector(`#description ${selector}`)?.getBoundingClientRect().top ?? NaN;
      // The gutter's first element only gives it its width.
      return Math.abs(top(".cm-line:nth-child(10)") - top(".cm-gutterElement:nth-child(11)")) < 6;
    });
  }
});
