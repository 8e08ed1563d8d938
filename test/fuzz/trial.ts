// Plays a series of texts through the engine's request handlers, and throws at the first fault.

import { ok } from "node:assert";
import { Snapshot } from "../../server/db/snapshot.js";
import { fadedSpans } from "../../server/ide/features.js";
import { foldingRanges } from "../../server/ide/structure/folding.js";
import { selectionRanges } from "../../server/ide/structure/selection.js";
import { IncrementalTree } from "../../server/ide/structure/tree.js";
import { clientTraits } from "../../server/lsp/client.js";
import { FEATURES } from "../../server/lsp/features.js";
import { Positions } from "../../server/lsp/support/positions.js";
import { uriOfPath } from "../../server/lsp/support/uris.js";
import { HANDLERS } from "../../server/lsp/worker/handlers/table.js";
import { RequestRefused } from "../../server/lsp/worker/refused.js";
import { Workspace } from "../../server/lsp/worker/workspace.js";
import { startEngine } from "../../server/rules/engine.js";
import { namesIn, Random } from "./mutate.js";

startEngine();

const SETTINGS = {
  configuration: { environment: { "python-version": "3.14" }, rules: { all: "warn" } },
  "completions.autoImport": false,
};
const FOLLOW_UPS = {
  "textDocument/prepareCallHierarchy": ["callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"],
  "textDocument/prepareTypeHierarchy": ["typeHierarchy/supertypes", "typeHierarchy/subtypes"],
};
const AT_CURSOR = FEATURES.filter(({ fields }) => fields.includes("position") || fields.includes("context"));
const OF_DOCUMENT = FEATURES.filter((each) => each.fields.includes("textDocument") && !AT_CURSOR.includes(each));
const CURSORS_PER_TEXT = 3;

export class Trial {
  private readonly workspace = new Workspace(false);

  /** `root` is an empty folder. */
  constructor(private readonly root) {
    const folders = [{ path: root, settings: SETTINGS }];
    this.workspace.apply({ kind: "setup", setup: { client: clientTraits(), general: SETTINGS, folders } });
  }

  play(name, texts) {
    this.path = `${this.root}/${name}`;
    this.uri = uriOfPath(this.path);
    try {
      for (const text of ["", ...texts.slice(0, -1)]) {
        this.setText(text);
        this.diagnostics();
      }
      const edited = this.visit(texts.at(-1));
      this.setText("");
      this.diagnostics();
      this.setText(texts.at(-1));
      const [before, after] = [edited, this.diagnostics()].map((items) => items.map((item) => JSON.stringify(item)));
      const difference = [
        ...before.filter((each) => !after.includes(each)),
        "against",
        ...after.filter((each) => !before.includes(each)),
      ];
      ok(before.join() === after.join(), `Edits gave other diagnostics than a fresh start: ${difference.join(" ")}`);
    } finally {
      this.workspace.apply({ kind: "document", path: this.path, document: null });
    }
  }

  /** The cursor's requests come first, so that queries run in another order than a check's. */
  private visit(text) {
    this.setText(text);
    const random = new Random(text.length);
    const positions = new Positions(text, "utf-16");
    const names = namesIn(text);
    const offset = () =>
      names.length > 0 && random.below(3) > 0 ? random.pick(names).end : random.below(text.length + 1);
    const cursors = Array.from({ length: CURSORS_PER_TEXT }, offset);
    for (const start of cursors) {
      const range = positions.rangeOf({ start, end: Math.min(text.length, start + random.pick([0, 8, 80])) });
      this.askAll(AT_CURSOR, { position: range.start, range, newName: "renamed", context: { diagnostics: [] } });
    }
    const diagnostics = this.diagnostics();
    const range = positions.rangeOf({ start: 0, end: text.length });
    this.askAll(OF_DOCUMENT, { range });
    this.askAll([{ method: "textDocument/codeAction" }], { range, context: { diagnostics: diagnostics.slice(0, 5) } });
    fadedSpans(this.workspace.resolve(this.path).file);
    const tree = new IncrementalTree().parse(text);
    foldingRanges(tree, text);
    for (const cursor of cursors) selectionRanges(tree, text, cursor);
    return diagnostics;
  }

  private setText(text) {
    const { path, uri } = this;
    this.workspace.apply({
      kind: "document",
      path,
      document: { uri, isNotebook: false, parts: [{ uri, version: 1, text }] },
    });
    this.workspace.settle();
  }

  private diagnostics() {
    const { items } = this.ask("documentDiagnostics", { path: this.path, mayRecall: false }).reports[0];
    const fault = items.find(({ code }) => code === "internal-error");
    ok(fault === undefined, fault?.message);
    return items;
  }

  private askAll(features, params) {
    for (const { method } of features) {
      const result = this.ask(method, { textDocument: { uri: this.uri }, ...params });
      if (method === "textDocument/completion" && result?.items.length)
        this.ask("completionItem/resolve", result.items[0]);
      for (const next of FOLLOW_UPS[method] ?? []) for (const item of result ?? []) this.ask(next, { item });
    }
  }

  private ask(method, params) {
    try {
      // The answer has to cross to the protocol thread.
      return structuredClone(new Snapshot(() => false).run(() => HANDLERS[method](this.workspace, params)));
    } catch (error) {
      if (error instanceof RequestRefused) return null;
      throw error;
    }
  }
}
