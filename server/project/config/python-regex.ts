// Compiles a regular expression in Python's syntax, for matching paths.

import type { PathPattern } from "../settings.js";
import type { PatternFault } from "./globs.js";

const SPELLINGS: Readonly<Record<string, string>> = { "\\A": "^", "\\Z": "$", "\\z": "$", "(?P<": "(?<", "{,": "{0," };

/** An escape, a class of characters, a group that JavaScript spells in another way, or one character. */
const PIECE = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=\w+\)|\(\?#[^)]*\)|\{,|./sy;

function inJavaScript(source: string, isVerbose: boolean): string {
  let result = "";
  PIECE.lastIndex = 0;
  for (let match = PIECE.exec(source); match !== null; match = PIECE.exec(source)) {
    const [piece] = match;
    if (isVerbose && piece === "#") PIECE.lastIndex = `${source}\n`.indexOf("\n", match.index);
    else if (piece.startsWith("(?P=")) result += `\\k<${piece.slice(4, -1)}>`;
    else if (!piece.startsWith("(?#") && !(isVerbose && /^\s/.test(piece)))
      result += SPELLINGS[piece] ?? piece.replace(/^(\[\^?)\]/, "$1\\]");
  }
  return result;
}

export function compilePathRegex(text: string, base: string): PathPattern | PatternFault {
  const [prefix, flags] = /^\s*\(\?([aimsux]+)\)/.exec(text) ?? ["", ""];
  try {
    const regex = new RegExp(inJavaScript(text.slice(prefix.length), flags.includes("x")), flags.replace(/[aux]/g, ""));
    return { text, regex, isNegated: false, onlyDirectories: false, base, isLiteral: false, isRelative: true };
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/^.*: /s, "").toLowerCase() : "";
    return `it is not a regular expression (${cause})`;
  }
}
