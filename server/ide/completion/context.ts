// What may be written at the cursor. It is told from tokens, which half-typed code does not disturb.

import type { SourceFile } from "../../project/model.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import { nodePath } from "../../syntax/visit.js";
import { isCompound, isStatement } from "../cursor/site.js";
import { commentAt, endOfCodeBefore, isFirstOnLine, startOfLine } from "../cursor/text.js";

export interface Word {
  readonly text: string;
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
}

export type Context =
  /** A comment, a number, or a place where a new name is made. */
  | { readonly kind: "nothing" }
  | { readonly kind: "string" }
  | { readonly kind: "attribute"; readonly dot: number }
  /** A submodule of `parent`, which may start with dots or be empty. */
  | { readonly kind: "module"; readonly parent: string }
  | { readonly kind: "importedName"; readonly module: string; readonly taken: readonly string[] }
  | { readonly kind: "method" }
  | { readonly kind: "keywords"; readonly keywords: readonly string[] }
  | { readonly kind: "expression"; readonly before: readonly Word[] };

const NOTHING: Context = { kind: "nothing" };

/** The tokens of the current statement that start before an offset. */
function wordsBefore(file: SourceFile, offset: number): Word[] {
  const parsed = file.parsed();
  const end = endOfCodeBefore(parsed, offset);
  const statement = nodePath(parsed.module, end).findLast(
    (node) => node.start < end && (isStatement(node) || isCompound(node)),
  );
  // A statement that the parser gave up on may start after the start of its line.
  const from =
    statement === undefined
      ? 0
      : Math.max(
          startOfLine(parsed.text, statement.start),
          isFirstOnLine(parsed.text, statement.start) ? 0 : statement.start,
        );
  const words: Word[] = [];
  let depth = 0;
  for (const { kind, start, end: stop } of tokenize(parsed.text, from, offset)) {
    if (start >= offset || kind === TokenKind.Comment) continue;
    const text = parsed.text.slice(start, stop);
    if (kind === TokenKind.OpeningBracket) depth++;
    else if (kind === TokenKind.ClosingBracket) depth--;
    const endsHeader =
      text === ":" &&
      depth === 0 &&
      BLOCK_KEYWORDS.has(words[0]?.text) &&
      !words.some((each) => each.text === "lambda");
    if ((kind === TokenKind.Newline && depth <= 0) || text === ";" || endsHeader) words.length = 0;
    else if (kind !== TokenKind.Newline) words.push({ text, kind, start, end: stop });
  }
  return words;
}

const BLOCK_KEYWORDS = new Set([
  "if",
  "elif",
  "else",
  "while",
  "for",
  "try",
  "except",
  "finally",
  "with",
  "def",
  "class",
  "async",
]);

