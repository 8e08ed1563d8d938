// Inlay hints. A name in one leads to its definition, and a double click on the rest writes the hint into the code.

import { type Extension, Facet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { type InlayHint, InlayHintKind, type InlayHintLabelPart, type Location } from "vscode-languageserver";
import { element } from "../ui/dom.js";
import { changesOf, offsetOf } from "./positions.js";

const navigation = Facet.define<(location: Location) => void>();
const replaceHints = StateEffect.define<readonly InlayHint[]>();

interface Shown {
  readonly hints: readonly InlayHint[];
  /** The text that their positions and edits are for. */
  readonly doc: Text;
  readonly decorations: DecorationSet;
}

function partsOf({ label }: InlayHint): readonly InlayHintLabelPart[] {
  return typeof label === "string" ? [{ value: label }] : label;
}

export function labelOf(hint: InlayHint): string {
  return partsOf(hint).reduce((text, { value }) => text + value, "");
}

/** None while the hints for an edit are still on their way. */
export function currentHints({ state }: EditorView): readonly InlayHint[] {
  const shown = state.field(hintField, false);
  return shown?.doc === state.doc ? shown.hints : [];
}

export function writeHint(view: EditorView, hint: InlayHint): void {
  if (currentHints(view).includes(hint)) view.dispatch({ changes: changesOf(view.state.doc, hint.textEdits ?? []) });
}

class HintWidget extends WidgetType {
  private readonly label: string;

  constructor(private readonly hint: InlayHint) {
    super();
    this.label = labelOf(hint);
  }

  override eq(other: HintWidget): boolean {
    return this.label === other.label;
  }

  toDOM(view: EditorView): HTMLElement {
    const dom = element("span", { className: "hint" });
    // The element outlives edits, so the hint that it stands for is looked up at each click.
    const present = () => {
      const offset = view.posAtDOM(dom);
      return currentHints(view).find(
        (hint) => offsetOf(view.state.doc, hint.position) === offset && labelOf(hint) === this.label,
      );
    };
    const follow = (index: number) => {
      const hint = present();
      const location = hint && partsOf(hint)[index]?.location;
      if (location) view.state.facet(navigation)[0](location);
    };
    const parts = partsOf(this.hint).map(({ value, location }, index) =>
      location ? element("a", { title: "Go to the definition", onclick: () => follow(index) }, value) : value,
    );
    dom.append(...parts);
    if (this.hint.textEdits?.length) dom.title = "Double-click to write it into the code";
    dom.ondblclick = () => {
      const hint = present();
      if (hint) writeHint(view, hint);
    };
    return dom;
  }
}

function decorate(doc: Text, hints: readonly InlayHint[]): DecorationSet {
  const widgets = hints.map((hint) =>
    Decoration.widget({ widget: new HintWidget(hint), side: hint.kind === InlayHintKind.Type ? 1 : -1 }).range(
      offsetOf(doc, hint.position),
    ),
  );
  return Decoration.set(widgets, true);
}

const hintField: StateField<Shown> = StateField.define<Shown>({
  create: ({ doc }) => ({ hints: [], doc, decorations: Decoration.none }),
  update(shown, { effects, changes, docChanged, newDoc }) {
    for (const effect of effects)
      if (effect.is(replaceHints))
        return { hints: effect.value, doc: newDoc, decorations: decorate(newDoc, effect.value) };
    return docChanged ? { ...shown, decorations: shown.decorations.map(changes) } : shown;
  },
  provide: (field) => EditorView.decorations.from(field, ({ decorations }) => decorations),
});

export function inlayHints(goTo: (location: Location) => void): Extension {
  return [hintField, navigation.of(goTo)];
}

export function showHints(view: EditorView, hints: readonly InlayHint[]): void {
  view.dispatch({ effects: replaceHints.of(hints) });
}
