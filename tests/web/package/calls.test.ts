// Each function, sessions, options, errors and warnings.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import * as codb from "codb";
import { errorOf, textOf } from "./harness";

const stlc = textOf("samples/judgements/stlc.syn");
const omega = "(λx. x x) (λx. x x)";

test("nf, convert, subst and draw give what the command prints", () => {
  assert.equal(codb.nf("(λx. x) a\n(λx y. x) b"), "a\n\\a. b");
  assert.equal(codb.convert("λx y. x", { to: "blc" }), "0000110");
  assert.match(codb.convert(undefined, { syntax: stlc, description: true, to: "latex" }), /\\mathsf/);
  assert.equal(codb.subst("x y", { set: ["x := y", "y := x"] }), "y x");
  assert.match(codb.draw("λx. x x", { tree: true }), /^digraph .*\}$/s);
});

test("execute takes and gives any bytes", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  assert.deepEqual(codb.execute("λinput. input", bytes), bytes);
  assert.deepEqual(codb.execute("λinput. input", "λ"), Uint8Array.of(0xce, 0xbb));
  assert.deepEqual(codb.run("execute", ["λinput. input"]).output, new Uint8Array());
});

test("equal is true only of terms that were compared", (t) => {
  t.mock.method(console, "warn", () => undefined);
  assert.equal(codb.equal("λx. f x", "f"), false);
  assert.equal(codb.equal("λx. f x", "f", { upTo: "eta" }), true);
  assert.equal(codb.equal("a; b", "a"), false);
  assert.equal(errorOf(() => codb.equal("", "-- a comment")).code, "nothing-to-answer");
  assert(errorOf(() => codb.equal("3 3 3 3", "2 2 2 2 2", { maxSteps: 100 })) instanceof codb.NoAnswer);
});

test("the other commands give answers", () => {
  assert.deepEqual([codb.diff("f a", "f b").left, codb.diff("f a", "f a").holds], ["a", true]);
  assert.deepEqual(codb.trace("(λx. x) y").records.map(({ rule }) => rule), ["beta", null]);
  assert.equal(codb.info("λx. x x").linear, false);
  assert.deepEqual([codb.type("λx. x").text, codb.type("λx. x x").holds], ["a -> a", false]);
  assert.deepEqual(codb.unify("f ?m == f a").images, { "?m": "a" });
  assert.equal(codb.derive("of(lam(x. x), ?t)", { syntax: stlc }).answer, "yes");
  assert.equal(codb.confluence("sort t = a | b | c   rule ab: a ~> b   rule ac: a ~> c").answer, "no");
  assert.equal(codb.generate(undefined, { count: 7 }).records.length, 7);
  assert.equal(codb.falsify("sort t = z   property small: n < 3 if n > 0").images?.n, "3");
});

test("an answer's fields never say yes where a record says no", (t) => {
  t.mock.method(console, "warn", () => undefined);
  const answer = codb.check("a == a\na == b");
  assert.deepEqual([answer.holds, answer.equal, answer.line, answer.text.split("\n").length], [false, false, 2, 2]);
  assert.equal(codb.info("id = λx. x").holds, false);
});

test("a seed and a hash give what they do in the command", () => {
  const command = (...words: string[]): string => execFileSync(process.env.CODB ?? "build/codb", words).toString();
  const seed = 2n ** 40n + 1n;
  const terms = codb.run("generate", [], { json: false, seed, count: 300, size: 200 }).output;
  assert.equal(terms, command("generate", "--seed", String(seed), "--count", "300", "--size", "200"));
  assert.equal(`${codb.convert(terms, { to: "hash" })}\n`, command("convert", "--to", "hash", "-e", terms));
});

test("names are in normal form C, and columns count code points", () => {
  assert.equal(codb.nf("(λe\u0301. \u00e9) 𝑥"), "𝑥");
  const [fault] = codb.run("nf", ["𝑥 )"]).diagnostics;
  assert.deepEqual([fault?.line, fault?.column, fault?.endLine, fault?.endColumn], [1, 3, 1, 4]);
});

test("bad input throws, with its place and the other results", () => {
  const error = errorOf(() => codb.nf(`${omega}\ny )\nz`));
  assert(error instanceof Error && error instanceof codb.Error && !(error instanceof codb.NoAnswer));
  assert.deepEqual([error.code, error.source, error.line, error.column], ["unexpected-token", "<-e>", 2, 3]);
  assert.deepEqual(error.diagnostics.map(({ code }) => code), ["loops", "unexpected-token"]);
  assert.match(String(error.output), /\nz\n$/);
  assert.equal(errorOf(() => new codb.Session({ syntax: "sort t = (" })).source, "<syntax>");
  assert.equal(codb.run("nf", [Uint8Array.of(0x78, 0xff)]).status, 2);
  const halfCharacter = errorOf(() => codb.equal('c("𝑥\ud800")', 'c("𝑥\ud801")', { syntax: "sort t = c(string)" }));
  assert.deepEqual([halfCharacter.code, halfCharacter.column], ["bad-literal", 3]);
});

test("an undecided question throws NoAnswer", () => {
  const error = errorOf(() => codb.unify("?m[?n] == a"));
  assert(error instanceof codb.NoAnswer);
  assert.deepEqual([error.code, error.records[0]?.answer], ["undecided", "undecided"]);
});

test("a wrong option or argument is never passed over", () => {
  for (const options of [{ maxStep: 1 }, { maxSteps: NaN }, { timeout: Infinity }, { eta: "yes" }, { upTo: "eta" }]) {
    assert.equal(errorOf(() => codb.nf("x", options as codb.Options)).code, "usage");
  }
  assert.equal(codb.run("normalise", ["x"]).diagnostics[0]?.code, "usage");
  for (const options of [{ files: new Map() }, { to: () => "index" }, { json: true }, "index", null]) {
    assert.throws(() => codb.nf("x", options as codb.Options), TypeError);
  }
  assert.throws(() => codb.nf(42 as unknown as string), TypeError);
  assert.throws(() => codb.run("nf", "x" as unknown as string[]), TypeError);
});

test("warnings go to the console, except from run", (t) => {
  const warn = t.mock.method(console, "warn", () => undefined);
  assert.equal(codb.run("nf", ["id = λx. x"]).diagnostics[0]?.code, "nothing-to-answer");
  assert.equal(warn.mock.callCount(), 0);
  assert.equal(codb.nf("id = λx. x"), "");
  assert.match(String(warn.mock.calls[0]?.arguments[0]), /warning: there is no term here/);
  assert.equal(codb.info("id = λx. x").warnings.length, 1);
});

test("a session keeps its options, files and definitions to itself", () => {
  const session = new codb.Session({ to: "index", files: { "myPairs.lam": "first = λx y. x" }, load: "myPairs.lam" });
  session.define("id = λx. x");
  assert.equal(errorOf(() => session.define("other = id\nbad = (")).source, "<definitions>");
  assert.equal(session.nf("first id"), "\\ \\ 0");
  assert.equal(session.nf("id other", { to: null }), "other");
  assert.equal(session.nf("id", { to: undefined }), "\\ 0");
  assert.equal(codb.nf("id"), "id");
  session.close();
  session.close();
  assert.throws(() => session.nf("id"), /the session is closed/);
});
