// What each editor can do, and its keys.

import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { linter, nextDiagnostic } from "@codemirror/lint";
import {
  findReferences,
  findReferencesKeymap,
  hoverTooltips,
  jumpToDefinition,
  renameSymbol,
  signatureHelp,
} from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { complete } from "./completion.js";
import { cursorHover, showHover } from "./cursor-hover.js";
import type { Document } from "./document.js";
import type { Documents } from "./documents.js";
import { inlayHints } from "./hints.js";

const PHONE = "(max-width: 760px)";

/** Each has a key, and a button for those who have no keys. */
export interface EditorCommand {
  readonly label: string;
  readonly key: string;
  readonly isEdit: boolean;
  run(view: EditorView): unknown;
}

export function editorCommands(offerActions: () => void): EditorCommand[] {
  return [
    { label: "Type", key: "Mod-i", isEdit: false, run: showHover },
    { label: "Definition", key: "F12", isEdit: false, run: jumpToDefinition },
    { label: "References", key: "Shift-F12", isEdit: false, run: findReferences },
    { label: "Rename", key: "F2", isEdit: true, run: renameSymbol },
    { label: "Fix", key: "Mod-.", isEdit: true, run: offerActions },
  ];
}

const definitionOnClick = EditorView.domEventHandlers({
  mousedown(event, view) {
    const anchor = event.button === 0 && (event.ctrlKey || event.metaKey) ? view.posAtCoords(event) : null;
    if (anchor === null) return false;
    view.dispatch({ selection: { anchor } });
    return jumpToDefinition(view);
  },
});

/** The library scrolls no further than the edge, which hides what follows a definition's first line. */
const centredDefinitions = EditorState.transactionExtender.of((transaction) =>
  transaction.isUserEvent("select.definition")
    ? { effects: EditorView.scrollIntoView(transaction.newSelection.main.head, { y: "center" }) }
    : null,
);

function pythonExtensions(documents: Documents, document: Document, commands: readonly EditorCommand[]): Extension {
  const bindings = commands
    .filter(({ isEdit }) => !(isEdit && document.isStub))
    .map(({ key, run }) => ({
      key,
      run(view: EditorView) {
        run(view);
        return true;
      },
    }));
  return [
    pythonLanguage,
    documents.client.plugin(document.uri, "python"),
    hoverTooltips(),
    cursorHover,
    definitionOnClick,
    centredDefinitions,
    keymap.of([...bindings, ...findReferencesKeymap, { key: "Tab", run: acceptCompletion }]),
    document.isStub
      ? EditorState.readOnly.of(true)
      : [
          autocompletion({ override: [complete] }),
          signatureHelp(),
          inlayHints((location) => documents.reveal(location)),
        ],
  ];
}

export function extensionsOf(documents: Documents, document: Document, commands: readonly EditorCommand[]): Extension {
  return [
    document.isPython ? pythonExtensions(documents, document, commands) : [],
    document.name.endsWith(".toml") ? StreamLanguage.define(toml) : [],
    linter(null),
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    history(),
    indentUnit.of("    "),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    syntaxHighlighting(classHighlighter),
    matchMedia(PHONE).matches ? EditorView.lineWrapping : [],
    EditorView.contentAttributes.of({ "aria-label": document.name, "aria-describedby": "leaving" }),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
    keymap.of([{ key: "F8", run: nextDiagnostic }]),
  ];
}
