import type { Reply } from "./background";

function failure(error: unknown): Reply<never> {
  return { failure: error instanceof Error ? error.message : String(error) };
}

/** Runs a worker: it replies once when it has loaded, and then once to each question. */
export async function serve(load: () => Promise<(question: never) => unknown>): Promise<void> {
  try {
    const answer = await load();
    onmessage = (event) => {
      try {
        postMessage({ answer: answer(event.data as never) });
      } catch (error) {
        postMessage(failure(error));
      }
    };
    postMessage({ answer: "loaded" });
  } catch (error) {
    postMessage(failure(error));
  }
}
