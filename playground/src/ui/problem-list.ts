// The list of problems in all files.

import type { Location } from "vscode-languageserver";
import type { CheckState } from "../editor/checker.js";
import type { Problem } from "../editor/problems.js";
import { button, byId, element, moveFocusByArrows, withCode } from "./dom.js";

/** More rows would slow typing down, and nobody reads them. The editor still underlines all. */
const MAX_ROWS = 500;

export class ProblemList {
  private readonly panel = byId("problems", HTMLElement);
  private readonly list = byId("problem-list", HTMLElement);
  private readonly summary = byId("summary", HTMLElement);
  private count = 0;
  private shown = "";

  constructor(private readonly goTo: (location: Location) => void) {
    moveFocusByArrows(this.list, "ArrowUp", "ArrowDown");
  }

  show(problems: readonly Problem[]): void {
    this.count = problems.length;
    const listed = problems.slice(0, MAX_ROWS);
    // Rows that are made again lose the focus.
    const key = JSON.stringify(listed);
    if (key !== this.shown) this.list.replaceChildren(...listed.map((problem) => this.row(problem)));
    this.shown = key;
  }

  reach(state: CheckState): void {
    this.panel.ariaBusy = String(state === "checking");
    if (state === "checking") return;
    const counted = this.count === 1 ? "1 problem" : `${this.count || "No"} problems`;
    const text =
      state === "failed" ? "The check failed" : counted + (this.count > MAX_ROWS ? `, ${MAX_ROWS} listed` : "");
    if (this.summary.textContent !== text) this.summary.textContent = text;
  }

  private row({ name, line, column, severity, rule, message, notes, location, related }: Problem): HTMLElement {
    const heading = element(
      "span",
      { className: "heading" },
      element("span", { className: "severity" }, severity),
      element("span", { className: "rule" }, rule),
      element("span", { className: "place" }, `${name}:${line}:${column}`),
    );
    const main = element(
      "button",
      { type: "button", onclick: () => this.goTo(location) },
      heading,
      element("span", { className: "message" }, ...withCode(message)),
      element("span", { className: "notes" }, ...withCode(notes)),
    );
    const others = related.map((each) =>
      button(each.message || "Related code", () => this.goTo(each.location), { className: "related" }),
    );
    return element("li", { className: severity }, main, ...others);
  }
}
