// The tests run from the root of the repository.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { CodbError } from "codb";

export function textOf(path: string): string {
  return readFileSync(path, "utf8");
}

/** What a module prints, in a process of its own. In build-web/ it finds the package. */
export function outputOf(module: string, folder = "build-web", flags: string[] = []): string {
  return execFileSync(process.execPath, [...flags, "--input-type=module"], { cwd: folder, input: module }).toString();
}

export function errorOf(call: () => unknown): CodbError {
  try {
    call();
  } catch (error) {
    if (error instanceof CodbError) return error;
    throw error;
  }
  assert.fail("nothing was thrown");
}
