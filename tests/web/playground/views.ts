import assert from "node:assert/strict";
import { link, scenario } from "./harness";

scenario(
  "each picture is drawn",
  async (user) => {
    await user.open(link({ command: "draw", picture: "tree", terms: "(λx. x x) ((λy. y) z)" }));
    assert.deepEqual((await user.texts(".picture text")).sort(), ["@", "@", "@", "x", "x", "y", "z", "λx", "λy"]);
    await user.choose("Picture", "Graph of reductions");
    const steps = await user.texts(".picture text");
    assert(steps.includes("all reductions: 6 terms") && steps.includes("z z"), steps.join());
    await user.choose("Picture", "Co-de-Bruijn graph");
    assert((await user.texts(".picture text")).includes("app"));
    await user.choose("Picture", "Graph of reductions");
    await user.write("2 2 2 f x");
    assert.match(await user.text(".picture text"), /cut at 50 terms/);
    assert.doesNotMatch(await user.text(".picture text"), /--/);
  },
  { colorScheme: "dark" },
);

/** Something that each example must show. */
const shown: Record<string, string> = {
  "A first reduction": "2 redexes",
  "Avoiding capture": "λy'. y y'",
  Booleans: "and true (not false)",
  "Church numerals": "f (f (f x))",
  "The order matters": "2 redexes",
  "Recursion with Y": "120",
  "Checking your work": "one step gives λy'. y",
  "Simple types": "(a → b) → (c → a) → c → b",
  "A syntax tree": "λz",
  "All roads to a normal form": "all reductions: 6 terms",
  "A co-de-Bruijn graph": "shared ×2",
  "One term, many notations": "0000011100111010",
  "From de Bruijn indices": "λa b c. a c (b c)",
  "To combinators": "S B I",
  "Running a small language": "2 redexes",
  "A typing derivation": "n : Int ⊢ n + 1 : Int",
  "A falsified property": "Counterexample",
  "Differentiation by rules": "mul(num(2), t)",
};

scenario(
  "every example works, and fits a phone",
  async (user) => {
    await user.open();
    assert.deepEqual(await user.texts("#examples optgroup option"), Object.keys(shown));
    for (const [title, text] of Object.entries(shown)) {
      await user.choose("Example", title);
      const results = await user.text("#results");
      assert(results.includes(text), `${title}: ${results}`);
      assert.deepEqual(await user.texts(".problem"), [], title);
      await user.page.locator("#help details:visible").evaluate((help: HTMLDetailsElement) => (help.open = true));
      // A panel hides what overflows it, so it is measured too.
      const wide = await user.page.locator("html, .panel").evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
      assert.equal(wide, 0, title);
    }
  },
  { viewport: { width: 320, height: 640 }, hasTouch: true },
);

scenario("every command takes the settings that the page offers for it", async (user) => {
  const settings = { prelude: true, letters: true, eta: true, fold: true, fromOne: true, strategy: "value", to: "index", picture: "steps" };
  const description = "sort t = z | s(t)\njudgement even(t)\ninfer z: even(z)\nproperty zero: x == z if even(x)";
  await user.open(link({ ...settings, description, terms: "z\nz == z" }));
  for (const language of ["Lambda calculus", "Your own language"]) {
    await user.click("radio", language);
    for (const command of await user.texts("#commands label")) {
      if (command === "Derive") await user.write("even(z)");
      await user.click("radio", command);
      assert.deepEqual(await user.texts(".problem"), [], command);
      assert.equal((await user.texts(".result")).length, 1, command);
    }
  }
  await user.click("radio", "Falsify");
  assert.equal(await user.text(".badge"), "No counterexample");
});
