import assert from "node:assert/strict";
import { link, type Playground, scenario } from "./harness";

const nested = "(λx. x x) ((λy. y) z)";

/** Clicks near the start of a redex's box, where no box within it is. */
async function clickRedex(user: Playground, place: number): Promise<void> {
  await user.page.locator(".redex").nth(place).click({ position: { x: 8, y: 12 } });
  await user.settled();
}

scenario("a click takes a step, and Undo takes it back", async (user) => {
  await user.open(link({ terms: nested }));
  assert.deepEqual(await user.texts(".redex"), [nested, "((λy. y) z)"]);
  await clickRedex(user, 1);
  assert.equal(await user.text(".current"), "(λx. x x) z");
  await user.click("button", "Undo");
  await clickRedex(user, 0);
  await clickRedex(user, 1);
  await clickRedex(user, 0);
  assert.deepEqual(await user.texts(".reduction .term"), [nested, "(λy. y) z ((λy. y) z)", "(λy. y) z z", "z z"]);
  assert.deepEqual(await user.texts(".reduction mark"), [nested, "((λy. y) z)", "(λy. y) z"]);
  assert.equal(await user.text(".progress"), "Normal form, after 3 steps.");
  await user.click("button", "Start again");
  assert.deepEqual(await user.texts(".reduction .term"), [nested]);

  await clickRedex(user, 0);
  await user.write("λ𝑥. 𝑥 ((λ𝑦. 𝑦) 𝑥)\n(λa. a) b");
  assert.deepEqual(await user.texts(".redex"), ["((λ𝑦. 𝑦) 𝑥)", "(λa. a) b"]);
  await clickRedex(user, 1);
  assert.deepEqual(await user.texts(".current"), ["λ𝑥. 𝑥 ((λ𝑦. 𝑦) 𝑥)", "b"]);
});

scenario("a name means the same at every step", async (user) => {
  const terms = "k = λx y. x\n(λf. f k later) k\nk = λx y. y y; (λf. f) k b\nlater = λx. x\n(λn. n) 2 f x";
  await user.open(link({ terms, fold: true, steps: [[0, 0, 0], [0, 0], [0, 0, 0]] }));
  assert.deepEqual(await user.texts(".current"), ["k", "λy. y y", "f (f x)"]);
  assert.deepEqual((await user.texts(".reduction .term")).slice(0, 2), ["(λf. f k later) k", "k k later"]);
  await user.click("checkbox", "Show names and numerals");
  assert.deepEqual(await user.texts(".current"), ["λx y. x", "λy. y y", "f (f x)"]);

  // Here the names come from folding, and not from what was typed.
  await user.click("checkbox", "Show names and numerals");
  await user.write("(λf x. f (f x)) g");
  await user.click("button", "β 2 g");
  assert.match(await user.text(".current"), /^λ(\w)\. g \(g \1\)$/);
});

scenario("rules that apply at one place can each be chosen", async (user) => {
  const description = "sort t = a | b | coin\nrule heads: coin ~> a\nrule tails: coin ~> b";
  await user.open(link({ language: "described", description, terms: "coin" }));
  await user.click("button", "heads coin");
  assert.equal(await user.text(".current"), "a");
  await user.click("button", "Undo");
  await user.click("button", "tails coin");
  assert.equal(await user.text(".current"), "b");
});

scenario("the keyboard is enough", async (user) => {
  const { keyboard } = user.page;
  const focused = (): Promise<string> => user.page.evaluate(() => document.activeElement?.id || (document.activeElement?.textContent ?? ""));
  const press = async (key: string): Promise<void> => {
    await keyboard.press(key);
    await user.settled();
  };
  const tabTo = async (wanted: string, key = "Tab"): Promise<void> => {
    for (let presses = 0; (await focused()) !== wanted; presses++) {
      assert(presses < 30, `${key} does not reach ${wanted}`);
      await keyboard.press(key);
    }
  };
  await user.open(link({ terms: nested }));
  await tabTo("β ((λy. y) z)");
  assert.deepEqual(await user.texts(".redex.lit"), ["((λy. y) z)"]);
  await press("Enter");
  await press("Enter");
  assert.equal(await user.text(".current"), "z z");
  assert.match(await user.text("#summary"), /Normal form, after 2 steps/);
  await press("Enter"); // on Undo
  assert.equal(await user.text(".current"), "(λx. x x) z");
  await tabTo("command-step", "Shift+Tab");
  await press("ArrowRight");
  assert.equal(await user.text(".answer .term"), "z z");
  assert.equal(await focused(), "command-nf");
});

scenario(
  "so is a finger",
  async (user) => {
    await user.open(link({ terms: nested }));
    await user.page.locator(".redex").nth(1).tap();
    await user.settled();
    await user.page.locator(".choice").tap();
    await user.settled();
    assert.deepEqual(await user.texts(".reduction .term"), [nested, "(λx. x x) z", "z z"]);
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
);

scenario("a step that may be missing is mentioned at every term", async (user) => {
  const description = "sort t = n(int) | div(t, t) | id(t)\nrule id: id(x) ~> x\nrule div: div(n(a), n(b)) ~> n(a / b)";
  await user.open(link({ language: "described", description, terms: "id(div(n(1), id(n(0))))" }));
  assert.deepEqual(await user.texts(".problem"), []);
  await user.click("button", "id id(n(0))");
  assert.match(await user.text(".problem.warning"), /steps may be missing/);
  await user.click("button", /^id /);
  assert.match(await user.text(".problem"), /undecided whether a rule applies/);
});
