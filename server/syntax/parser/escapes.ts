// The values of string literals: escape sequences and line endings.

import { namedCharacter } from "../character-names.js";
import type { Scanner } from "../scanner/scanner.js";
import { Quoting } from "../scanner/strings.js";

const TEXT_ESCAPE =
  /\r\n?|\\(?:\r\n?|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[\w -]+\}|[\n\\'"abfnrtvxuUN])/g;
const BYTES_ESCAPE = /\r\n?|\\(?:\r\n?|[0-7]{1,3}|x[\da-fA-F]{2}|[\n\\'"abfnrtvx])/g;
const SIMPLE_ESCAPES = "\\'\"abfnrtv";
const SIMPLE_VALUES = "\\'\"\x07\b\f\n\r\t\v";
const LAST_CODE_POINT = 0x10ffff;

/** The value of `source`, a literal's content that starts at `start`. */
export function stringValue(scanner: Scanner, source: string, start: number, quoting: Quoting): string {
  const isBytes = (quoting & Quoting.Bytes) !== 0;
  if (isBytes) {
    const index = source.search(/[\u0080-\uffff]/);
    if (index >= 0) scanner.report("A bytes literal can hold only ASCII characters", start + index, start + index + 1);
  }
  if (quoting & Quoting.Raw || !source.includes("\\")) {
    return source.includes("\r") ? source.replace(/\r\n?/g, "\n") : source;
  }
  return source.replace(isBytes ? BYTES_ESCAPE : TEXT_ESCAPE, (sequence: string, index: number) => {
    const value = escapeValue(sequence, isBytes);
    if (value !== null) return value;
    const message = sequence.startsWith("\\N{")
      ? `No Unicode character is named \`${sequence.slice(3, -1)}\``
      : `This \`\\${sequence[1]}\` escape is malformed`;
    scanner.report(message, start + index, start + index + sequence.length);
    return sequence;
  });
}

function escapeValue(sequence: string, isBytes: boolean): string | null {
  if (sequence[0] === "\r") return "\n";
  const letter = sequence[1];
  if (letter === "\n" || letter === "\r") return "";
  const simple = SIMPLE_ESCAPES.indexOf(letter);
  if (simple >= 0) return SIMPLE_VALUES[simple];
  if (letter <= "7") return String.fromCharCode(Number.parseInt(sequence.slice(1), 8) & (isBytes ? 0xff : 0xffff));
  if (sequence.length === 2) return null;
  if (letter === "N") return namedCharacter(sequence.slice(3, -1));
  const code = Number.parseInt(sequence.slice(2), 16);
  return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : null;
}
