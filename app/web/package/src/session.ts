import { Connection } from "./connection.js";
import type { Options, RunOptions, SessionOptions } from "./options.js";
import { type Answer, answerOf, CodbError, errorFor, ownFault, type Result, status } from "./results.js";
import { asBytes, asRecords, asText, checkInputs, checkText, encodeOptions } from "./wire.js";

const forgotten = new FinalizationRegistry<Connection>((connection) => {
  connection.close();
});

function ifGiven(text: string | undefined): string[] {
  return text === undefined ? [] : [text];
}

/**
 * A description, definitions, options and limits, for many calls. Each call uses those of the options that its
 * command has, under any of its own. A call that throws nothing passes its diagnostics to `console.warn`.
 */
export class Session {
  #connection: Connection | undefined;
  /** A description's warnings come again with each call, but once is enough. */
  readonly #saidAtOpening = new Set<string>();

  constructor(options: SessionOptions = {}) {
    const connection = new Connection(encodeOptions(options, true));
    for (const { text } of this.#accept(asText(connection.open())).diagnostics) this.#saidAtOpening.add(text);
    this.#connection = connection;
    forgotten.register(this, connection, this);
  }

  /** Adds definitions, such as `id = \x. x`, for all later calls. If it throws, it adds none. */
  define(text: string): void {
    this.#accept(asText(this.#open().define(checkText(text))));
  }

  /** Frees the session now, and not when it is collected. Later calls throw. */
  close(): void {
    forgotten.unregister(this);
    this.#connection?.close();
    this.#connection = undefined;
  }

  /** Gives the normal form of each term of the text, a line each. */
  nf(text: string, options: Options = {}): string {
    return this.#print("nf", [text], options);
  }

  /** Writes each term in the form `to`, with no reduction. With `description: true` the text is undefined. */
  convert(text: string | undefined, options: Options = {}): string {
    return this.#print("convert", options.description ? ifGiven(text) : [checkText(text)], options);
  }

  /** Substitutes for free variables, all at once, as in `subst("x y", { set: ["x := y", "y := x"] })`. */
  subst(text: string, options: Options): string {
    return this.#print("subst", [text], options);
  }

  /** Draws a term's co-de-Bruijn graph, its `tree` or all its `steps`, in Graphviz's language. */
  draw(text: string, options: Options = {}): string {
    return this.#print("draw", [text], options);
  }

  /**
   * Applies a closed lambda term to a list of bytes, by Tromp's convention, and gives the bytes of its result.
   * All the output is kept until the program ends, so give an endless one `maxOutput` or `timeout`.
   */
  execute(program: string, input: string | Uint8Array = "", options: Options = {}): Uint8Array {
    const reply = this.#open().run("execute", encodeOptions(options, false), checkInputs([program, input]));
    return this.#accept(asBytes(reply)).output;
  }

  /**
   * Whether two terms are equal, by default up to beta. Texts of several terms are compared pair by pair. Either
   * answer is proved. It throws NoAnswer if that cannot be done, and CodbError if neither text has a term.
   */
  equal(a: string, b: string, options: Options = {}): boolean {
    const result = this.#ask("diff", [a, b], options);
    if (result.records.length > 0) return result.status === status.ok;
    throw new CodbError(ownFault("nothing-to-answer", "there are no terms to compare"), result);
  }

  /** Pairs the terms of two texts and compares them. A difference has its `path`, `left` and `right`. */
  diff(a: string, b: string, options: Options = {}): Answer {
    return answerOf(this.#ask("diff", [a, b], options));
  }

  /** Judges the assertions `a == b` and `a != b`, and chains such as `a -> b ->> c`. */
  check(text: string, options: Options = {}): Answer {
    return answerOf(this.#ask("check", [text], options));
  }

  /** Gives a record for each term of a reduction, with the `rule` of the step from it. */
  trace(text: string, options: Options = {}): Answer {
    return answerOf(this.#ask("trace", [text], options));
  }

  /** Gives a term's size, depth, free variables and use of variables. */
  info(text: string, options: Options = {}): Answer {
    return answerOf(this.#ask("info", [text], options));
  }

  /** Gives a lambda term's principal simple type as the `text`. The answer holds if it has one. */
  type(text: string, options: Options = {}): Answer {
    return answerOf(this.#ask("type", [text], options));
  }

  /** Solves equations such as `?m[x] == f x`. If they can be solved, `images` has a term for each unknown. */
  unify(text: string, options: Options = {}): Answer {
    return answerOf(this.#ask("unify", [text], options));
  }

  /** Derives a goal by the inference rules of `syntax`. If it holds, `images` has a term for each unknown. */
  derive(goal: string, options: Options = {}): Answer {
    return answerOf(this.#ask("derive", [goal], options));
  }

  /** Whether the rules of a description, by default `syntax`, are confluent. A maybe throws NoAnswer. */
  confluence(description?: string, options: Options = {}): Answer {
    return answerOf(this.#ask("confluence", ifGiven(description), options));
  }

  /** Gives random terms, or random answers to a goal, a record each. One `seed` always gives the same. */
  generate(goal?: string, options: Options = {}): Answer {
    return answerOf(this.#ask("generate", ifGiven(goal), options));
  }

  /**
   * Looks for a counterexample to each property of a description, by default `syntax`. The answer holds if none is
   * found, which is no proof. Otherwise `name` and `images` give the first.
   */
  falsify(description?: string, options: Options = {}): Answer {
    return answerOf(this.#ask("falsify", ifGiven(description), options));
  }

  /** Runs any command, and gives all that it said. No fault in a text or an option throws or warns. */
  run(command: "execute", inputs?: readonly (string | Uint8Array)[], options?: RunOptions): Result<Uint8Array>;
  run(command: string, inputs?: readonly (string | Uint8Array)[], options?: RunOptions): Result;
  run(command: string, inputs: readonly (string | Uint8Array)[] = [], options: RunOptions = {}): Result<unknown> {
    const reply = this.#open().run(checkText(command), encodeOptions(options), checkInputs(inputs));
    if (command === "execute") return asBytes(reply);
    return options.json === false ? asText(reply) : asRecords(reply);
  }

  #open(): Connection {
    if (!this.#connection) throw new TypeError("the session is closed");
    return this.#connection;
  }

  #print(command: string, texts: string[], options: Options): string {
    const reply = this.#open().run(command, encodeOptions(options, false), texts.map(checkText));
    const { output } = this.#accept(asText(reply));
    return output.endsWith("\n") ? output.slice(0, -1) : output;
  }

  #ask(command: string, texts: string[], options: Options): Result {
    return this.#accept(asRecords(this.#open().run(command, encodeOptions(options, true), texts.map(checkText))));
  }

  /** Throws if there is no answer, and otherwise warns. */
  #accept<Output extends string | Uint8Array>(result: Result<Output>): Result<Output> {
    if (result.status > status.no) throw errorFor(result);
    for (const { text } of result.diagnostics) if (!this.#saidAtOpening.has(text)) console.warn(text.trimEnd());
    return result;
  }
}
