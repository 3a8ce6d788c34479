// The package gives what the command gives, on the transcripts of tests/cases.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import * as codb from "codb";

interface Call {
  origin: string;
  command: string;
  options: codb.RunOptions;
  inputs: string[];
  status: number;
  records: codb.ResultRecord[];
  messages: string;
}

const summary = /^codb: \d+ (assertion|pair).*\n/gm;

test("calls give the records, statuses and messages of the command", () => {
  const lines = execFileSync("python3", ["-B", "tests/cli/transcript_calls.py"], { maxBuffer: 2 ** 28 }).toString();
  const calls = lines.trimEnd().split("\n").map((line) => JSON.parse(line) as Call);
  assert(calls.length > 800);
  for (const { origin, command, inputs, options, ...expected } of calls) {
    const { status, records, diagnostics } = codb.run(command, inputs, options);
    assert.deepEqual({ origin, status, records }, { origin, status: expected.status, records: expected.records });
    if (options.stats) continue; // they have times
    const messages = expected.messages
      .replace(summary, "")
      .replaceAll("No such file or directory", "it is not among the given files");
    assert.deepEqual({ origin, messages: diagnostics.map(({ text }) => text).join("") }, { origin, messages });
  }
});
