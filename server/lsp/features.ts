// The requests that the engine answers: how urgent each is, and what it must be given.

import type { JobName } from "./engine/messages.js";
import { Priority } from "./engine/priority.js";
import type { RequiredField } from "./support/validation.js";

export interface Feature {
  readonly method: JobName;
  readonly priority: Priority;
  readonly fields: readonly RequiredField[];
  /** An edit to its document makes it start again, where others fail. */
  readonly survivesEdits?: boolean;
}

const AT_CURSOR = ["textDocument", "position"] as const;

export const FEATURES: readonly Feature[] = [
  { method: "textDocument/completion", priority: Priority.Typing, fields: AT_CURSOR, survivesEdits: true },
  { method: "completionItem/resolve", priority: Priority.Typing, fields: ["label"] },
  { method: "textDocument/signatureHelp", priority: Priority.Typing, fields: AT_CURSOR },
  { method: "textDocument/hover", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/definition", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/declaration", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/typeDefinition", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/documentHighlight", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/prepareRename", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/prepareCallHierarchy", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/prepareTypeHierarchy", priority: Priority.Cursor, fields: AT_CURSOR },
  { method: "textDocument/codeAction", priority: Priority.Cursor, fields: ["textDocument", "range", "context"] },
  { method: "callHierarchy/outgoingCalls", priority: Priority.Cursor, fields: ["item"] },
  { method: "typeHierarchy/supertypes", priority: Priority.Cursor, fields: ["item"] },
  { method: "tyto/environment", priority: Priority.Cursor, fields: [] },
  { method: "textDocument/implementation", priority: Priority.Search, fields: AT_CURSOR },
  { method: "textDocument/references", priority: Priority.Search, fields: AT_CURSOR },
  { method: "callHierarchy/incomingCalls", priority: Priority.Search, fields: ["item"] },
  { method: "typeHierarchy/subtypes", priority: Priority.Search, fields: ["item"] },
  { method: "workspace/symbol", priority: Priority.Search, fields: ["query"] },
  { method: "textDocument/documentSymbol", priority: Priority.Document, fields: ["textDocument"] },
  { method: "tyto/interpreters", priority: Priority.Cursor, fields: [] },
  { method: "textDocument/codeLens", priority: Priority.Document, fields: ["textDocument"] },
  { method: "codeLens/resolve", priority: Priority.Document, fields: ["range"] },
  { method: "textDocument/documentLink", priority: Priority.Document, fields: ["textDocument"] },
  { method: "textDocument/inlayHint", priority: Priority.Document, fields: ["textDocument", "range"] },
  { method: "textDocument/semanticTokens/full", priority: Priority.Document, fields: ["textDocument"] },
  { method: "textDocument/semanticTokens/range", priority: Priority.Document, fields: ["textDocument", "range"] },
];
