// The worker's first script. It is tiny, so that the stubs are on their way before the engine's script is.

async function fetchStubs(): Promise<ArrayBuffer> {
  const { ok, status, body } = await fetch(STUBS_URL);
  if (!ok || body === null) throw new Error(`the host answered with status ${status}`);
  return new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

globalThis.loadingStubs = fetchStubs();
importScripts(ENGINE_URL);
