// What helps while typing and reading: hover, completion and signature help.

import type {
  CompletionItem,
  CompletionParams,
  Hover,
  HoverParams,
  CompletionList as LspCompletionList,
  SignatureHelp,
  SignatureHelpParams,
  TextEdit,
} from "vscode-languageserver";
import {
  CompletionItemKind,
  CompletionItemTag,
  InsertTextFormat,
  InsertTextMode,
  MarkupKind,
} from "vscode-languageserver-types";
import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import * as ide from "../../../ide/features.js";
import type { Completion, SignatureInfo } from "../../../ide/model.js";
import { unitsBetween } from "../../support/positions.js";
import { editsWithin } from "../edits.js";
import { type Cursor, cursorOf, markup } from "../subject.js";
import type { Workspace } from "../workspace.js";

const COMPLETION_KINDS: Record<Completion["kind"], CompletionItemKind> = {
  module: CompletionItemKind.Module,
  class: CompletionItemKind.Class,
  enum: CompletionItemKind.Enum,
  enumMember: CompletionItemKind.EnumMember,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  constructor: CompletionItemKind.Constructor,
  property: CompletionItemKind.Property,
  field: CompletionItemKind.Field,
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  parameter: CompletionItemKind.Variable,
  typeParameter: CompletionItemKind.TypeParameter,
  typeAlias: CompletionItemKind.Class,
  keyword: CompletionItemKind.Keyword,
  value: CompletionItemKind.Value,
};

/** Clients resolve items of the latest list only, so a thousand items need not each say where they were offered. */
let latestCompletion: CompletionParams | null = null;

/** The label of the overload that the server last chose. */
let latestSignature: string | null = null;

function fenced(code: string): string {
  const longestRun = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return `${fence}python\n${code}\n${fence}`;
}

export function hover(workspace: Workspace, params: HoverParams): Hover | null {
  const cursor = cursorOf(workspace, params);
  const found = cursor && ide.hover(cursor.file, cursor.offset);
  if (cursor === null || found === null) return null;
  const { code, documentation, span } = found;
  const contents = workspace.client.hoverInMarkdown
    ? { kind: MarkupKind.Markdown, value: fenced(code) + (documentation ? `\n\n---\n\n${documentation.markdown}` : "") }
    : { kind: MarkupKind.PlainText, value: code + (documentation ? `\n\n${documentation.plain}` : "") };
  return { contents, range: cursor.part.rangeOf(span) };
}

