// Applies the edits that features offer, and counts those that bring a new diagnostic.

import { isStatement } from "../../server/ide/cursor/site.js";
import * as ide from "../../server/ide/features.js";
import { forEachChild, isExpression } from "../../server/syntax/visit.js";

function edited({ file, edits }) {
  return [
    file,
    edits.reduceRight((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), file.text()),
  ];
}

/** Positions and names move, so diagnostics are compared by file and rule. */
function newDiagnostics(subject, baseline, changes) {
  return subject.withTexts(changes.map(edited), () => {
    const left = baseline.map(({ path, code }) => `${path} ${code}`);
    return subject.diagnostics().flatMap(({ path, code, message }) => {
      const index = left.indexOf(`${path} ${code}`);
      if (index >= 0) left.splice(index, 1);
      return index >= 0 ? [] : [`${path} ${code}: ${message}`];
    });
  });
}

function allHints(file) {
  const settings = { variableTypes: true, callArgumentNames: true, returnTypes: true };
  const edits = ide.inlayHints(file, { start: 0, end: file.text().length }, settings).flatMap((hint) => hint.edits);
  const distinct = new Map(edits.map((edit) => [`${edit.start} ${edit.text}`, edit]));
  return { file, edits: [...distinct.values()].sort((a, b) => a.start - b.start) };
}

function selections(file) {
  const spans = [];
  const visit = (node) => {
    if (isStatement(node) || isExpression(node)) spans.push({ file, start: node.start, end: node.end });
    forEachChild(node, visit);
  };
  visit(file.parsed().module);
  return spans;
}

function tryEach(subject, baseline, title, places, count, offer) {
  let [tried, harmful] = [0, 0];
  const shuffled = places
    .map((place, index) => ({ place, key: (index * 2654435761) % 4294967296 }))
    .sort((a, b) => a.key - b.key);
  for (const { place } of shuffled) {
    if (tried === count) break;
    const changes = offer(place);
    if (changes === null) continue;
    tried++;
    const found = newDiagnostics(subject, baseline, changes);
    if (found.length === 0) continue;
    harmful++;
    subject.note(
      place.file,
      place.start,
      `${title} ${place.file.text().slice(place.start, place.end).slice(0, 60)} => ${found[0]}`,
    );
  }
  console.log(`${title}: ${harmful} of ${tried} bring a new diagnostic`);
}

export function tryEdits(subject, count = 100) {
  const baseline = subject.diagnostics();
  const hints = subject.files().map(allHints);
  const found = newDiagnostics(subject, baseline, hints);
  console.log(`hints: ${hints.flatMap(({ edits }) => edits).length} edits bring ${found.length} new diagnostics`);
  if (subject.isVerbose) for (const line of found) console.log(`  ${line}`);
  tryEach(subject, baseline, "rename", subject.identifiers(), count, ({ file, start, end }) => {
    const result = ide.rename(subject, file, start, `${file.text().slice(start, end)}_renamed`);
    return "refusal" in result ? null : result.files;
  });
  const places = subject.files().flatMap(selections);
  for (const title of ["Extract into a variable", "Extract into a function", "Inline the variable"]) {
    tryEach(subject, baseline, title, places, Math.ceil(count / 3), ({ file, ...span }) => {
      const action = ide
        .codeActions(subject, file, span, [], (kind) => kind.startsWith("refactor"))
        .find((each) => each.title === title);
      return action === undefined ? null : [{ file, edits: action.edits }];
    });
  }
  const modules = subject.files().map((file) => ({ file, start: 0, end: 0 }));
  tryEach(subject, baseline, "Organize the imports", modules, Math.ceil(count / 3), ({ file, ...span }) => {
    const [action] = ide.codeActions(subject, file, span, [], (kind) => kind === "source.organizeImports");
    return action === undefined ? null : [{ file, edits: action.edits }];
  });
}
