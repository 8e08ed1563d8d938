// The editor features, as the language server calls them. Each enters the program of its file.
//
// This folder has one module for each editor feature. It speaks offsets and plain data, never LSP, and assumes a
// current program and code that may be half typed.

import { withProgram } from "../project/current.js";
import type { Program, SourceFile } from "../project/model.js";
import { actionsFor, changeFor } from "./actions/actions.js";
import { completeAt, completionDetails } from "./completion/complete.js";
import { fadedSpansOf } from "./faded.js";
import { missingImports } from "./fixes/imports.js";
import { hoverAt } from "./hover.js";
import { buildSymbolIndex } from "./imports/symbol-index.js";
import { hintsIn } from "./inlay-hints.js";
import type { Workspace } from "./model.js";
import { callHierarchyAt, callsInto, callsOutOf } from "./navigation/call-hierarchy.js";
import { implementationsAt, subtypesAt, supertypesAt, typeHierarchyAt } from "./navigation/class-hierarchy.js";
import { declarationAt, definitionAt, typeDefinitionAt } from "./navigation/definition.js";
import { lensesIn, linksIn } from "./navigation/lenses.js";
import { highlightsAt, referencesAt } from "./navigation/references.js";
import { renameAt, renameableAt } from "./rename/rename.js";
import { tokensIn } from "./semantic-tokens.js";
import { signatureHelpAt } from "./signature-help.js";

export { editsForMoves } from "./moves/files.js";
export { outline, searchSymbols } from "./navigation/outline.js";

function inFile<A extends unknown[], R>(feature: (file: SourceFile, ...rest: A) => R): typeof feature {
  return (file, ...rest) => withProgram(file.program, () => feature(file, ...rest));
}

function inWorkspace<A extends unknown[], R>(
  feature: (workspace: Workspace, file: SourceFile, ...rest: A) => R,
): typeof feature {
  return (workspace, file, ...rest) => withProgram(file.program, () => feature(workspace, file, ...rest));
}

export const hover = inFile(hoverAt);
export const signatureHelp = inFile(signatureHelpAt);
export const complete = inWorkspace(completeAt);
export const describeCompletion = inFile(completionDetails);
export const inlayHints = inFile(hintsIn);
export const semanticTokens = inFile(tokensIn);
export const fadedSpans = inFile(fadedSpansOf);
export const findDefinition = inFile(definitionAt);
export const findDeclaration = inFile(declarationAt);
export const findTypeDefinition = inFile(typeDefinitionAt);
export const findImplementations = inWorkspace(implementationsAt);
export const findReferences = inWorkspace(referencesAt);
export const findHighlights = inFile(highlightsAt);
export const prepareRename = inFile(renameableAt);
export const rename = inWorkspace(renameAt);
export const prepareCallHierarchy = inFile(callHierarchyAt);
export const incomingCalls = inWorkspace(callsInto);
export const outgoingCalls = inFile(callsOutOf);
export const prepareTypeHierarchy = inFile(typeHierarchyAt);
export const supertypes = inFile(supertypesAt);
export const subtypes = inWorkspace(subtypesAt);
export const codeActions = inWorkspace(actionsFor);
export const refactor = inWorkspace(changeFor);

/** For idle time: makes the first completion with auto-imports quick. It can be cancelled, and goes on from there. */
export function warmSymbolIndex(program: Program, workspace: Workspace | null = null): void {
  withProgram(program, () => buildSymbolIndex(program, workspace));
}

export const addMissingImports = inWorkspace(missingImports);
export const codeLenses = inFile(lensesIn);
export const importLinks = inFile(linksIn);
