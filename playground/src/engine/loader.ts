// The worker's first script. It is tiny, so that the stubs are on their way before the engine's script is.

import type { FromWorker } from "./messages.js";

async function fetchStubs(): Promise<ArrayBuffer> {
  const { ok, status, body } = await fetch(STUBS_URL);
  if (!ok || body === null) throw new Error(`the host answered with status ${status}`);
  return new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const greeted = new Promise((resolve) => addEventListener("message", resolve, { once: true }));

/** Never resolves: the page ends this worker. */
async function giveUp(what: string, error: unknown): Promise<never> {
  await greeted;
  const cause = `${what} could not be loaded (${error instanceof Error ? error.message : error})`;
  postMessage({ kind: "broken", cause } satisfies FromWorker);
  return new Promise(() => {});
}

globalThis.loadingStubs = fetchStubs().catch((error) => giveUp("the standard library's stubs", error));
try {
  importScripts(ENGINE_URL);
} catch (error) {
  void giveUp("its script", error);
}
