// What the client can do, as plain data that both threads read.

import type { ClientCapabilities } from "vscode-languageserver";
import { ENCODINGS, type Encoding } from "./support/positions.js";

export type ClientTraits = Readonly<ReturnType<typeof clientTraits>>;

function prefersMarkdown(formats: readonly string[] | undefined): boolean {
  return formats?.find((format) => format === "markdown" || format === "plaintext") === "markdown";
}

function encodingAmong(offered: readonly string[] = []): Encoding {
  return offered.flatMap((name) => ENCODINGS.filter((encoding) => encoding === name))[0] ?? "utf-16";
}

export function clientTraits({ general, textDocument: text, workspace, window }: ClientCapabilities = {}) {
  const completionItem = text?.completion?.completionItem;
  const signature = text?.signatureHelp?.signatureInformation;
  const diagnostics = [text?.diagnostic, text?.publishDiagnostics];
  return {
    encoding: encodingAmong(general?.positionEncodings),
    givesConfiguration: workspace?.configuration === true,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    watchesAnywhere: workspace?.didChangeWatchedFiles?.relativePatternSupport === true,
    showsProgress: window?.workDoneProgress === true,
    pullsDiagnostics: text?.diagnostic !== undefined && text.diagnostic !== null,
    registersDiagnostics: text?.diagnostic?.dynamicRegistration === true,
    showsRelatedInformation: diagnostics.some((each) => each?.relatedInformation === true),
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    refreshesTokens: workspace?.semanticTokens?.refreshSupport === true,
    takesVersionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    confirmsEdits:
      workspace?.workspaceEdit?.documentChanges === true && Boolean(workspace.workspaceEdit.changeAnnotationSupport),
    createsFiles:
      workspace?.workspaceEdit?.documentChanges === true &&
      workspace.workspaceEdit.resourceOperations?.includes("create") === true,
    takesActionLiterals: Boolean(text?.codeAction?.codeActionLiteralSupport),
    refreshesLenses: workspace?.codeLens?.refreshSupport === true,
    takesReplaceRanges: completionItem?.insertReplaceSupport === true,
    takesNoActiveParameter: signature?.noActiveParameterSupport === true,
    appliesEdits: workspace?.applyEdit === true,
    resolvesActions:
      text?.codeAction?.dataSupport === true && text.codeAction.resolveSupport?.properties?.includes("edit") === true,
    hoverInMarkdown: prefersMarkdown(text?.hover?.contentFormat),
    completionInMarkdown: prefersMarkdown(completionItem?.documentationFormat),
    signaturesInMarkdown: prefersMarkdown(signature?.documentationFormat),
    takesSnippets: completionItem?.snippetSupport === true,
    showsLabelDetails: completionItem?.labelDetailsSupport === true,
    takesLabelOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    takesActiveParameters: signature?.activeParameterSupport === true,
    takesLinks: {
      definition: text?.definition?.linkSupport === true,
      declaration: text?.declaration?.linkSupport === true,
      typeDefinition: text?.typeDefinition?.linkSupport === true,
      implementation: text?.implementation?.linkSupport === true,
    },
    takesSymbolTrees: text?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    preparesRenames: text?.rename?.prepareSupport === true,

    foldsWholeLines: text?.foldingRange?.lineFoldingOnly === true,
    foldLimit: text?.foldingRange?.rangeLimit ?? null,
  };
}
