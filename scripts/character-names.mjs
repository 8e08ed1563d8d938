// Writes the table of Unicode's names that `server/syntax/character-names.ts` reads.

import { writeFileSync } from "node:fs";
import { unicodeAliases, unicodeBaseName } from "unicode-name";

/** Above it there are only private characters, which have no names. */
const LAST_NAMED = 0xeffff;

export function writeCharacterNames(path) {
  const lines = [];
  const ranges = [];
  for (let code = 0; code <= LAST_NAMED; code++) {
    const hex = code.toString(16).toUpperCase().padStart(4, "0");
    const name = unicodeBaseName(code);
    for (const alias of Object.values(unicodeAliases(code) ?? {}).flat()) lines.push(`${alias}=${hex}`);
    if (name === undefined) continue;
    if (!name.endsWith(`-${hex}`)) {
      lines.push(`${name}=${hex}`);
      continue;
    }
    const [prefix, last] = [name.slice(0, -hex.length), ranges.at(-1)];
    if (last?.prefix === prefix && last.end === code - 1) last.end = code;
    else ranges.push({ prefix, start: code, end: code });
  }
  const rangeLines = ranges.map(({ prefix, start, end }) => `${prefix}*=${start.toString(16)} ${end.toString(16)}`);
  writeFileSync(path, `\n${[...rangeLines, ...lines].join("\n")}\n`);
}
