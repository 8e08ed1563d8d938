// How good the first suggestions are, beside those of other servers.

import { moduleUnit, nameOfDefinition } from "../../server/binder/units.js";
import { variableUses } from "../../server/ide/behaviour/uses.js";
import { originsOf } from "../../server/ide/cursor/origins.js";
import { rootSite } from "../../server/ide/cursor/site.js";
import * as ide from "../../server/ide/features.js";
import { removalOfAliases } from "../../server/ide/imports/statements.js";
import { dottedName } from "../../server/ide/navigation/targets.js";
import { withProgram } from "../../server/project/current.js";
import { applyEdits } from "../../server/rules/fixes/edits.js";
import { NodeKind } from "../../server/syntax/ast.js";
import { LineIndex } from "../../server/syntax/line-index.js";
import { startPeers } from "./peers.js";

function reciprocalRank(labels, name) {
  const index = labels.findIndex((label) => label.split(" ")[0].replace(/=$/, "") === name);
  return index < 0 ? 0 : 1 / (index + 1);
}

function report(title, sums, count) {
  console.log(
    `${title} of ${count}: ${[...sums].map(([name, sum]) => `${name} ${Number(sum.toFixed(1))}`).join(", ")}`,
  );
}

function add(sums, name, score) {
  sums.set(name, (sums.get(name) ?? 0) + score);
}

/** Cuts identifiers down to their first two letters. Those that nobody offers, such as new names, count as 0 for all. */
export async function compareRanking(subject, count = 1000, commands = new Map()) {
  const peers = await startPeers(subject, commands);
  ide.warmSymbolIndex(subject.project.program, subject);
  const chosen = subject.sample(
    subject.identifiers().filter(({ start, end }) => end - start > 2),
    count,
  );
  const sums = new Map();
  for (const { file, start, end } of chosen) {
    const name = file.text().slice(start, end);
    const text = file.text().slice(0, start + 2) + file.text().slice(end);
    const list = subject.withTexts([[file, text]], () => ide.complete(subject, file, start + 2, { autoImport: true }));
    const labels = list?.items.map(({ label }) => label) ?? [];
    if (labels.length > 0 && reciprocalRank(labels, name) < 0.2)
      subject.note(file, start, `${name} after ${labels.slice(0, 3)}`);
    add(sums, "Tyto", reciprocalRank(labels, name));
    for (const [peerName, peer] of peers) {
      const items = await peer.complete(file, text, subject.position(file, start + 2), name.slice(0, 2));
      add(
        sums,
        peerName,
        reciprocalRank(
          items.map(({ label }) => label),
          name,
        ),
      );
    }
  }
  for (const peer of peers.values()) peer.stop();
  report("ranking: sum of reciprocal ranks", sums, chosen.length);
}

/** What a module's variable comes to once imports are followed. */
function meaningOf(file, name) {
  return withProgram(file.program, () => {
    const { definitions, modules } = originsOf(moduleUnit(file).root.symbols.get(name)?.definitions ?? [], name);
    const places = definitions.map((each) => `${dottedName(each.scope.identity)}.${nameOfDefinition(each)}`);
    return [...new Set([...places, ...modules.map((each) => each.name)])].join();
  });
}

/** Each top-level import that is used, as the file's text without it and the end of its first use there. */
function removableImports(file) {
  const parsed = file.parsed();
  const uses = variableUses([rootSite(file)]).filter(({ reads, site }) => reads && site.quotedIn === null);
  return moduleUnit(file).root.definitions.flatMap(({ node, detail, place }) => {
    const isImport =
      (node.kind === NodeKind.Import || node.kind === NodeKind.ImportFrom) && parsed.module.statements.includes(node);
    const use = isImport && place?.definitions.length === 1 ? uses.find((each) => each.place === place) : undefined;
    if (use === undefined || use.site.node.start < node.end) return [];
    const edits =
      node.names.length > 1
        ? removalOfAliases(parsed, node, [detail]).edits
        : [{ start: node.start, end: node.end, text: "" }];
    return [{ file, name: place.name, edits, end: use.site.node.end - (edits[0].end - edits[0].start) }];
  });
}

/** A suggestion is right if it binds the same name to the same thing. A peer may have it first among those of that name. */
export async function compareImports(subject, count = 500, commands = new Map()) {
  const peers = await startPeers(subject, commands);
  ide.warmSymbolIndex(subject.project.program, subject);
  const files = subject.sample(subject.files(), count * 2);
  const all = files.flatMap((file) => withProgram(file.program, () => removableImports(file)));
  const chosen = subject.sample(all, count);
  const sums = new Map();
  for (const { file, name, edits, end } of chosen) {
    const wanted = meaningOf(file, name);
    const text = applyEdits(file.text(), edits);
    const lines = new LineIndex(text);
    const isRight = (added) =>
      subject.withTexts([[file, applyEdits(text, added)]], () => meaningOf(file, name)) === wanted;
    const [first] =
      subject.withTexts([[file, text]], () => ide.complete(subject, file, end, { autoImport: true }))?.items ?? [];
    const isRestored = first?.label === name && isRight(first.edits);
    if (!isRestored) subject.note(file, end, `${name} (${wanted}): ${first?.label} from ${first?.module}`);
    add(sums, "Tyto", Number(isRestored));
    for (const [peerName, peer] of peers) {
      const position = { line: lines.lineOf(end), character: end - lines.startOf(lines.lineOf(end)) };
      const named = (await peer.complete(file, text, position, name)).find(({ label }) => label.split(" ")[0] === name);
      const offsetOf = ({ line, character }) => lines.startOf(line) + character;
      const added = ((named && (await peer.resolve(named)).additionalTextEdits) ?? []).map(({ range, newText }) => ({
        start: offsetOf(range.start),
        end: offsetOf(range.end),
        text: newText,
      }));
      add(sums, peerName, Number(added.length > 0 && isRight(added.sort((a, b) => a.start - b.start))));
    }
  }
  for (const peer of peers.values()) peer.stop();
  report("imports: restored", sums, chosen.length);
}
