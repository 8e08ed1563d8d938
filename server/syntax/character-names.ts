// The characters that `\N{...}` escapes name.
//
// The table has a line `NAME=HEX` for each name and alias. Characters that are named by a prefix and their own number,
// as the CJK ideographs are, have a line `PREFIX*=FIRST LAST` for each run.

let readTable: (() => string) | null = null;
let table: string | null = null;
const known = new Map<string, string | null>();

/** The table is large and few programs need it, so it is read when the first such escape is met. */
export function provideCharacterNames(read: () => string): void {
  readTable = read;
}

function codeOf(name: string, lines: string): number | null {
  const start = lines.indexOf(`\n${name}=`);
  if (start >= 0) return Number.parseInt(lines.slice(start + name.length + 2, lines.indexOf("\n", start + 1)), 16);
  const [, prefix, digits] = /^([\w -]+-)([\dA-F]{4,5})$/.exec(name) ?? [];
  if (prefix === undefined) return null;
  const code = Number.parseInt(digits, 16);
  for (const [, first, last] of lines.matchAll(new RegExp(`\\n${prefix}\\*=(\\w+) (\\w+)`, "g")))
    if (code >= Number.parseInt(first, 16) && code <= Number.parseInt(last, 16)) return code;
  return null;
}

/** Null if no character has the name. A thread that infers no types has no table, and gets the replacement character. */
export function namedCharacter(name: string): string | null {
  if (readTable === null) return "\ufffd";
  let character = known.get(name);
  if (character === undefined) {
    table ??= readTable();
    const code = codeOf(name.toUpperCase(), table);
    character = code === null ? null : String.fromCodePoint(code);
    known.set(name, character);
  }
  return character;
}
