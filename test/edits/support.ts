// Applying edits to a project in memory, and running the result in Python.

import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import * as ide from "../../server/ide/features.js";
import { applied, nameOf, open } from "../ide/support.js";
import { ROOT } from "../support/project.js";

/** The oldest Python that the tests run under. */
export const SETTINGS = 'environment.python-version = "3.11"';

export function outputsOf(programs) {
  const options = { input: JSON.stringify(programs), encoding: "utf8", maxBuffer: 1 << 28 };
  return JSON.parse(execFileSync("python3", ["-B", "test/edits/run-programs.py"], options));
}

export function textsOf({ workspace }) {
  return Object.fromEntries(workspace.files().map((file) => [nameOf(file), file.text()]));
}

/** Doubtful edits are left out, as by a user who confirms nothing. */
export function afterChange(project, { files, created = [] }) {
  const edited = files.map(({ file, edits }) => [
    nameOf(file),
    applied(
      file.text(),
      edits.filter(({ doubt }) => !doubt),
    ),
  ]);
  const made = created.map(({ path, text }) => [path.slice(ROOT.length + 1), text]);
  return { ...textsOf(project), ...Object.fromEntries([...edited, ...made]) };
}

export function changeOfAction({ workspace }, file, span, { edits, request }) {
  return request === undefined ? { files: [{ file, edits }] } : ide.refactor(workspace, file, span.start, request);
}

/** The files before and after an edit, or the reason that there is none. */
export function outcomeOf(source, edit) {
  const project = open(source, SETTINGS);
  const change = edit(project);
  if (change === null || "refusal" in change) return { refusal: change?.refusal ?? "not offered" };
  return { change, before: textsOf(project), after: afterChange(project, change) };
}

export function action(title) {
  return (project) => {
    const { workspace, file, span, check, name } = project;
    const problems = check(name).map(({ code, primary }) => ({ code, start: primary.start, end: primary.end }));
    const found = ide.codeActions(workspace, file, span, problems, () => true).find((each) => title.test(each.title));
    return found === undefined ? null : changeOfAction(project, file, span, found);
  };
}

/** Gives the files after the edit. */
export function expectSameOutput({ refusal, before, after }) {
  expect(refusal).toBeUndefined();
  const [expected, actual] = outputsOf([before, after]);
  expect(expected).not.toContain("raised");
  expect(actual, JSON.stringify(after, null, 1)).toBe(expected);
  return after;
}
