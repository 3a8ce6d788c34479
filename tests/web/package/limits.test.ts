// Whatever a term asks for, it gets codb's own message, and the next call works.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as codb from "codb";
import { errorOf, outputOf } from "./harness";

/** The full binary tree of that height, which is small as a graph. */
const tree = (height: number): string => `${String(height)} (λt. n t t) l`;

function assertNoAnswer(code: string, message: RegExp, term: string, options: codb.Options = {}): void {
  const session = new codb.Session({ prelude: true, fold: true });
  session.define("square n = mul n n");
  const error = errorOf(() => session.nf(term, { prelude: null, fold: null, ...options }));
  assert(error instanceof codb.NoAnswer);
  assert.equal(error.code, code);
  assert.match(error.message, message);
  assert.equal(session.nf("square 7"), "49");
  session.close();
}

test("a loop, and limits on steps, time, memory and output", () => {
  assertNoAnswer("loops", /loops/, "(λx. x x) (λx. x x)");
  assertNoAnswer("step-limit", /of 1000 /, "3 3 3 3", { maxSteps: 1000 });
  assertNoAnswer("time-limit", /0.05 s/, "9 9 9 (λx. x) a", { strategy: "normal", timeout: 0.05 });
  assertNoAnswer("memory-limit", /of 20M /, "9 9 9", { maxMemory: "20M" });
  assertNoAnswer("output-limit", /of 256M /, tree(40));
});

test("the default limit on memory is 1G, and comes before WebAssembly's", () => {
  assertNoAnswer("memory-limit", /limit of 1G reached/, "9 9 9", { strategy: "hereditary" });
});

test("limits of 2^32 and more do not wrap around", () => {
  for (const size of ["4G", 2 ** 32 + 1, "16T"]) {
    const options = { maxMemory: size, maxOutput: size, maxSteps: 2 ** 32 + 1, strategy: "normal" } as const;
    assert.equal(codb.nf("2 2 f x", options), "f (f (f (f x)))");
    assert.equal(codb.nf("2 2 f x", { ...options, to: "sexp" }).length > 10, true);
  }
  assert.equal(codb.info(codb.nf(tree(3))).tree_size, 29);
  assert.equal(codb.run("nf", [tree(40)], { to: "codb" }).records[0]?.status, "ok");
});

test("a text that 32 bits cannot address is refused", () => {
  const long = `6 10 ${"f".repeat(5000)} x`;
  assertNoAnswer("memory-limit", /the system refused more memory/, long, { maxMemory: 0, maxOutput: 0 });
});

test("a term a million deep is read, reduced, compared and written", () => {
  const depth = 1_000_000;
  const numeral = `\\a b. ${"a (".repeat(depth - 1)}a b${")".repeat(depth - 1)}`;
  assert(codb.nf(`(λn f. n f) (${numeral})`) === numeral);
  assert(codb.equal(numeral, "6 10"));
  assert.equal(codb.convert(`${"λx. ".repeat(depth)}x`, { to: "blc" }).length, 2 * depth + 2);
});

test("what the readers recurse on fits the stack, up to its limit", () => {
  const codeOf = (...call: [string, string[], codb.Options]): string => codb.run(...call).diagnostics[0]?.code ?? "ok";
  const kind = (depth: number): string => `sort tm = z | c(${"[".repeat(depth)}tm${"]tm".repeat(depth)})`;
  assert.deepEqual([490, 100_000].map((depth) => codeOf("nf", ["z"], { syntax: kind(depth) })), ["ok", "size-limit"]);

  const syntax = `sort t = z   judgement j(t)   notation j(a) = "$a ok"   infer j: j(z)`;
  const goal = (depth: number): string => `${"(z ok and ".repeat(depth)}z ok${")".repeat(depth)}`;
  assert.deepEqual([490, 600].map((depth) => codeOf("derive", [goal(depth)], { syntax })), ["ok", "size-limit"]);

  const files = Object.fromEntries(Array.from({ length: 150 }, (_, at) => [`${at}.lam`, `import "${at + 1}.lam"`]));
  assert.match(codb.run("nf", [`import "0.lam"`], { files }).diagnostics[0]?.message ?? "", /import depth limit/);
});

test("an exception in the callback ends only that call", (t) => {
  const session = new codb.Session();
  session.define("id = λx. x");
  t.mock.method(TextDecoder.prototype, "decode", () => {
    throw new RangeError("no room");
  });
  const { status, diagnostics } = session.run("nf", ["id a"]);
  t.mock.restoreAll();
  assert.deepEqual([status, diagnostics[0]?.code], [3, "engine-failed"]);
  assert.match(diagnostics[0]?.message ?? "", /no room/);
  assert.equal(session.nf("id a"), "a");
});

test("after the stack has run out inside the engine, sessions go on", () => {
  const session = new codb.Session();
  session.define("id = λx. x");
  const codes = new Set<string | undefined>();
  // The call is tried at the very end of the stack, and then with more and more room.
  const atEachDepth = (): boolean => {
    try {
      if (atEachDepth()) return true;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    const { status, diagnostics } = session.run("nf", ["id a"]);
    codes.add(diagnostics[0]?.code);
    return status === 0;
  };
  assert(atEachDepth());
  assert(codes.has("engine-failed"));
  assert.equal(session.nf("id a"), "a");
});

test("memory stays flat over many calls and forgotten sessions, and a large call's is given back", () => {
  const program = `
    let memory;
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (...given) {
      const instance = new Instance(...given);
      ({ memory } = instance.exports);
      return instance;
    };
    const codb = await import("codb");
    const { setTimeout } = await import("node:timers/promises");
    async function round() {
      for (let at = 0; at < 20; at++) new codb.Session({ prelude: true }).nf("id a");
      for (let at = 0; at < 500; at++) codb.run("nf", [at % 10 ? "2 2" : "("], { maxSteps: 100 + (at % 20) });
      gc();
      await setTimeout(20);
      return memory.buffer.byteLength;
    }
    await round();
    const sizes = [await round()];
    for (let at = 0; at < 8; at++) await round();
    sizes.push(await round());
    codb.nf("25 (λt. n t t) l");
    codb.nf("a");
    console.log(JSON.stringify([...sizes, memory.buffer.byteLength]));`;
  const [early, late, afterLarge] = JSON.parse(outputOf(program, "build-web", ["--expose-gc"])) as [number, number, number];
  assert.equal(late, early);
  assert(afterLarge <= early);
});
