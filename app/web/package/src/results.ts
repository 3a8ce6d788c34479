// What a call gives and throws.

/** The command's exit statuses. */
export const status = { ok: 0, no: 1, badInput: 2, noAnswer: 3 } as const;

/** An error, a warning or a note. Lines and columns count code points from 1, and line 0 means no place. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  /** Such as "unexpected-token". Unlike the wording, it stays the same in later releases. */
  code: string;
  message: string;
  /** The message without its advice about flags. */
  brief: string;
  source: string;
  line: number;
  column: number;
  endLine: number;
  /** Just past the range. */
  endColumn: number;
  /** All that the command prints for it. */
  text: string;
}

/** The commonest fields of a record. docs/json.md has them all, under the same names. */
export interface Fields {
  source?: string;
  line?: number;
  status?: "ok" | "error" | "limit" | "loops";
  form?: string;
  /** Why there is no result. */
  message?: string;
  equal?: boolean;
  answer?: "yes" | "no" | "undecided" | "maybe";
  verdict?: "ok" | "failed" | "undecided";
  /** The term for each unknown, from `unify` and `derive` if they hold and from `falsify` if not. */
  images?: Record<string, string>;
  [field: string]: unknown;
}

/** One result, as `--json` writes it. */
export interface ResultRecord extends Fields {
  version: number;
  source: string;
  line: number;
  status: "ok" | "error" | "limit" | "loops";
  /** Null past `maxOutput`. */
  text?: string | null;
  holds?: boolean;
}

/** All that a command gave. */
export interface Result<Output = string> {
  /** The command's exit status. */
  status: number;
  /** With `json: false` there are none. */
  records: ResultRecord[];
  /** With `json: false`, what the command prints. From `execute` it is bytes. */
  output: Output;
  diagnostics: Diagnostic[];
}

/**
 * The records of a command. It has a record's fields too, as in `derive(goal).images`. Of several records they
 * are those of the first that says no, or else of the first. So `equal` never says yes where another record says no.
 */
export interface Answer extends Fields {
  records: ResultRecord[];
  /** Whether something was asked, and every answer is yes. */
  holds: boolean;
  /** The records' texts, a line each. */
  text: string;
  /** Where one answer is no, these include any limit that left another question open. */
  warnings: Diagnostic[];
}

type AnyResult = Result<string | Uint8Array>;

function isUndecided(record: ResultRecord): boolean {
  const answer = record.answer ?? record.verdict;
  return record.status !== "ok" || answer === "undecided" || answer === "maybe";
}

function saysNo(record: ResultRecord): boolean {
  return (record.holds ?? record.equal) === false && !isUndecided(record);
}

function textOf(record: ResultRecord): string {
  return record.text ?? `-- no result: ${record.message ?? "it is too long"}`;
}

export function answerOf({ records, diagnostics, status: ending }: Result): Answer {
  return {
    ...(records.find(saysNo) ?? records[0]),
    records,
    holds: ending === status.ok && records.length > 0,
    text: records.map(textOf).join("\n"),
    warnings: diagnostics.filter(({ severity }) => severity !== "note"),
  };
}

/**
 * Bad input, or a bad option. It is also the base of NoAnswer. Its message, code and place are those of the first
 * such fault. The other terms of the call still ran: `records`, `output` and `diagnostics` are as in a Result.
 */
export class CodbError extends Error {
  override name = "CodbError";
  readonly code: string;
  readonly source: string;
  readonly line: number;
  readonly column: number;
  readonly records: ResultRecord[];
  readonly output: string | Uint8Array;
  readonly diagnostics: Diagnostic[];

  constructor(fault: Diagnostic, result: AnyResult) {
    super(fault.message);
    this.code = fault.code;
    this.source = fault.source;
    this.line = fault.line;
    this.column = fault.column;
    this.records = result.records;
    this.output = result.output;
    this.diagnostics = result.diagnostics;
  }
}

/** A limit was reached, a term loops, or the question is undecided. `code` says which. */
export class NoAnswer extends CodbError {
  override name = "NoAnswer";
}

/** For an error of which the engine gives no diagnostic. */
export function ownFault(code: string, message: string, source = "codb", line = 0): Diagnostic {
  const place = { source, line, column: 0, endLine: line, endColumn: 0 };
  return { severity: "error", code, message, brief: message, ...place, text: `${source}: error: ${message}\n` };
}

function leavesNoAnswer({ code }: Diagnostic): boolean {
  return code.endsWith("-limit") || code === "loops" || code === "stored-undecided";
}

/** For a status above `no`. */
export function errorFor(result: AnyResult): CodbError {
  const faults = result.diagnostics.filter(({ severity }) => severity === "error");
  if (result.status === status.badInput) {
    const fault = faults.find((one) => !leavesNoAnswer(one)) ?? faults[0];
    return new CodbError(fault ?? ownFault("bad-input", "the input has an error"), result);
  }
  const open = result.records.find(isUndecided);
  const undecided = ownFault("undecided", open ? textOf(open) : "there is no answer", open?.source, open?.line);
  return new NoAnswer(faults[0] ?? undecided, result);
}
