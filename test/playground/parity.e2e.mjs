// Every case of `fixtures/types` is opened as a link, and the list of problems is held to the output of `tyto check`.

import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { readCases } from "../types/markdown.js";
import { fragmentOf } from "./browser.mjs";
import { visit } from "./visitor.mjs";

const FOLDER = "fixtures/types";

const cases = readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .sort()
  .flatMap((name) =>
    readCases(readFileSync(join(FOLDER, name), "utf8")).map(({ title, files, toml }) => ({
      title: `${name}: ${title}`,
      files: { ...files, "tyto.toml": toml },
      python: toml.includes("python-version") ? null : "3.13",
    })),
  );

/** Each case is a project of its own. A process for each would take minutes, so they are sub-projects of one run. */
async function checkOnDisk() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-parity-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [index, { files, python }] of cases.entries()) {
    const pyproject = `[project]\nname = "case"\n${python ? `requires-python = ">=${python}"` : ""}`;
    for (const [name, content] of Object.entries({ ...files, "pyproject.toml": pyproject })) {
      const path = join(root, `case-${index}`, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
  }
  const options = ["check", "--no-cache", "--python-platform", "linux", "--output-format", "gitlab"];
  const child = spawn(process.execPath, [resolve("dist/tyto.js"), ...options], { cwd: root, env: {} });
  const found = cases.map(() => []);
  for (const { location, description, severity } of JSON.parse(await text(child.stdout))) {
    const [, index, name] = /^case-(\d+)\/(.*)/.exec(location.path);
    const { line, column } = location.positions.begin;
    found[index].push(
      `${name}:${line}:${column} ${{ info: "info", minor: "warning", major: "error" }[severity]} ${description}`,
    );
  }
  return found;
}

/** Runs in the page. */
async function checkLink(fragment) {
  const panel = document.getElementById("problems");
  await new Promise((done) => {
    const observer = new MutationObserver(() => panel.ariaBusy === "false" && done(observer.disconnect()));
    observer.observe(panel, { attributes: true });
    location.hash = fragment;
  });
  const source = (node) => (node.nodeName === "CODE" ? `\`${node.textContent}\`` : node.textContent);
  return [...panel.querySelectorAll("li")].map((row) => {
    const part = (name) => [...row.querySelector(name).childNodes].map(source).join("");
    return `${part(".place")} ${part(".severity")} ${part(".rule")}: ${part(".message")}`;
  });
}

test("the browser reports what `tyto check` does", { timeout: 600_000 }, async () => {
  const [user, expected] = await Promise.all([visit(""), checkOnDisk()]);
  expect(expected.flat().length).toBeGreaterThan(cases.length);
  for (const [index, { title, files, python }] of cases.entries()) {
    const found = await user.page.evaluate(checkLink, fragmentOf(files, { python }));
    expect.soft(found.sort(), title).toEqual(expected[index].sort());
  }
  console.log(`Compared ${expected.flat().length} diagnostics in ${cases.length} cases`);
});
