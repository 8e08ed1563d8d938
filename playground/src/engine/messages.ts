// What the page and the engine's worker send each other, besides the server's own messages.

import type { Change, Job, Reply } from "../../../server/lsp/engine/messages.js";

export type ToWorker =
  | Change
  | Job
  /** The standard library's pack. Other messages wait for it. */
  | { readonly kind: "stubs"; readonly pack: ArrayBuffer }
  /** Null removes the file. */
  | { readonly kind: "write"; readonly path: string; readonly text: string | null }
  | { readonly kind: "readStub"; readonly path: string };

export type FromWorker =
  /** The engine is loaded, and begins its first job. */
  | { readonly kind: "ready" }
  | { readonly kind: "reply"; readonly reply: Reply<unknown> }
  | { readonly kind: "stub"; readonly path: string; readonly text: string | null };
