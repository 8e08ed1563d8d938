// The engine's thread in a browser: the server's own jobs, over a disk in memory.

import { gunzipSync } from "fflate";
import type { Job } from "../../../server/lsp/engine/messages.js";
import { Jobs } from "../../../server/lsp/worker/jobs.js";
import { isBundledPath, readBundledFile, virtualPathOf } from "../../../server/project/files/bundled.js";
import { CHARACTER_NAMES_NAME, PACK_NAME, THIRD_PARTY_PACK_NAME } from "../../../server/project/files/pack-format.js";
import { startEngine } from "../../../server/rules/engine.js";
import { disk } from "../host/memory-disk.js";
import { writeFileSync } from "../host/node/fs.js";
import { INSTALLATION, PROJECT_ROOT } from "../host/places.js";
import type { FromWorker, ToWorker } from "./messages.js";

/** Without shared memory the page cannot interrupt idle work, so the work stops this often by itself. */
const IDLE_SLICE_MS = 8;

const jobs = new Jobs();
/** Each slice is a little longer than the last, so that even the slowest device gets to the end. */
let idleSlices = 0;
/** Null once the stubs have come. */
let waiting: ToWorker[] | null = [];
let isAnnounced = false;

function send(message: FromWorker): void {
  postMessage(message);
}

function run(job: Job): void {
  if (!isAnnounced) send({ kind: "ready" });
  isAnnounced = true;
  const isIdle = job.name === "idleWork";
  const deadline = performance.now() + IDLE_SLICE_MS + idleSlices / 4;
  const outcome = jobs.run(job, () => isIdle && performance.now() > deadline);
  if (isIdle) idleSlices = outcome.kind === "interrupted" ? idleSlices + 1 : 0;
  send({ kind: "reply", reply: { id: job.id, outcome } });
}

function stubText(copy: string): string | null {
  const path = virtualPathOf(copy);
  return isBundledPath(path) ? readBundledFile(path) : null;
}

function install(pack: ArrayBuffer): void {
  writeFileSync(`${INSTALLATION}/${PACK_NAME}`, new Uint8Array(pack));
  const messages = waiting ?? [];
  waiting = null;
  for (const message of messages) handle(message);
}

function handle(message: ToWorker): void {
  if (message.kind === "stubs") install(message.pack);
  else if (waiting !== null) waiting.push(message);
  else if (message.kind === "job") run(message);
  else if (message.kind === "readStub") send({ kind: "stub", path: message.path, text: stubText(message.path) });
  else if (message.kind !== "write") jobs.take(message);
  else if (message.text === null) disk.remove(message.path, PROJECT_ROOT);
  else writeFileSync(message.path, message.text);
}

/** For data that few projects need. The engine reads synchronously. */
function fetchData(url: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${url} could not be loaded: status ${request.status}`);
  return gunzipSync(new Uint8Array(request.response));
}

startEngine();
disk.makeFolder(PROJECT_ROOT);
disk.write(`${INSTALLATION}/${THIRD_PARTY_PACK_NAME}`, () => fetchData(THIRD_PARTY_STUBS_URL));
disk.write(`${INSTALLATION}/${CHARACTER_NAMES_NAME}`, () => fetchData(CHARACTER_NAMES_URL));
addEventListener("message", ({ data }) => handle(data));
