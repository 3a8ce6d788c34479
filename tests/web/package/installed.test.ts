// The tarball, as its users meet it: installed outside the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { outputOf, textOf } from "./harness";

const version = /project\(codb VERSION (\S+)/.exec(textOf("CMakeLists.txt"))?.[1] ?? "";
const folder = mkdtempSync(join(tmpdir(), "codb-"));
const installed = join(folder, "node_modules/codb");
const mainJob = `import { nf } from "codb"; console.log(nf("mul 6 7", { prelude: true, fold: true }));`;

before(() => {
  writeFileSync(join(folder, "package.json"), `{"type": "module"}`);
  const tarball = resolve(`build-web/codb-${version}.tgz`);
  execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", tarball], { cwd: folder });
});

after(() => {
  rmSync(folder, { recursive: true });
});

test("it runs the main job, and has the project's version", () => {
  assert.equal(outputOf(mainJob, folder), "42\n");
  assert.equal(outputOf(`import { version } from "codb"; console.log(version);`, folder), `${version}\n`);
});

test("it runs in a worker", () => {
  writeFileSync(join(folder, "worker.js"), mainJob);
  writeFileSync(join(folder, "parent.js"), `import { Worker } from "node:worker_threads"; new Worker("./worker.js");`);
  assert.equal(execFileSync(process.execPath, ["parent.js"], { cwd: folder }).toString(), "42\n");
});

test("the examples of the manual and the README print what their comments say", () => {
  const pages = textOf("docs/library.md") + textOf(join(installed, "README.md"));
  const examples = [...pages.matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1] ?? "");
  assert(examples.length >= 3);
  for (const example of examples) {
    const said = [...example.matchAll(/; \/\/ (.*\n)/g)].map((match) => match[1]);
    assert.equal(outputOf(example, folder), said.join(""));
  }
});

test("a bundle for browsers needs nothing of Node's, and finds the module beside itself", () => {
  const outfile = join(folder, "site/main.js");
  const stdin = { contents: mainJob, resolveDir: folder };
  const { warnings } = buildSync({ stdin, outfile, bundle: true, minify: true, format: "esm", platform: "browser" });
  assert.deepEqual(warnings, []);
  copyFileSync(join(installed, "codb.wasm"), join(folder, "site/codb.wasm"));
  assert.equal(execFileSync(process.execPath, [outfile]).toString(), "42\n");
});

test("its types accept a right call and refuse a wrong one", () => {
  writeFileSync(
    join(folder, "typed.ts"),
    `import * as codb from "codb";
     const image: string | undefined = new codb.Session({ maxSteps: 10 }).unify("?m == a").images?.["?m"];
     const bytes: Uint8Array = codb.run("execute", ["λx. x", "a"]).output;
     // @ts-expect-error
     codb.nf("x", { maxStep: 10 });`,
  );
  const tsc = resolve("app/web/node_modules/.bin/tsc");
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "--lib", "es2022"];
  const { status, stdout } = spawnSync(tsc, [...flags, "typed.ts"], { cwd: folder, encoding: "utf8" });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "" });
});

test("it has the notices of what is compiled in, and stays small", () => {
  const notices = textOf(join(installed, "NOTICES"));
  for (const name of ["PEGTL", "nlohmann/json", "xxHash", "utf8proc", "emscripten", "musl", "llvm-project"]) {
    assert.match(notices, new RegExp(`^======== .*${name}`, "m"));
  }
  assert.doesNotMatch(notices, /was not found/);
  assert(gzipSync(readFileSync(join(installed, "codb.wasm"))).length < 1_500_000);
});
