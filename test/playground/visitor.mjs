// A visitor of the built site, who uses only what a person can see and press.

import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { serveSite } from "../../playground/scripts/site.mjs";
import { fragmentOf, launchChromium } from "./browser.mjs";

let [browser, site] = [];

beforeAll(async () => {
  // The site has to work under any path.
  [browser, site] = await Promise.all([launchChromium(), serveSite(0, "/some/where/")]);
});
afterAll(async () => {
  await browser.close();
  site.server.close();
});

class Visitor {
  constructor(page) {
    this.page = page;
    this.url = site.url;
  }

  async go(fragment = "") {
    await this.page.goto(site.url + fragment);
    await this.checked();
  }

  async reload() {
    await this.page.reload();
    await this.checked();
  }

  checked() {
    return this.page.locator('#problems[aria-busy="false"]').waitFor();
  }

  /** As `main.py:3:1 rule`. */
  problems() {
    return this.page
      .locator("#problem-list li")
      .evaluateAll((rows) =>
        rows.map((row) => [".place", ".rule"].map((part) => row.querySelector(part).textContent).join(" ")),
      );
  }

  /** The lines in view, without their hints. */
  code() {
    return this.page.locator(".cm-line").evaluateAll((lines) => {
      const copies = lines.map((line) => line.cloneNode(true));
      for (const copy of copies) for (const hint of copy.querySelectorAll(".hint")) hint.remove();
      return copies.map((copy) => copy.textContent).join("\n");
    });
  }

  tabs() {
    return this.page.getByRole("tab").allTextContents();
  }

  activeTab() {
    return this.page.getByRole("tab", { selected: true }).textContent();
  }

  activeLine() {
    return this.page.locator(".cm-activeLineGutter").textContent().then(Number);
  }

  textOf(selector) {
    return this.page
      .locator(selector)
      .allTextContents()
      .then((texts) => texts.join("\n"));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  click(name, role = "button") {
    return this.page
      .getByRole(role, { name, exact: typeof name === "string" })
      .first()
      .click();
  }

  /** Puts the cursor that many characters before the end of the file. */
  async toEnd(back = 0) {
    await this.page.locator(".cm-content").focus();
    await this.press("Control+End", ...Array(back).fill("ArrowLeft"));
  }

  async copied(button) {
    await this.click(button);
    await expect.poll(() => this.textOf("#notice")).toContain("copied");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async anotherTab() {
    return new Visitor(await this.page.context().newPage());
  }
}

/** In a browser profile of its own. The test fails if the page throws, logs a `TypeError`, or asks another site for anything. */
export async function newVisitor(options = {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => message.text().includes("TypeError") && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(site.url) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return new Visitor(await context.newPage());
}

/** Opens a link to these files, or to one `main.py`. */
export async function visit(files, rest, options) {
  const visitor = await newVisitor(options);
  await visitor.go(
    files === undefined ? "" : fragmentOf(typeof files === "string" ? { "main.py": files } : files, rest),
  );
  return visitor;
}
