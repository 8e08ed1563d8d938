// Every job that the engine runs. Those that answer a request of the protocol have its name.
//
// This folder converts between the protocol and the editor features. Each handler runs on a snapshot and may be
// cancelled.

import * as assistance from "./assistance.js";
import * as decorations from "./decorations.js";
import {
  documentDiagnostics,
  fileDiagnostics,
  filledDiagnostics,
  recalledDiagnostics,
  workspaceFiles,
} from "./diagnostics.js";
import { idleWork } from "./idle-work.js";
import * as lenses from "./lenses.js";
import * as navigation from "./navigation.js";
import { debugInformation, environment, interpreters, projectStatus } from "./projects.js";
import * as refactoring from "./refactoring.js";
import * as symbols from "./symbols.js";

export const HANDLERS = {
  projectStatus,
  idleWork,
  debugInformation,
  documentDiagnostics,
  workspaceFiles,
  fileDiagnostics,
  recalledDiagnostics,
  filledDiagnostics,
  "tyto/environment": environment,
  "tyto/interpreters": interpreters,
  "textDocument/codeLens": lenses.codeLenses,
  "codeLens/resolve": lenses.resolveLens,
  "textDocument/documentLink": lenses.documentLinks,
  "textDocument/hover": assistance.hover,
  "textDocument/completion": assistance.completion,
  "completionItem/resolve": assistance.resolveCompletion,
  "textDocument/signatureHelp": assistance.signatureHelp,
  "textDocument/definition": navigation.definition,
  "textDocument/declaration": navigation.declaration,
  "textDocument/typeDefinition": navigation.typeDefinition,
  "textDocument/implementation": navigation.implementation,
  "textDocument/references": navigation.references,
  "textDocument/documentHighlight": navigation.highlights,
  "textDocument/documentSymbol": symbols.documentSymbols,
  "workspace/symbol": symbols.workspaceSymbols,
  "textDocument/prepareCallHierarchy": symbols.prepareCallHierarchy,
  "callHierarchy/incomingCalls": symbols.incomingCalls,
  "callHierarchy/outgoingCalls": symbols.outgoingCalls,
  "textDocument/prepareTypeHierarchy": symbols.prepareTypeHierarchy,
  "typeHierarchy/supertypes": symbols.supertypes,
  "typeHierarchy/subtypes": symbols.subtypes,
  "textDocument/inlayHint": decorations.inlayHints,
  "textDocument/semanticTokens/full": decorations.semanticTokens,
  "textDocument/semanticTokens/range": decorations.semanticTokens,
  "textDocument/prepareRename": refactoring.prepareRename,
  "textDocument/rename": refactoring.rename,
  "textDocument/codeAction": refactoring.codeActions,
  refactor: refactoring.refactor,
  "workspace/willRenameFiles": refactoring.willRenameFiles,
};
