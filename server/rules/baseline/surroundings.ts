// Describes where a diagnostic stands in a way that survives edits elsewhere in the file.

import { type Node, NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { nodePath } from "../../syntax/visit.js";
import type { Surroundings } from "../diagnostic.js";
import { headOf, isLineStarter } from "../suppressions/reach.js";

/** Of a longer line or statement, only this many characters around the diagnostic count. */
const WINDOW = 400;

function codeIn({ text, comments }: ParsedFile, { start, end }: Span): string {
  const hasComment = text.slice(start, end).includes("#");
  let code = "";
  let from = start;
  for (let index = 0; hasComment && index < comments.length && comments[index] < end; index += 2) {
    if (comments[index] < start) continue;
    code += text.slice(from, comments[index]);
    from = comments[index + 1];
  }
  return code + text.slice(from, Math.max(from, end));
}

/** FNV-1a. It only has to tell the statements of one function apart. */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function nameOf(node: Node): string[] {
  return node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef ? [node.name.name] : [];
}

export function surroundingsOf(parsed: ParsedFile, offset: number): Surroundings {
  const near = ({ start, end }: Span) => ({
    start: Math.max(start, offset - WINDOW),
    end: Math.min(end, offset + WINDOW),
  });
  const window = near({ start: 0, end: parsed.text.length });
  const before =
    parsed.text
      .slice(window.start, offset)
      .split(/[\r\n]/)
      .at(-1) ?? "";
  const after = /^[^\r\n]*/.exec(parsed.text.slice(offset, window.end))?.[0] ?? "";
  const line = { start: offset - before.length, end: offset + after.length };
  const path = nodePath(parsed.module, offset);
  const statement = path.findLast(isLineStarter);
  // Formatters change spaces, quotes, parentheses and trailing commas.
  const tokens = codeIn(parsed, statement === undefined ? line : near(headOf(statement))).replace(/[\s\\"'(),]/g, "");
  return { scope: path.flatMap(nameOf).join("."), line: codeIn(parsed, line).trim(), statement: digestOf(tokens) };
}
