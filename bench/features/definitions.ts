// Compares definitions with those of ty's server.

import { readFileSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as ide from "../../server/ide/features.js";
import { startPeer } from "./peers.js";

/** The two ship different copies of typeshed, so a place in it is known by its module and its word; any other by its line. */
function placeKey(path, text, { line, character }) {
  const stub = /stdlib\/(.*\.pyi)$/.exec(path);
  const word = line + character === 0 ? "" : /^\w*/.exec(text.split("\n")[line].slice(character))[0];
  return stub === null ? `${realpathSync(path)}:${line + 1}` : `${stub[1]} ${word}`;
}

/** They agree where they have a target in common. */
export async function compareDefinitions(subject, count = 2000, commands = new Map()) {
  const ty = await startPeer(commands.get("ty") ?? "ty server", subject.root);
  let [answered, agreed] = [0, 0];
  for (const { file, start, end } of subject.sample(subject.identifiers(), count)) {
    const answer = (await ty.ask("definition", file, file.text(), subject.position(file, start))) ?? [];
    if (answer.length === 0) continue;
    const theirs = answer.map(({ uri, range }) =>
      placeKey(fileURLToPath(uri), readFileSync(fileURLToPath(uri), "utf8"), range.start),
    );
    const targets = ide.findDefinition(file, start)?.targets ?? [];
    const ours = targets.map((each) =>
      placeKey(each.file.path, each.file.text(), subject.position(each.file, each.span.start)),
    );
    answered++;
    if (ours.some((key) => theirs.includes(key))) agreed++;
    else
      subject.note(
        file,
        start,
        `${file.text().slice(start, end)}: ty ${theirs.slice(0, 2)}, Tyto ${ours.slice(0, 2)}`.replaceAll(
          subject.root,
          "",
        ),
      );
  }
  ty.stop();
  console.log(`definition: agrees at ${agreed} of ${answered} positions (${((100 * agreed) / answered).toFixed(1)}%)`);
}
