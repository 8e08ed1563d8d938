// Starts the engine's worker, and fetches the standard library's stubs while the worker loads its script.

import type { ToWorker } from "./messages.js";

export interface Launch {
  readonly worker: Worker;
  /** Resolves, to the cause, only if the worker cannot go on. */
  readonly failure: Promise<string>;
}

async function fetchStubs(): Promise<ArrayBuffer> {
  const { ok, status, body } = await fetch(STUBS_URL);
  if (!ok || body === null) throw new Error(`the host answered with status ${status}`);
  return new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export function launch(): Launch {
  const worker = new Worker(ENGINE_URL);
  const failure = new Promise<string>((fail) => {
    worker.addEventListener("error", ({ message }) => fail(message ?? "its script could not be loaded"));
    fetchStubs().then(
      (pack) => worker.postMessage({ kind: "stubs", pack } satisfies ToWorker, [pack]),
      (error) => fail(`the standard library's stubs could not be loaded (${error.message})`),
    );
  });
  return { worker, failure };
}
