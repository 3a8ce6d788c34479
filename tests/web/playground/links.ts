import assert from "node:assert/strict";
import { link, type Playground, scenario } from "./harness";

/** Opens a link in the page that is already there, as pasting it in the address bar does. */
async function follow(user: Playground, fragment: string): Promise<string> {
  await user.page.evaluate((hash) => {
    document.querySelector("#notice")?.replaceChildren();
    location.hash = hash;
  }, fragment);
  await user.page.locator(".notice").waitFor();
  await user.settled();
  return user.text(".notice p");
}

scenario(
  "a shared link holds the whole state",
  async (user) => {
    await user.open();
    await user.write("twice = λf x. f (f x) -- ✓ 𝑥\ntwice (λy. g y)");
    await user.click("checkbox", "η-reduction");
    await user.click("button", /^η \(λy\. g y\)/);
    const before = await user.text("main");
    await user.click("button", "Share");
    const shared = await user.page.getByLabel("Link").inputValue();
    assert.equal(await user.page.evaluate(() => navigator.clipboard.readText()), shared);

    await user.page.evaluate(() => [localStorage, sessionStorage].forEach((store) => store.clear()));
    await user.open(new URL(shared).hash);
    assert.equal(await user.text("main"), before);
    assert.equal(await user.text(".current"), "(λf x. f (f x)) g");
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

scenario("a link of the first version still opens", async (user) => {
  await user.open(
    "#v1=eJw9jr2Kw0AQg1_FqLqDKXLtvEG4Ig8QUky8sjHsj5mdhYRw7364SDohfUh6IeilQ_E7Paav8_T8hiCxz77tsbUKBQTZ6jpsJRTZyj0ZBHMrxWqCogd3CBZvBYpqhQmCaFAkLjZyQNDDLbg-obARDYJ9m2P40RlOHoYzj0Ro-KAgM4LeoYvlTgHDPnppOb25Y_dS-cmOOx16vf7I6Xb7-wdy4kpN",
  );
  assert.deepEqual(await user.texts(".reduction .term"), ["K x (I y)", "K x y", "(λy. x) y"]);
});

scenario("what was typed survives a reload, an example and links", async (user) => {
  await user.open(link({ command: "nf", terms: "first" }));
  await user.write("(λx. x) mine");
  await user.reload();
  assert.equal(await user.terms(), "(λx. x) mine");
  assert.equal(await user.text(".answer .term"), "mine");

  await user.choose("Example", "Booleans");
  await user.click("button", "Bring it back");
  assert.equal(await user.terms(), "(λx. x) mine");

  assert.match(await follow(user, link({ terms: "theirs" })), /is kept/);
  assert.equal(await user.terms(), "theirs");
  await user.open(link({ terms: "another" }));
  await user.choose("Example", "(λx. x) mine");
  assert.equal(await user.text(".answer .term"), "mine");
});

scenario("a damaged or odd link gets a message, and changes nothing", async (user) => {
  const good = link({ terms: "(λx. x) y", steps: [[0, 99, 0], [7]], addedLater: 1 });
  await user.open(good.slice(0, -8));
  assert.match(await user.text(".notice p"), /could not be read/);
  assert.equal((await user.texts(".redex")).length, 2);
  await user.write("mine");
  const odd = [null, [], { terms: 7 }, { command: "constructor" }, { steps: [[-1]] }, { terms: "x".repeat(5_000_000) }];
  for (const fragment of ["#top", "#v1=", "#v1=%%%", "#v1=AAAA", ...odd.map(link)]) {
    assert.match(await follow(user, fragment), /could not be read/, fragment);
  }
  assert.match(await follow(user, good.replace("v1", "v2")), /later release/);
  assert.equal(await user.terms(), "mine");
  await follow(user, `${good}).`);
  assert.equal(await user.text(".current"), "y");
});

scenario("markup stays text, in every view", async (user) => {
  const markup = "</text><img src=x onerror=alert(1)>&amp;";
  const description = "sort t = s(string) | f(t)\nrule r: f(x) ~> x\njudgement j(t)\ninfer i: j(_)";
  const term = `f(s("${markup}"))`;
  const check = async (selector: string, text = markup): Promise<void> => {
    assert((await user.text(selector)).includes(text), `${selector}: ${await user.text(selector)}`);
    assert.equal(await user.page.locator("[onerror], [src=x]").count(), 0);
  };
  await user.open(link({ language: "described", description, terms: term }));
  await check(".current");
  await check(".choice");
  await user.click("radio", "Normalise");
  await check(".answer");
  await user.click("radio", "Draw");
  for (const picture of ["Syntax tree", "Graph of reductions", "Co-de-Bruijn graph"]) {
    await user.choose("Picture", picture);
    await check(".picture", "</text><img src");
  }
  await user.write(`j(${term})\nimport "${markup}"`);
  await user.click("radio", "Derive");
  await check(".conclusion");
  await check(".problem");
  await user.choose("Example", "Booleans");
  await check("#examples", "</text><img src");
});

scenario("it works in a browser that refuses storage", async (user) => {
  await user.page.addInitScript(() => {
    for (const store of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, store, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  });
  await user.open();
  await user.write("(λx. x) y");
  assert.equal(await user.text(".current"), "(λx. x) y");
  assert.match(await user.text(".notice p"), /not keeping what you type/);
});
