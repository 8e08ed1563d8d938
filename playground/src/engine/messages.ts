// What the page and the engine's worker send each other, besides the server's own messages.

import type { Change, Job, Reply } from "../../../server/lsp/engine/messages.js";

export type ToWorker =
  | Change
  | Job
  /** The first message. Until it comes, nobody may be listening to the worker. */
  | { readonly kind: "hello" }
  /** Null removes the file. */
  | { readonly kind: "write"; readonly path: string; readonly text: string | null }
  | { readonly kind: "readStub"; readonly path: string };

export type FromWorker =
  | { readonly kind: "ready" }
  | { readonly kind: "broken"; readonly cause: string }
  | { readonly kind: "reply"; readonly reply: Reply<unknown> }
  | { readonly kind: "stub"; readonly path: string; readonly text: string | null };
