// JavaScript's values as the engine takes them, and its replies as JavaScript's values.
import type { Bytes, Reply } from "./engine.js";
import type { Diagnostic, Result, ResultRecord } from "./results.js";

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Types do not bind a caller in plain JavaScript, so these check. */
export function checkText(text: unknown): string {
  if (typeof text !== "string") throw new TypeError(`expected a string, not ${kindOf(text)}`);
  return text;
}

export function checkInputs(inputs: unknown): Bytes[] {
  if (!Array.isArray(inputs)) throw new TypeError(`expected an array of inputs, not ${kindOf(inputs)}`);
  return Array.from(inputs, (input) => (kindOf(input) === "Uint8Array" ? (input as Uint8Array) : checkText(input)));
}

/** JSON would write NaN as null, a Map as {}, and a function as nothing, and so change the call in silence. */
function plainValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  const kind = kindOf(value);
  if (["Null", "Undefined", "Boolean", "Number", "String", "Array", "Object"].includes(kind)) return value;
  throw new TypeError(`an option cannot be a ${kind}`);
}

/**
 * `json` is for the calls that choose it themselves. A session keeps a command ready for each text of
 * options, so the keys are sorted.
 */
export function encodeOptions(options: object, json?: boolean): string {
  if (kindOf(options) !== "Object") throw new TypeError(`expected an object of options, not ${kindOf(options)}`);
  const entries = Object.entries(options).map(([name, value]): [string, unknown] => [
    name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    value,
  ]);
  if (json !== undefined) {
    if ("json" in options) throw new TypeError("only run() takes the option 'json'");
    entries.push(["json", json]);
  }
  entries.sort(([one], [other]) => (one < other ? -1 : 1));
  return JSON.stringify(Object.fromEntries(entries), plainValue);
}

function decodeDiagnostic(json: string): Diagnostic {
  const { end_line, end_column, ...rest } = JSON.parse(json) as Diagnostic & Record<string, number>;
  return { ...rest, endLine: end_line ?? rest.endLine, endColumn: end_column ?? rest.endColumn };
}

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let end = 0;
  for (const piece of pieces) {
    whole.set(piece, end);
    end += piece.length;
  }
  return whole;
}

export function asBytes({ status, bytes, diagnostics }: Reply): Result<Uint8Array> {
  return { status, records: [], output: joined(bytes), diagnostics: diagnostics.map(decodeDiagnostic) };
}

export function asText({ status, results, diagnostics }: Reply): Result {
  return { status, records: [], output: results.join(""), diagnostics: diagnostics.map(decodeDiagnostic) };
}

export function asRecords({ status, results, diagnostics }: Reply): Result {
  const records = results.map((json) => JSON.parse(json) as ResultRecord);
  return { status, records, output: "", diagnostics: diagnostics.map(decodeDiagnostic) };
}
