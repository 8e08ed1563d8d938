// The row of files, the editor of the active one, and the buttons that make, rename and delete them.

import type { WorkspaceEdit } from "vscode-languageserver";
import { uriOfPath } from "../../../server/lsp/support/uris.js";
import type { Document } from "../editor/document.js";
import type { Documents } from "../editor/documents.js";
import { underline } from "../editor/problems.js";
import { PROJECT_ROOT } from "../host/places.js";
import { faultOfName } from "../state/project.js";
import { askName } from "./dialogs.js";
import { button, byId, moveFocusByArrows } from "./dom.js";
import { warn } from "./notice.js";

export class Tabs {
  private readonly row = byId("tabs", HTMLElement);
  private readonly stage = byId("editor", HTMLElement);
  private readonly renameButton = byId("rename-file", HTMLButtonElement);
  private readonly deleteButton = byId("delete-file", HTMLButtonElement);
  /** An element that leaves the page forgets how far it was scrolled. */
  private readonly scrolls = new WeakMap<Element, number>();

  constructor(
    private readonly documents: Documents,
    private readonly onChange: () => void,
  ) {
    moveFocusByArrows(this.row, "ArrowLeft", "ArrowRight");
    byId("new-file", HTMLElement).onclick = () => this.create();
    this.renameButton.onclick = () => documents.active && this.rename(documents.active);
    this.deleteButton.onclick = () => documents.active && this.delete(documents.active);
  }

  draw(): void {
    const { all, own, active } = this.documents;
    if (active === null) return;
    const tabs = all.map((each) =>
      button(each.name, () => this.documents.displayFile(each.uri), {
        role: "tab",
        ariaSelected: String(each === active),
        tabIndex: each === active ? 0 : -1,
        className: each.isStub ? "stub" : "",
      }),
    );
    this.row.replaceChildren(...tabs);
    this.renameButton.disabled = active.isStub;
    this.deleteButton.disabled = !active.isStub && own.length === 1;
    this.deleteButton.textContent = active.isStub ? "Close" : "Delete";
    this.deleteButton.ariaLabel = `${this.deleteButton.textContent} file`;
    this.mount(active);
    requestAnimationFrame(() => tabs[all.indexOf(active)]?.scrollIntoView({ block: "nearest", inline: "nearest" }));
  }

  private mount(document: Document): void {
    const view = document.getView();
    if (view.dom.isConnected) return;
    const leaving = this.stage.querySelector(".cm-scroller");
    if (leaving !== null) this.scrolls.set(leaving, leaving.scrollTop);
    this.stage.replaceChildren(view.dom);
    const top = this.scrolls.get(view.scrollDOM);
    if (top !== undefined) view.scrollDOM.scrollTop = top;
    underline(view, document.diagnostics);
  }

  private faultOf(name: string, replaced?: Document): string | null {
    return faultOfName(
      name,
      this.documents.own.flatMap((each) => (each === replaced ? [] : each.name)),
    );
  }

  private turnTo(document: Document): void {
    void this.documents.displayFile(document.uri);
    this.onChange();
  }

  private async create(): Promise<void> {
    const name = await askName("New file", "", (given) => this.faultOf(given));
    if (name !== null) this.turnTo(this.documents.add({ name, text: "" }));
  }

  private async rename(document: Document): Promise<void> {
    const { documents } = this;
    const name = await askName("Rename the file", document.name, (given) => this.faultOf(given, document));
    if (name === null || name === document.name) return;
    const files = [{ oldUri: document.uri, newUri: uriOfPath(`${PROJECT_ROOT}/${name}`) }];
    try {
      const edit = await documents.client.request<object, WorkspaceEdit | null>("workspace/willRenameFiles", { files });
      if (edit !== null) documents.applyEdit(edit);
    } catch {
      warn("The imports of this file could not be updated.");
    }
    const [text, index] = [document.text, documents.all.indexOf(document)];
    if (index < 0) return;
    documents.remove(document);
    this.turnTo(documents.add({ name, text }, index));
  }

  private delete(document: Document): void {
    const { documents } = this;
    const { name, text, isStub } = document;
    documents.remove(document);
    if (isStub) {
      void documents.displayFile(documents.own[0].uri);
      return;
    }
    this.turnTo(documents.own[0]);
    const restore = () => {
      const fault = this.faultOf(name);
      if (fault === null) this.turnTo(documents.add({ name, text }));
      else warn(fault, { label: "Try again", run: restore });
    };
    warn(`${name} is deleted.`, { label: "Undo", run: restore });
  }
}
