import assert from "node:assert/strict";
import { link, type Playground, scenario } from "./harness";

/** From a positive number it counts up for ever, in little memory and with no term twice. */
const counter = "sort t = count(int)\nrule up: count(n) ~> count(n + 1) if n != 0";

/** Stop lights up once work has gone on for a moment. */
async function working(user: Playground): Promise<void> {
  await user.page.waitForFunction(() => getComputedStyle(document.querySelector("#stop") as Element).opacity === "1");
}

scenario("Stop ends long work, and so does typing", async (user) => {
  await user.open(link({ command: "nf", language: "described", description: counter, terms: "count(0)" }));
  await user.paste("count(1)");
  await working(user);
  await user.click("button", "Stop");
  assert.equal(await user.text("#results p"), "Stopped.");

  await user.page.getByRole("button", { name: "Run again" }).click();
  await working(user);
  await user.write("count(-1)");
  assert.equal(await user.text(".answer .term"), "count(0)");
});

scenario("a term that loops or fills memory gets its message, and the next one works", async (user) => {
  await user.open(link({ command: "nf", terms: "(λx. x x) (λx. x x)\n3 3 3 3\n(λx. x) next" }));
  const [loop, memory] = await user.texts(".problem.limit");
  assert.match(loop, /the term loops/);
  assert.match(memory, /memory limit of 256M reached$/);
  assert.equal(await user.text(".answer .term"), "next");
  await user.write("2 f x");
  assert.equal(await user.text(".answer .term"), "f (f x)");
});

scenario("huge output is cut", async (user) => {
  const size = (): Promise<number> => user.page.evaluate(() => document.querySelector("#results")?.textContent?.length ?? 0);
  await user.open(link({ command: "nf", terms: `60 (λt l n. n (t l n) (t l n)) (λl n. l)\n30000\n${"x\n".repeat(3000)}` }));
  assert.match(await user.text(".problem"), /output limit of 256K reached$/);
  assert.match(await user.text(".cut"), /and more/);
  assert.equal(await user.text(".aside"), "The page has no room for 2,902 more results.");
  assert((await size()) < 50_000);

  await user.write("6 3 f x");
  await user.click("radio", "Trace");
  assert.match(await user.text(".problem"), /step limit of 200 reached$/);
  assert((await size()) < 400_000);
  await user.write("2000");
  await user.click("radio", "Step");
  assert.match(await user.text(".problem"), /too long to step through/);
});

scenario("Run again runs what is in the editor", async (user) => {
  await user.open(link({ command: "nf", language: "described", description: counter, terms: "count(0)" }));
  await user.paste("count(1)");
  await user.click("button", "Stop");
  // The button is still there until the new text has its result.
  const again = await user.page.getByRole("button", { name: "Run again" }).elementHandle();
  await user.write("count(-1)");
  await again?.evaluate((button: HTMLElement) => button.click());
  await user.settled();
  assert.equal(await user.text(".answer .term"), "count(0)");
});

scenario("thousands of large results do not fill the tab's memory", async (user) => {
  const shown = async (): Promise<[number, string]> => [(await user.texts(".result")).length, await user.text(".aside")];
  await user.open(link({ command: "nf", terms: "5 6\n".repeat(3000) }));
  assert.deepEqual(await shown(), [7, "The page has no room for 2,993 more results."]);
  assert.deepEqual(await user.texts(".problem"), []);
  await user.write("5 6; ".repeat(300));
  assert.match(await user.text(".problem"), /^No result: output limit of 3.4K reached/);

  // A long result among short ones takes the place of none, and the input is never cut within a term.
  await user.write(`5 6\n${"a\n".repeat(98)}f\n  b; c\nd`);
  assert.deepEqual(await shown(), [100, "The page has no room for 2 more results."]);
  assert.equal((await user.texts(".answer .term")).at(-1), "f b");
  assert.deepEqual(await user.texts(".problem"), []);

  await user.choose("Write as", "Co-de-Bruijn");
  await user.write("λx. x\n100000\nb");
  assert.deepEqual(await shown(), [3, ""]);
  assert.deepEqual(await user.texts(".answer .term"), ["λ1 *", "b |- [1] *"]);
  assert.match(await user.text(".problem"), /output limit of 256K reached$/);
});
