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

const SEVERITIES = { info: "info", minor: "warning", major: "error" };

/** Writes the files to a new folder, and runs `tyto check` there. */
async function check(files, options = []) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-parity-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const command = ["check", "--no-cache", "--python-platform", "linux", "--output-format", "gitlab", ...options];
  const child = spawn(process.execPath, [resolve("dist/tyto.js"), ...command], { cwd: root, env: {} });
  return JSON.parse(await text(child.stdout)).map(
    ({ location: { path, positions }, description, severity }) =>
      `${path}:${positions.begin.line}:${positions.begin.column} ${SEVERITIES[severity]} ${description}`,
  );
}

function checkAlone({ files, python }) {
  return check(Object.entries(files), python ? ["--python-version", python] : []);
}

/** A process for each case would take minutes, so they are first checked as the sub-projects of one run. */
async function checkTogether() {
  const files = cases.flatMap(({ files, python }, index) => {
    const pyproject = `[project]\nname = "case"\n${python ? `requires-python = ">=${python}"` : ""}`;
    return Object.entries({ ...files, "pyproject.toml": pyproject }).map(([name, code]) => [
      `case-${index}/${name}`,
      code,
    ]);
  });
  const lines = await check(files);
  return cases.map((_, index) =>
    lines.filter((line) => line.startsWith(`case-${index}/`)).map((line) => line.replace(/^.*?\//, "")),
  );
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

test("the browser reports what `tyto check` does", { timeout: 900_000 }, async () => {
  const [user, together] = await Promise.all([visit(""), checkTogether()]);
  let count = 0;
  for (const [index, each] of cases.entries()) {
    const found = (await user.page.evaluate(checkLink, fragmentOf(each.files, { python: each.python }))).sort();
    count += found.length;
    if (!process.env.EACH_ALONE && found.join() === together[index].sort().join()) continue;
    // In one run the cases see each other's names and subclasses, which changes a few answers.
    expect.soft(found, each.title).toEqual((await checkAlone(each)).sort());
  }
  expect(count).toBeGreaterThan(cases.length);
  console.log(`Compared ${count} diagnostics in ${cases.length} cases`);
});
