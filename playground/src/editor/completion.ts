// Completion in the server's own order, with documentation fetched for the chosen item. The client library's source
// would sort the list again, and resolves nothing.

import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from "@codemirror/autocomplete";
import { LSPPlugin } from "@codemirror/lsp-client";
import { type CompletionItem, CompletionItemKind, type CompletionList } from "vscode-languageserver";
import { element } from "../ui/dom.js";
import { changesOf, spanOf } from "./positions.js";

const ICONS = new Map<CompletionItemKind | undefined, string>([
  [CompletionItemKind.Module, "namespace"],
  [CompletionItemKind.Class, "class"],
  [CompletionItemKind.Enum, "enum"],
  [CompletionItemKind.Function, "function"],
  [CompletionItemKind.Method, "method"],
  [CompletionItemKind.Property, "property"],
  [CompletionItemKind.Field, "property"],
  [CompletionItemKind.Constant, "constant"],
  [CompletionItemKind.TypeParameter, "type"],
  [CompletionItemKind.Keyword, "keyword"],
]);

async function describe(plugin: LSPPlugin, item: CompletionItem): Promise<HTMLElement | null> {
  const { detail, documentation } = await plugin.client
    .request<CompletionItem, CompletionItem>("completionItem/resolve", item)
    .catch(() => item);
  if (!detail && !documentation) return null;
  // `docToHTML` passes through the client's sanitizer.
  const prose = element("div", { innerHTML: documentation ? plugin.docToHTML(documentation) : "" });
  return element("div", { className: "cm-lsp-documentation" }, element("pre", {}, detail ?? ""), prose);
}

function optionOf(plugin: LSPPlugin, item: CompletionItem, { state }: CompletionContext): Completion {
  return {
    label: item.label,
    detail: item.labelDetails?.description,
    type: ICONS.get(item.kind) ?? "variable",
    info: () => describe(plugin, item),
    apply(view, completion, from, to) {
      const insert = item.textEdit?.newText ?? item.label;
      // An import that goes in at the very start of the word has to come before it.
      const imports = view.state.changes(changesOf(state.doc, item.additionalTextEdits ?? []));
      const start = imports.mapPos(from, 1);
      view.dispatch(
        { changes: imports },
        {
          changes: { from: start, to: start + to - from, insert },
          selection: { anchor: start + insert.length },
          sequential: true,
          scrollIntoView: true,
          userEvent: "input.complete",
          annotations: pickedCompletion.of(completion),
        },
      );
    },
  };
}

export async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const plugin = context.view && LSPPlugin.get(context.view);
  if (!plugin || !(context.explicit || context.matchBefore(/[\p{ID_Continue}."']$/u))) return null;
  const params = { textDocument: { uri: plugin.uri }, position: plugin.toPosition(context.pos) };
  context.addEventListener("abort", () => plugin.client.cancelRequest(params), { onDocChange: true });
  const list = await plugin.client
    .request<object, CompletionList | null>("textDocument/completion", params)
    .catch(() => null);
  const edit = list?.items[0]?.textEdit;
  if (!list || edit === undefined) return null;
  const options = list.items.map((item) => optionOf(plugin, item, context));
  return { ...spanOf(context.state.doc, "range" in edit ? edit.range : edit.insert), options, filter: false };
}
