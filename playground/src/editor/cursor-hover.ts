// Hover at the cursor, for a key or a button. CodeMirror drops a hover of its own if anything is redrawn meanwhile.

import { LSPPlugin } from "@codemirror/lsp-client";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import type { MarkupContent } from "vscode-languageserver";
import { element } from "../ui/dom.js";

const setTooltip = StateEffect.define<Tooltip | null>();

const tooltipField = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { effects, docChanged, selection }) {
    for (const effect of effects) if (effect.is(setTooltip)) return effect.value;
    return docChanged || selection !== undefined ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

function close(view: EditorView): boolean {
  if (view.state.field(tooltipField) === null) return false;
  view.dispatch({ effects: setTooltip.of(null) });
  return true;
}

export const cursorHover: Extension = [tooltipField, keymap.of([{ key: "Escape", run: close }])];

export async function showHover(view: EditorView): Promise<void> {
  const plugin = LSPPlugin.get(view);
  if (plugin === null) return;
  const pos = view.state.selection.main.head;
  const params = { textDocument: { uri: plugin.uri }, position: plugin.toPosition(pos) };
  const hover = await plugin.client
    .request<object, { contents: MarkupContent } | null>("textDocument/hover", params)
    .catch(() => null);
  if (hover === null || view.state.selection.main.head !== pos) return;
  const className = "cm-lsp-hover-tooltip cm-lsp-documentation";
  // `docToHTML` passes through the client's sanitizer.
  const dom = element("div", { className, role: "status", innerHTML: plugin.docToHTML(hover.contents) });
  view.dispatch({ effects: setTooltip.of({ pos, above: true, create: () => ({ dom }) }) });
}
