// One call of codb, with the options that a state stands for.
import * as codb from "codb";
import type { State } from "../state/state";
import { shortened } from "../text";
import { limits } from "./limits";
import type { Place, Problem, ProofRow } from "./outcome";

export type Options = codb.Options;

/** The fields of docs/json.md that the page uses. */
export interface Fields {
  line: number;
  status: "ok" | "error" | "limit" | "loops";
  text?: string | null;
  message?: string;
  step?: number;
  rule?: string | null;
  marked?: string | null;
  condition_of?: string;
  steps?: { rule: string; start: number; end: number; text: string }[];
  complete?: boolean;
  support?: string[];
  holds?: boolean;
  answer?: string;
  images?: Record<string, string>;
  name?: string;
  verdict?: string;
  reason?: string;
  proof?: ProofRow[];
  partial_proof?: ProofRow[];
}

/** A record, and the diagnostic that says why it has no result, if it has none. */
export type Item = Fields & { problem?: Problem; isTooLong?: boolean };

export interface Called {
  items: Item[];
  /** Those that belong to no item. */
  problems: Problem[];
  /** How many further terms the command was not given. */
  omitted?: number;
}

function optionsOf(state: State): Options {
  const syntax = state.language === "described" ? state.description : undefined;
  const common = { syntax, timeout: limits.seconds, maxMemory: limits.memory };
  if (state.command === "confluence") return common;
  // A setting at its default is left out, since not every command has it.
  return {
    ...common,
    maxOutput: limits.resultBytes,
    unicode: true,
    keepNames: true,
    prelude: state.prelude || undefined,
    letters: state.letters || undefined,
    eta: state.eta || undefined,
    fold: state.fold || undefined,
    base: state.fromOne ? 1 : undefined,
    from: state.from === "named" ? undefined : state.from,
    to: state.to === "default" ? undefined : state.to,
    strategy: state.strategy === "auto" ? undefined : state.strategy,
  };
}

function placeOf({ source, line, column, endLine, endColumn }: codb.Diagnostic): Place | undefined {
  const editor = source === "<syntax>" ? "description" : source === "<-e>" ? "terms" : undefined;
  return editor && line > 0 ? { editor, line, column, endLine, endColumn } : undefined;
}

function problemOf(diagnostic: codb.Diagnostic): Problem {
  const isLimit = diagnostic.code === "loops" || diagnostic.code.endsWith("-limit");
  return {
    kind: diagnostic.severity !== "error" ? "warning" : isLimit ? "limit" : "error",
    text: shortened(diagnostic.brief, 1000),
    advice: diagnostic.message.slice(-1000),
    place: placeOf(diagnostic),
  };
}

export function limit(text: string): Problem {
  return { kind: "limit", text, advice: "" };
}

/** `alike` has the diagnostics with the record's message, the last first. Those above it are about definitions. */
function claim(alike: codb.Diagnostic[], record: Fields): codb.Diagnostic | undefined {
  for (;;) {
    const diagnostic = alike.pop();
    if (diagnostic?.source !== "<-e>" || diagnostic.line >= record.line || alike.length === 0) return diagnostic;
  }
}

export function call(command: string, state: State, inputs: string[], more: Options = {}): Called {
  // A table of nodes takes a hundred times the memory of its text.
  const nodes = ["nf", "convert", "trace"].includes(command) ? false : undefined;
  const { records, diagnostics } = codb.run(command, inputs, { ...optionsOf(state), nodes, ...more });
  // Records and diagnostics both come in the order of the input, and share only their message.
  const byMessage = new Map<string | undefined, codb.Diagnostic[]>();
  for (const diagnostic of [...diagnostics].reverse()) {
    const alike = byMessage.get(diagnostic.message) ?? [];
    alike.push(diagnostic);
    byMessage.set(diagnostic.message, alike);
  }
  const unclaimed = new Set(diagnostics);
  const items = (records as unknown as Fields[]).map((record): Item => {
    if (record.status === "ok") return record;
    const diagnostic = claim(byMessage.get(record.message) ?? [], record);
    if (diagnostic !== undefined) unclaimed.delete(diagnostic);
    const text = shortened(record.message ?? "there is no result", 1000);
    const plain: Problem = { kind: record.status === "error" ? "error" : "limit", text, advice: "" };
    const isTooLong = record.status === "limit" && record.message?.includes("--max-output");
    return { ...record, problem: diagnostic ? problemOf(diagnostic) : plain, isTooLong };
  });
  return { items, problems: [...unclaimed].slice(0, limits.problems).map(problemOf) };
}

/** A small record for each term of the text, as `state` reads it. Equal terms have equal texts. */
export function hashesOf(text: string, state: State): Item[] {
  const fromOne = state.fromOne && (state.from === "index" || state.from === "level");
  return call("convert", { ...state, eta: false, fold: false, strategy: "auto", fromOne }, [text], { to: "hash" }).items;
}
