// What the server tells the client that it can do.

import { type DiagnosticOptions, type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import { DEBUG_COMMAND } from "../../protocol/extensions.js";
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
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    executeCommandProvider: { commands: [DEBUG_COMMAND] },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