function isInString(last: Word | undefined, offset: number): boolean {
  if (last?.kind === TokenKind.FStringStart || last?.kind === TokenKind.FStringText) return offset <= last.end;
  if (last?.kind !== TokenKind.String) return false;
  return offset < last.end || (offset === last.end && !/^\w*("""|'''|"|').*\1$/s.test(last.text));
}

function importContext(words: readonly Word[]): Context {
  const texts = words.map(({ text }) => text);
  const last = words[words.length - 1];
  const isAfterName = last.kind === TokenKind.Name;
  const keyword = texts.indexOf("import");
  if (keyword === 0) {
    if (isAfterName) return { kind: "keywords", keywords: ["as"] };
    return { kind: "module", parent: texts.slice(Math.max(texts.lastIndexOf(","), 0) + 1, -1).join("") };
  }
  if (keyword > 0) {
    if (isAfterName) return { kind: "keywords", keywords: ["as"] };
    return { kind: "importedName", module: texts.slice(1, keyword).join(""), taken: texts.slice(keyword + 1) };
  }
  if (isAfterName) return { kind: "keywords", keywords: ["import"] };
  return {
    kind: "module",
    parent: texts
      .slice(1)
      .join("")
      .replace(/(?<=[^.])\.$/, ""),
  };
}

/** The tokens since the innermost bracket that is still open, without those in closed ones; and how many are open. */
function innermostLevel(words: readonly Word[]): { readonly texts: readonly string[]; readonly depth: number } {
  const levels: string[][] = [[]];
  for (const { text, kind } of words) {
    if (kind === TokenKind.OpeningBracket) levels.push([]);
    else if (kind === TokenKind.ClosingBracket && levels.length > 1) levels.pop();
    else levels[levels.length - 1].push(text);
  }
  return { texts: levels[levels.length - 1], depth: levels.length - 1 };
}

function isInForTarget(words: readonly Word[]): boolean {
  return words.findLast(({ text }) => text === "for" || text === "in")?.text === "for";
}

function makesName(words: readonly Word[]): boolean {
  const last = words[words.length - 1].text;
  if (last === "class" || last === "as" || (last === "type" && words.length === 1)) return true;
  const { texts, depth } = innermostLevel(words);
  const startsItem =
    /^(?:[(,[]|\*\*?|lambda|for)$/.test(last) &&
    (!last.startsWith("*") || /^[(,[]$|^lambda$/.test(words.at(-2)?.text ?? ""));
  if (!startsItem) return false;
  if (isInForTarget(words) || texts.lastIndexOf("lambda") > texts.lastIndexOf(":")) return true;
  const head = words[0].text === "async" ? words.slice(1) : words;
  if (depth !== 1 || head.some(({ text }) => text === "->")) return false;
  const isInTypeParameters = head[2]?.text === "[" && !head.slice(3).some(({ text }) => text === "(" || text === "=");
  return head[0]?.text === "def" || ((head[0]?.text === "class" || head[0]?.text === "type") && isInTypeParameters);
}

function endsOperand(words: readonly Word[]): boolean {
  const { text, kind } = words[words.length - 1];
  if (kind === TokenKind.Name) return words.length > 1 || (text !== "match" && text !== "case");
  if (kind === TokenKind.Keyword) return text === "True" || text === "False" || text === "None";
  return (
    kind === TokenKind.Number ||
    kind === TokenKind.String ||
    kind === TokenKind.FStringEnd ||
    kind === TokenKind.ClosingBracket
  );
}

function keywordsAfterOperand(words: readonly Word[]): string[] {
  if (isInForTarget(words)) return ["in"];
  const { texts, depth } = innermostLevel(words);
  const has = (...keywords: string[]) => words.some(({ text }) => keywords.includes(text));
  return [
    ...(texts.indexOf("if", depth === 0 ? 1 : 0) >= 0 ? ["else"] : []),
    ...(has("with", "except", "case") ? ["as"] : []),
    ...(words[0].text === "raise" ? ["from"] : []),
    ...(depth > 0 ? ["for", "async"] : []),
    ...["and", "or", "if", "in", "is", "not"],
  ];
}

/** `start` is where the word at the cursor starts. */
export function contextAt(file: SourceFile, start: number, offset: number): Context {
  const parsed = file.parsed();
  if (commentAt(parsed, offset - 1) !== null) return NOTHING;
  const all = wordsBefore(file, offset);
  if (isInString(all.at(-1), offset)) return { kind: "string" };
  const literals = [TokenKind.Number, TokenKind.String, TokenKind.FStringEnd];
  if (all.slice(-1).some(({ kind, end }) => literals.includes(kind) && end === offset)) return NOTHING;
  const words = all.filter(({ end }) => end <= start);
  const last = words.at(-1);
  if (last === undefined) return { kind: "expression", before: words };
  if (last.text === "def") return { kind: "method" };
  if (last.text === "as") return NOTHING;
  if (words[0].text === "import" || words[0].text === "from") return importContext(words);
  if (last.text === ".") return { kind: "attribute", dot: last.end };
  if (last.text === "async" && words.length === 1) return { kind: "keywords", keywords: ["def", "for", "with"] };
  if (makesName(words) || (last.text === "..." && last.end === start)) return NOTHING;
  // Brackets that are never closed swallow the next line, which is then likelier a new statement.
  if (endsOperand(words) && isFirstOnLine(parsed.text, start) && innermostLevel(words).depth === 0)
    return { kind: "expression", before: [] };
  return endsOperand(words)
    ? { kind: "keywords", keywords: keywordsAfterOperand(words) }
    : { kind: "expression", before: words };
}
