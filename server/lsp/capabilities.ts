// What the server tells the client that it can do.

import { type DiagnosticOptions, type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import { APPLY_COMMAND, DEBUG_COMMAND, REFACTOR_COMMAND } from "../../protocol/extensions.js";
import { ACTION_KINDS, TOKEN_MODIFIERS, TOKEN_TYPES } from "../ide/model.js";
import type { ClientTraits } from "./client.js";

export function diagnosticOptions(workspaceDiagnostics: boolean): DiagnosticOptions {
  return {
    identifier: "tyto",
    interFileDependencies: true,
    workspaceDiagnostics,
    workDoneProgress: workspaceDiagnostics,
  };
}

export function serverCapabilities(client: ClientTraits): ServerCapabilities {
  return {
    positionEncoding: client.encoding,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    notebookDocumentSync: { notebookSelector: [{ cells: [{ language: "python" }] }], save: false },
    // The mode may change later, and what is declared here cannot.
    diagnosticProvider: client.pullsDiagnostics && !client.registersDiagnostics ? diagnosticOptions(true) : undefined,
    hoverProvider: true,
    completionProvider: {
      triggerCharacters: [".", '"', "'"],
      resolveProvider: true,
      completionItem: { labelDetailsSupport: true },
    },
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")"] },
    definitionProvider: true,
    declarationProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    callHierarchyProvider: true,
    typeHierarchyProvider: true,
    inlayHintProvider: {},
    semanticTokensProvider: {
      legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] },
      full: true,
      range: true,
    },
    renameProvider: client.preparesRenames ? { prepareProvider: true } : true,
    codeLensProvider: { resolveProvider: true },
    documentLinkProvider: {},
    codeActionProvider: !client.takesActionLiterals || { codeActionKinds: [...ACTION_KINDS], resolveProvider: true },
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    executeCommandProvider: { commands: [DEBUG_COMMAND, REFACTOR_COMMAND, APPLY_COMMAND] },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: {
        willRename: {
          filters: [
            { scheme: "file", pattern: { glob: "**/*.{py,pyi}", matches: "file" } },
            { scheme: "file", pattern: { glob: "**", matches: "folder" } },
          ],
        },
      },
    },
  };
}
