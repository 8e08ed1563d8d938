// After every change, asks for the diagnostics of each file, the shown one first, and for its hints.

import type { FullDocumentDiagnosticReport, InlayHint } from "vscode-languageserver";
import type { Document } from "./document.js";
import type { Documents } from "./documents.js";
import { showHints } from "./hints.js";
import { positionOf } from "./positions.js";
import { underline } from "./problems.js";

export type CheckState = "checking" | "done" | "failed";

export interface CheckListener {
  /** A document's diagnostics have arrived. */
  found(): void;
  reached(state: CheckState): void;
}

export class Checker {
  /** Resolves when the latest round has ended. */
  finished: Promise<void> = Promise.resolve();
  private round = new AbortController();

  constructor(
    private readonly documents: Documents,
    private readonly listener: CheckListener,
  ) {}

  restart(): void {
    this.round.abort();
    this.round = new AbortController();
    const { signal } = this.round;
    this.listener.reached("checking");
    this.finished = this.checkAll(signal).then(
      () => this.listener.reached("done"),
      () => (signal.aborted ? this.finished : this.listener.reached("failed")),
    );
  }

  take(document: Document, diagnostics: Document["diagnostics"]): void {
    document.diagnostics = diagnostics;
    if (document.view !== null) underline(document.view, diagnostics);
    this.listener.found();
  }

  private async checkAll(signal: AbortSignal): Promise<void> {
    const { active, own } = this.documents;
    if (active?.isPython && !active.isStub) {
      await this.check(active, signal);
      // Hints for a file that has stopped the engine would stop it again.
      if (!active.diagnostics.some(({ code }) => code === "internal-error")) await this.hint(active, signal);
    }
    for (const document of own) if (document.isPython && document !== active) await this.check(document, signal);
  }

  private async check(document: Document, signal: AbortSignal): Promise<void> {
    const params = { textDocument: { uri: document.uri } };
    const { items } = await this.ask<FullDocumentDiagnosticReport>("textDocument/diagnostic", params, signal);
    // The server would lay that at the file's door.
    if (this.documents.server.hasFailedToLoad) throw new Error("The engine could not be loaded");
    this.take(document, items);
  }

  private async hint(document: Document, signal: AbortSignal): Promise<void> {
    const { uri, doc } = document;
    const params = { textDocument: { uri }, range: { start: positionOf(doc, 0), end: positionOf(doc, doc.length) } };
    const hints = await this.ask<InlayHint[] | null>("textDocument/inlayHint", params, signal);
    showHints(document.getView(), hints ?? []);
  }

  private async ask<R>(method: string, params: object, signal: AbortSignal): Promise<R> {
    const { client } = this.documents;
    const cancel = () => client.cancelRequest(params);
    signal.addEventListener("abort", cancel);
    const answer = await client.request<object, R>(method, params);
    signal.removeEventListener("abort", cancel);
    signal.throwIfAborted();
    return answer;
  }
}
