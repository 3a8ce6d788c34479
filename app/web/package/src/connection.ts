// All sessions live in one engine. It is dropped when it has failed, or when one call has made it much
// larger, since WebAssembly has no other way to give memory back. A session then opens again in the next.
import { type Bytes, Engine, type Reply } from "./engine.js";
import { ownFault, status } from "./results.js";

const largeGrowth = 256 * 2 ** 20;

interface Live {
  engine: Engine;
  handles: WeakMap<Connection, number>;
}

let live: Live | undefined;

function liveEngine(): Live {
  return (live ??= { engine: new Engine(), handles: new WeakMap() });
}

export const version: string = liveEngine().engine.version();

function failedReply(error: unknown): Reply {
  const fault = ownFault("engine-failed", `the engine failed (${String(error)}); the next call starts a new one`);
  return { status: status.noAnswer, results: [], bytes: [], diagnostics: [JSON.stringify(fault)] };
}

function withEngine(use: (live: Live) => Reply): Reply {
  try {
    const used = liveEngine();
    const before = used.engine.bytes;
    const reply = use(used);
    if (used.engine.bytes > before + largeGrowth) live = undefined;
    return reply;
  } catch (error) {
    live = undefined;
    return failedReply(error);
  }
}

/** A session of the C library, with what it takes to make that again. */
export class Connection {
  readonly #options: string;
  readonly #definitions: string[] = [];

  /** `options` is JSON. */
  constructor(options: string) {
    this.#options = options;
  }

  open(): Reply {
    return withEngine((live) => this.#openIn(live));
  }

  define(text: string): Reply {
    const reply = this.#withHandle((engine, handle) => engine.define(handle, text));
    if (reply.status === status.ok) this.#definitions.push(text);
    return reply;
  }

  run(command: string, options: string, inputs: readonly Bytes[]): Reply {
    return this.#withHandle((engine, handle) => engine.run(handle, command, options, inputs));
  }

  close(): void {
    const handle = live?.handles.get(this);
    if (handle === undefined) return;
    withEngine(({ engine, handles }) => {
      handles.delete(this);
      return engine.close(handle);
    });
  }

  #withHandle(use: (engine: Engine, handle: number) => Reply): Reply {
    return withEngine((live) => {
      const known = live.handles.get(this);
      if (known !== undefined) return use(live.engine, known);
      const opened = this.#openIn(live);
      return opened.status === status.ok ? use(live.engine, opened.handle) : opened;
    });
  }

  #openIn({ engine, handles }: Live): Reply & { handle: number } {
    const opened = engine.open(this.#options);
    if (opened.status !== status.ok) return opened;
    for (const text of this.#definitions) {
      const defined = engine.define(opened.handle, text);
      if (defined.status === status.ok) continue;
      engine.close(opened.handle);
      return { ...defined, handle: 0 };
    }
    handles.set(this, opened.handle);
    return opened;
  }
}
