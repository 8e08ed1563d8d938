// Every edit on offer in a random program leaves what it prints as it was. `EDIT_SEED` and `EDIT_PROGRAMS` try others.

import { expect, test } from "vitest";
import { isStatement } from "../../server/ide/cursor/site.js";
import * as ide from "../../server/ide/features.js";
import { NodeKind } from "../../server/syntax/ast.js";
import { forEachChild, isExpression } from "../../server/syntax/visit.js";
import { open } from "../ide/support.js";
import { randomPrograms } from "./programs.js";
import { afterChange, changeOfAction, outputsOf, SETTINGS } from "./support.js";

/** Each expression and name, and each run of statements. */
function selectionsIn(node, spans = []) {
  const statements = [];
  forEachChild(node, (child) => {
    if (isStatement(child)) statements.push(child);
    else if (isExpression(child) || child.kind === NodeKind.Identifier)
      spans.push({ start: child.start, end: child.end });
    selectionsIn(child, spans);
  });
  for (const [index, { start }] of statements.entries())
    for (const { end } of statements.slice(index)) spans.push({ start, end });
  return spans;
}

function changesIn(project, file) {
  const { workspace } = project;
  const text = file.text();
  const atSelections = selectionsIn(file.parsed().module).flatMap((span) => {
    const actions = ide.codeActions(workspace, file, span, [], (kind) => kind.startsWith("refactor"));
    const changes = actions.map((each) => [
      each.title.replace(/`.*?`/g, "_"),
      changeOfAction(project, file, span, each),
    ]);
    const isName = /^[a-z_]+$/i.test(text.slice(span.start, span.end));
    // The second name is in use, and so has to be refused wherever it would collide.
    const renames = isName
      ? ["fresh", "x"].map((name) => ["Rename", ide.rename(workspace, file, span.start, name)])
      : [];
    return [...changes, ...renames];
  });
  const hints = ide.inlayHints(
    file,
    { start: 0, end: text.length },
    { variableTypes: true, callArgumentNames: true, returnTypes: true },
  );
  return [
    ...atSelections,
    ...hints.filter(({ edits }) => edits.length > 0).map(({ edits }) => ["Hint", { files: [{ file, edits }] }]),
  ];
}

const PROGRAMS = randomPrograms(Number(process.env.EDIT_SEED ?? 1), Number(process.env.EDIT_PROGRAMS ?? 16));
const tried = new Set();

test.each(PROGRAMS.map((files, index) => [index, files]))("program %i", (index, files) => {
  const project = open(files, SETTINGS);
  const changes = [project.file, ...(index < 2 ? [project.workspace.files()[1]] : [])].flatMap((file) =>
    changesIn(project, file),
  );
  const isCertain = (change) =>
    !("refusal" in change) && !change.warning && change.files.every(({ edits }) => edits.every(({ doubt }) => !doubt));
  const variants = new Map(
    changes
      .filter(([, change]) => isCertain(change))
      .map(([title, change]) => [JSON.stringify(afterChange(project, change)), title]),
  );
  const edited = [...variants.keys()].map((each) => JSON.parse(each));
  const [expected, ...outputs] = outputsOf([files, ...edited]);
  expect(expected).not.toMatch(/raised \w+Error/);
  for (const title of variants.values()) tried.add(title);
  const broken = edited.find((_, at) => outputs[at] !== expected);
  expect(broken ?? files, outputs[edited.indexOf(broken)]?.slice(-200)).toEqual(files);
});

test("every kind of edit was tried", () => {
  expect([...tried]).toEqual(
    expect.arrayContaining([
      "Extract into a variable",
      "Extract into a function",
      "Inline the variable",
      "Inline the call",
      "Replace every call of _ with its body",
      "Move _ to the new module _",
      "Move the parameter _ left",
      "Make the parameter _ keyword-only",
      "Rename",
      "Hint",
    ]),
  );
});