/** Not where a function is named without being called, nor where the call is already written. */
function wantsParentheses({ file, offset, settings }: Cursor): boolean {
  if (!settingOf(settings, SETTINGS.completeFunctionParentheses)) return false;
  const text = file.text();
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  const isImport =
    /^\s*(?:from|import)\s/.test(line) || /\bimport\s*\([^)]*$/.test(text.slice(Math.max(0, offset - 4000), offset));
  return !isImport && !/^\s*@[\w.]*$/.test(line) && !/^\w*\(/.test(text.slice(offset, offset + 100));
}

function importEdits({ part }: Cursor, { edits, module, label }: Completion): TextEdit[] | undefined {
  if (edits.length === 0) return undefined;
  // An import in another cell cannot be extended from here.
  const own = { start: part.start, end: part.start, text: `from ${module} import ${label}\n` };
  return editsWithin(part, edits) ?? editsWithin(part, module === null ? [] : [own]) ?? undefined;
}

export function completion(workspace: Workspace, params: CompletionParams): LspCompletionList | null {
  const cursor = cursorOf(workspace, params);
  if (cursor === null) return null;
  const autoImport = settingOf(cursor.settings, SETTINGS.autoImport);
  const list = ide.complete(workspace, cursor.file, cursor.offset, { autoImport });
  if (list === null) return null;
  latestCompletion = params;
  const { takesSnippets, showsLabelDetails } = workspace.client;
  const range = cursor.part.rangeOf(list.span);
  const rest = /^[\p{ID_Continue}]*/u.exec(cursor.file.text().slice(list.span.end, list.span.end + 200))?.[0] ?? "";
  const replace = cursor.part.rangeOf({ start: list.span.start, end: list.span.end + rest.length });
  const ranges = workspace.client.takesReplaceRanges && rest !== "" ? { insert: range, replace } : { range };
  const addsParentheses = wantsParentheses(cursor);
  const items = list.items.map((item, index): CompletionItem => {
    const { label, kind, insert, module } = item;
    const isCall =
      addsParentheses && (kind === "function" || kind === "method") && /^[\p{ID_Continue}.]+$/u.test(insert);
    return {
      label,
      kind: COMPLETION_KINDS[kind],
      sortText: String(index).padStart(4, "0"),
      textEdit: { ...ranges, newText: isCall ? insert + (takesSnippets ? "($0)" : "()") : insert },
      insertTextFormat: isCall && takesSnippets ? InsertTextFormat.Snippet : undefined,
      insertTextMode: insert.includes("\n") ? InsertTextMode.asIs : undefined,
      additionalTextEdits: importEdits(cursor, item),
      labelDetails: module !== null && showsLabelDetails ? { description: module } : undefined,
      detail: module !== null && !showsLabelDetails ? `import from ${module}` : undefined,
      tags: item.isDeprecated ? [CompletionItemTag.Deprecated] : undefined,
      data: module === null ? undefined : { module },
    };
  });
  return { isIncomplete: list.isIncomplete, items };
}

export function resolveCompletion(workspace: Workspace, item: CompletionItem): CompletionItem {
  const cursor = latestCompletion && cursorOf(workspace, latestCompletion);
  const module: unknown = item.data?.module;
  const details =
    cursor &&
    ide.describeCompletion(cursor.file, cursor.offset, item.label, typeof module === "string" ? module : null);
  if (details === null) return item;
  const documentation = details.documentation && markup(details.documentation, workspace.client.completionInMarkdown);
  return { ...item, detail: details.detail ?? item.detail, documentation: documentation ?? undefined };
}

export function signatureHelp(workspace: Workspace, params: SignatureHelpParams): SignatureHelp | null {
  const cursor = cursorOf(workspace, params);
  const shown = params.context?.activeSignatureHelp;
  const chosen = shown?.signatures?.[shown.activeSignature ?? 0]?.label ?? null;
  // What the server chose itself gives way to a better choice. What the user chose does not.
  const help = cursor && ide.signatureHelp(cursor.file, cursor.offset, chosen === latestSignature ? null : chosen);
  if (help === null) return null;
  const { label } = help.signatures[help.activeSignature];
  if (label !== chosen) latestSignature = label;
  const { signaturesInMarkdown, takesLabelOffsets, takesActiveParameters, encoding } = workspace.client;
  // Older clients understand only an index past the end as marking no parameter.
  const activeOf = ({ activeParameter, parameters }: SignatureInfo) =>
    activeParameter ?? (workspace.client.takesNoActiveParameter ? null : parameters.length);
  const signatures = help.signatures.map((signature) => ({
    label: signature.label,
    documentation: signature.documentation ? markup(signature.documentation, signaturesInMarkdown) : undefined,
    activeParameter: takesActiveParameters ? activeOf(signature) : undefined,
    parameters: signature.parameters.map(({ span, documentation }) => {
      const unitsTo = (offset: number) => unitsBetween(signature.label, 0, offset, encoding);
      const offsets: [number, number] = [unitsTo(span.start), unitsTo(span.end)];
      return {
        label: takesLabelOffsets ? offsets : signature.label.slice(span.start, span.end),
        documentation: documentation ?? undefined,
      };
    }),
  }));
  const active = help.signatures.at(help.activeSignature);
  return { signatures, activeSignature: help.activeSignature, activeParameter: active && activeOf(active) };
}
