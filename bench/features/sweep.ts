// Asks for every feature at many positions, on whole and on cut-off files, and counts faults.

import * as ide from "../../server/ide/features.js";

const HINTS = { variableTypes: true, callArgumentNames: true, returnTypes: true };

export function sweep(subject, count = 2000) {
  const times = new Map();
  let faults = 0;
  const ask = (name, file, offset, request) => {
    const start = performance.now();
    try {
      request();
    } catch (error) {
      faults++;
      subject.note(file, offset, `${name}: ${error.stack.split("\n").slice(0, 4).join("\n")}`);
    }
    times.set(name, [...(times.get(name) ?? []), performance.now() - start]);
  };
  const askAt = (file, offset, state) => {
    ask(`hover, ${state}`, file, offset, () => ide.hover(file, offset));
    ask(`definition, ${state}`, file, offset, () => ide.findDefinition(file, offset));
    ask(`signature help, ${state}`, file, offset, () => ide.signatureHelp(file, offset));
    ask(`completion, ${state}`, file, offset, () => ide.complete(subject, file, offset, { autoImport: true }));
  };
  for (const file of subject.files()) {
    const whole = { start: 0, end: file.text().length };
    ask("semantic tokens", file, 0, () => ide.semanticTokens(file, whole));
    ask("inlay hints", file, 0, () => ide.inlayHints(file, whole, HINTS));
    ask("faded code", file, 0, () => ide.fadedSpans(file));
  }
  ide.warmSymbolIndex(subject.project.program, subject);
  const positions = subject.sample(subject.identifiers(), count).map(({ file, start, end }, index) => ({
    file,
    offset: Math.min([start, start + 1, end, end + 1][index % 4], file.text().length),
  }));
  for (const { file, offset } of positions) askAt(file, offset, "whole");
  for (const { file, offset } of positions)
    subject.withTexts([[file, file.text().slice(0, offset)]], () => askAt(file, offset, "cut off"));
  console.log(`sweep: ${faults} faults at ${positions.length} positions`);
  for (const [name, list] of times) {
    const at = (share) => list.sort((a, b) => a - b)[Math.floor(list.length * share)].toFixed(1);
    console.log(`  ${name}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
  }
  if (faults > 0) process.exitCode = 1;
}
