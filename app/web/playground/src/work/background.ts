// The page's side of a worker. serve.ts is the other.

export type Reply<Answer> = { answer: Answer } | { failure: string };

/** Work that is no longer wanted may go on for so long, as that is often quicker than a new worker. */
const graceMilliseconds = 200;

function replyOf<Answer>(worker: Worker): Promise<Reply<Answer>> {
  return new Promise((resolve) => {
    worker.onmessage = (event: MessageEvent<Reply<Answer>>) => resolve(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve({ failure: event.message || "a part of the page could not be loaded" });
    };
  });
}

/** Answers questions one at a time, in a worker that starts when it is first needed. */
export class Background<Question, Answer> {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly script: URL) {}

  /** Rejects if the worker fails or the signal is aborted. The next question then works as usual. */
  ask(question: Question, signal: AbortSignal): Promise<Answer> {
    const turn = this.queue.then(() => this.exchange(question, signal));
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private async exchange(question: Question, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    // Loading is never cut short, or on a slow network each key would start it afresh.
    const worker = this.worker ?? (await this.start());
    signal.throwIfAborted();
    const abandoned = new Promise<Reply<Answer>>((resolve) => {
      const giveUp = (): void => resolve({ failure: "stopped" });
      signal.addEventListener("abort", () => setTimeout(giveUp, graceMilliseconds), { once: true });
    });
    worker.postMessage(question);
    const answer = this.accept(await Promise.race([replyOf<Answer>(worker), abandoned]));
    signal.throwIfAborted();
    return answer;
  }

  private async start(): Promise<Worker> {
    const worker = (this.worker = new Worker(this.script, { type: "module" }));
    this.accept(await replyOf(worker));
    return worker;
  }

  private accept<Value>(reply: Reply<Value>): Value {
    if ("answer" in reply) return reply.answer;
    this.worker?.terminate();
    this.worker = undefined;
    throw new Error(reply.failure);
  }
}
