// Applies one declared patch to the text of a stub.

import type { Patch } from "./patches.js";

export function applyPatch(text: string, patch: Patch): string {
  const [start, end] = patch.inClass === undefined ? [0, text.length] : classExtent(text, patch.inClass);
  const region = text.slice(start, end);
  if (!region.includes(patch.find)) {
    const place = patch.inClass === undefined ? patch.file : `class ${patch.inClass} of ${patch.file}`;
    throw new Error(`A typeshed patch no longer applies: ${place} does not contain \`${patch.find}\``);
  }
  return text.slice(0, start) + region.replaceAll(patch.find, () => patch.replace) + text.slice(end);
}

/** From a class's header to the next definition that is indented no deeper. Empty if there is no such class. */
function classExtent(text: string, name: string): [number, number] {
  const header = new RegExp(`^( *)class ${name}\\b`, "m").exec(text);
  if (header === null) return [0, 0];
  const following = new RegExp(`^ {0,${header[1].length}}(?:class |def |async def |if |else:|@)`, "gm");
  following.lastIndex = header.index + header[0].length;
  return [header.index, following.exec(text)?.index ?? text.length];
}
