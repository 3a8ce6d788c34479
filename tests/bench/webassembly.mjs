// node webassembly.mjs LOG COMMAND OPTIONS has the npm package run the command twice on standard input.
// It prints the output once, and adds a line to LOG with the seconds that each call took.
import { appendFileSync, readFileSync } from "node:fs";
import { run } from "../../build-web/package/index.js";

const [log, command, json] = process.argv.slice(2);
const options = { ...JSON.parse(json), json: false };
if (options.syntax) options.syntax = readFileSync(options.syntax, "utf8");
const input = readFileSync(0);

function timedCall() {
  const started = performance.now();
  return { ...run(command, [input], options), seconds: (performance.now() - started) / 1000 };
}

const [first, second] = [timedCall(), timedCall()];
appendFileSync(log, `${first.seconds} ${second.seconds}\n`);
process.stdout.write(first.output.replaceAll("<-e>", "<stdin>"));
process.exitCode = first.output === second.output ? first.status : 4;
