// The WebAssembly module, and the functions of codb.h on it.

/** A string is given in UTF-8. */
export type Bytes = string | Uint8Array;

/** What one function of codb.h returned, and what it handed to its callback. */
export interface Reply {
  status: number;
  /** Records, or whole lines of text. */
  results: string[];
  /** The results of `execute`, which need not be text. */
  bytes: Uint8Array[];
  diagnostics: string[];
}

/** Pointers and sizes are 32-bit numbers, which come out of WebAssembly signed. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): number;
  free(block: number): void;
  callback(): number;
  codb_version(): number;
  codb_open(options: number, callback: number, context: number, session: number): number;
  codb_define(session: number, text: number, callback: number, context: number): number;
  codb_run(
    session: number,
    command: number,
    options: number,
    inputs: number,
    count: number,
    callback: number,
    context: number,
  ): number;
  codb_close(session: number): number;
}

const events = { result: 0, diagnostic: 1 };
const wordSize = 4;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** TextEncoder would make every lone surrogate U+FFFD, and so all equal. Each becomes a byte that codb refuses. */
function encoded(text: string): Uint8Array {
  const pieces = text.split(/\p{Surrogate}/u);
  const bytes = encoder.encode(pieces.join("?"));
  let end = 0;
  for (const piece of pieces.slice(0, -1)) {
    end += encoder.encode(piece).length;
    bytes[end++] = 0xff;
  }
  return bytes;
}

/** The name `node:fs` is only a string here, so a bundler for browsers has no import to resolve. */
async function readModule(url: URL): Promise<BufferSource> {
  if (url.protocol === "file:" && typeof process === "object") {
    return process.getBuiltinModule("node:fs").readFileSync(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`codb could not load ${url.href}: status ${String(response.status)}`);
  return response.arrayBuffer();
}

const compiled = await WebAssembly.compile(await readModule(new URL("codb.wasm", import.meta.url)));

/** One instance of the module. If a method throws, C++ may have been cut short, and it must be dropped. */
export class Engine {
  readonly #exports: Exports;
  /** The blocks that hold the present call's arguments. */
  readonly #lent: number[] = [];
  #reply: Reply | undefined;
  #givesBytes = false;
  #thrown: { error: unknown } | undefined;

  constructor() {
    this.#exports = new WebAssembly.Instance(compiled, this.#imports()).exports as unknown as Exports;
    this.#exports._initialize();
  }

  /** How much memory it has taken. WebAssembly never gives any back. */
  get bytes(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  version(): string {
    const rest = this.#bytesAt(this.#exports.codb_version());
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** The handle is 0 if it fails. */
  open(options: string): Reply & { handle: number } {
    let handle = 0;
    const reply = this.#call((callback) => {
      const place = this.#lendWords([0]);
      const status = this.#exports.codb_open(this.#lend(`${options}\0`).start, callback, 0, place);
      handle = this.#view().getUint32(place, true);
      return status;
    });
    return { ...reply, handle };
  }

  define(handle: number, definitions: Bytes): Reply {
    // A struct is passed by its address.
    return this.#call((callback) => this.#exports.codb_define(handle, this.#lendTexts([definitions]), callback, 0));
  }

  run(handle: number, command: string, options: string, inputs: readonly Bytes[]): Reply {
    this.#givesBytes = command === "execute";
    return this.#call((callback) => {
      const [name, json] = [this.#lend(`${command}\0`).start, this.#lend(`${options}\0`).start];
      return this.#exports.codb_run(handle, name, json, this.#lendTexts(inputs), inputs.length, callback, 0);
    });
  }

  close(handle: number): Reply {
    return this.#call(() => this.#exports.codb_close(handle));
  }

  #call(enter: (callback: number) => number): Reply {
    const reply: Reply = { status: 0, results: [], bytes: [], diagnostics: [] };
    this.#reply = reply;
    reply.status = enter(this.#exports.callback());
    this.#reply = undefined;
    for (const block of this.#lent.splice(0)) this.#exports.free(block);
    if (this.#thrown) throw this.#thrown.error;
    return reply;
  }

  /** An exception must not unwind through C++, so it cancels the call and is thrown afterwards. */
  #onEvent(event: number, text: number, length: number): number {
    try {
      const bytes = this.#bytesAt(text, length >>> 0);
      if (event === events.diagnostic) this.#reply?.diagnostics.push(decoder.decode(bytes));
      else if (event === events.result && this.#givesBytes) this.#reply?.bytes.push(bytes.slice());
      else if (event === events.result) this.#reply?.results.push(decoder.decode(bytes));
      return 0;
    } catch (error) {
      this.#thrown = { error };
      return 1;
    }
  }

  // Views are made afresh each time, since growth of the memory detaches the old ones.
  #bytesAt(start: number, length?: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, start >>> 0, length);
  }

  #view(): DataView {
    return new DataView(this.#exports.memory.buffer);
  }

  #allocate(size: number): number {
    const block = size < 2 ** 31 ? this.#exports.malloc(Math.max(size, 1)) >>> 0 : 0;
    if (block === 0) throw new RangeError("there is no memory for the input");
    this.#lent.push(block);
    return block;
  }

  #lend(text: Bytes): { start: number; length: number } {
    const bytes = typeof text === "string" ? encoded(text) : text;
    const start = this.#allocate(bytes.length);
    this.#bytesAt(start).set(bytes);
    return { start, length: bytes.length };
  }

  #lendWords(words: readonly number[]): number {
    const start = this.#allocate(words.length * wordSize);
    const view = this.#view();
    words.forEach((word, at) => {
      view.setUint32(start + at * wordSize, word, true);
    });
    return start;
  }

  /** An array of codb_text. */
  #lendTexts(texts: readonly Bytes[]): number {
    return this.#lendWords(texts.map((text) => this.#lend(text)).flatMap(({ start, length }) => [start, length]));
  }

  /** All that the module can reach: the callback and a clock. Its C library finds no environment. */
  #imports(): WebAssembly.Imports {
    const [success, badFile] = [0, 8];
    return {
      host: {
        on_event: (_context: number, event: number, text: number, length: number) => this.#onEvent(event, text, length),
      },
      env: { emscripten_notify_memory_growth: () => undefined },
      wasi_snapshot_preview1: {
        clock_time_get: (_clock: number, _precision: bigint, nanoseconds: number) => {
          this.#view().setBigUint64(nanoseconds >>> 0, BigInt(Math.round(performance.now() * 1e6)), true);
          return success;
        },
        environ_sizes_get: (count: number, size: number) => {
          for (const place of [count, size]) this.#view().setUint32(place >>> 0, 0, true);
          return success;
        },
        environ_get: () => success,
        // Some versions of Emscripten link this, for a message before an abort.
        fd_write: () => badFile,
      },
    };
  }
}
