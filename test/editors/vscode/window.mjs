// One VS Code window, worked by keyboard and mouse and read from the screen.

import { join } from "node:path";
import { expect } from "vitest";

const EDITOR = ":is(.editor-group-container.active .editor-instance, .notebookOverlay)";

/**
 * VS Code's own performance marks. The explorer shows seconds before them, while commands, languages and notebook types
 * are missing. The second ends the phase that registers log channels: until then, a request to show one is dropped.
 */
const START_UP_MARKS = ["code/didLoadExtensions", "code/didCreateWorkbenchContributions/3"];

/** The editor draws spaces as no-break spaces. */
const plain = (text) => text.replaceAll("\u00a0", " ");

/** Runs in the page. It finds and measures in one step, because the editor often replaces a line's element. */
function pointOf({ selector, word, context }) {
  const textOf = (element) => element.textContent.replaceAll("\u00a0", " ");
  const line = [...document.querySelectorAll(selector)].find((each) => textOf(each).includes(context));
  if (line === undefined || !textOf(line).includes(word)) return null;
  let offset = textOf(line).indexOf(word) + 1;
  const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  while (walker.nextNode() && offset >= walker.currentNode.length) offset -= walker.currentNode.length;
  const range = document.createRange();
  range.setStart(walker.currentNode, offset);
  range.setEnd(walker.currentNode, offset + 1);
  const box = range.getBoundingClientRect();
  return box.width === 0 ? null : { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export class Window {
  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
  }

  async waitForStartUp() {
    const areSet = (marks) => marks.every((name) => performance.getEntriesByName(name).length > 0);
    await this.page.waitForFunction(areSet, START_UP_MARKS, { polling: 100 });
    await this.page.locator(".explorer-item").first().waitFor();
  }

  /** Leaving the page lets VS Code end its extension host, which closing it would keep for a reconnection. */
  async close() {
    this.page.on("dialog", (dialog) => dialog.accept());
    await this.page.goto("about:blank");
    await this.page.close();
  }

  async textsOf(selector) {
    return (await this.page.locator(selector).allTextContents()).map(plain);
  }

  async command(title) {
    await this.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.pick(title);
  }

  row(label) {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
  }

  async pick(label) {
    await this.row(label).click();
  }

  /** A text file that shows in the explorer. */
  async openFile(name) {
    await this.explorerItem(name).dblclick();
    await this.waitForFocus(name);
  }

  async openNotebook(name) {
    await this.explorerItem(name).dblclick();
    await this.page.locator(".notebookOverlay .view-line:visible").first().waitFor();
  }

  explorerItem(name) {
    return this.page.locator(".explorer-item").getByText(name, { exact: true });
  }

  /** A tab turns active while the editor below still shows the previous document, and before keys reach it. */
  async waitForFocus(name) {
    await this.page.locator(`${EDITOR} .monaco-editor.focused[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  async activeTab() {
    return (await this.textsOf(".editor-group-container.active .tab.active :is(.label-name, .label-suffix)")).join("");
  }

  /** The visible lines of the active editor, inlay hints included. */
  async lines() {
    const lines = await this.page
      .locator(`${EDITOR} .view-line`)
      .evaluateAll((all) => all.map((line) => [line.offsetTop, line.textContent]));
    return lines.sort(([a], [b]) => a - b).map(([, text]) => plain(text));
  }

  async text() {
    return (await this.lines()).join("\n");
  }

  /** Moves the mouse onto a word, in the line that holds `context`. The word may be part of a hint. */
  async pointAt(word, context = word) {
    const found = await this.page.waitForFunction(pointOf, { selector: `${EDITOR} .view-line`, word, context });
    const { x, y } = await found.jsonValue();
    await this.page.mouse.move(x, y, { steps: 3 });
    return { x, y };
  }

  async click(word, context, clickCount = 1) {
    const { x, y } = await this.pointAt(word, context);
    await this.page.mouse.click(x, y, { clickCount });
  }

  /** Selects a word and types over it. A busy editor would take a double click for two single ones. */
  async replace(word, replacement, context) {
    await this.click(word, context);
    await this.keyboard.press("Control+D");
    await this.page.locator(`${EDITOR} .monaco-editor.focused .selected-text`).first().waitFor();
    await this.keyboard.insertText(replacement);
  }

  /** The menu is asked for again until it has the action, which the server may not know of yet. */
  async applyAction(title, capturedAs) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await expect
      .poll(async () => {
        await this.keyboard.press("Escape");
        await this.keyboard.press("Control+.");
        return row.waitFor({ timeout: 2000 }).then(
          () => true,
          () => false,
        );
      })
      .toBe(true);
    if (capturedAs) await this.capture(capturedAs);
    while (!(await row.getAttribute("class")).includes("focused")) await this.keyboard.press("ArrowDown");
    await this.keyboard.press("Enter");
  }

  /** Saves the window's picture into the folder that `TYTO_CAPTURES` names, for someone to look at. */
  async capture(name) {
    if (process.env.TYTO_CAPTURES) await this.page.screenshot({ path: join(process.env.TYTO_CAPTURES, `${name}.png`) });
  }

  errorCount() {
    return this.page.locator(".editor-group-container.active .squiggly-error").count();
  }

  async hoverText() {
    return (await this.textsOf(".monaco-hover:not(.hidden)")).join("\n");
  }

  async status() {
    return (await this.textsOf('.statusbar-item[id^="tyto."]')).join().trim();
  }

  /** Drags the top edge of the panel upwards. */
  async growPanel(pixels) {
    await this.page.locator(".panel .pane-body").first().waitFor();
    const { x, y, width } = await this.page.locator(".part.panel").boundingBox();
    const { mouse } = this.page;
    await mouse.move(x + width / 2, y - 2);
    await mouse.down();
    await mouse.move(x + width / 2, y - 2 - pixels, { steps: 3 });
    await mouse.up();
  }

  /** The rows of the Problems panel, which must be open. */
  problems() {
    return this.textsOf(".markers-panel .monaco-list-row");
  }

  /** The lines of the Output panel, which must be open, that hold a text. */
  async logLines(text) {
    await this.page.locator(".panel .viewpane-filter input").fill(text);
    return (await this.textsOf(".panel .view-line")).join("");
  }

  async notifications() {
    return this.textsOf(".notification-toast .notification-list-item-message");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }
}
