// Reading `# tyto: ignore[rule]`, `# ty: ignore[rule]` and `# type: ignore` out of comments.

import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";

export interface Code extends Span {
  readonly name: string;
}

export interface IgnoreComment extends Span {
  /** `# type: ignore`, which other checkers read too. */
  readonly isShared: boolean;
  /** Null where there are no brackets. */
  readonly codes: readonly Code[] | null;
  /** Why it cannot be understood. */
  readonly problem: string | null;
  /** The start of the whole comment, which may hold several directives. */
  readonly commentStart: number;
  /** The end of the explanation after it, which runs to the next `#`. */
  readonly reasonEnd: number;
}

/** What a code in a `# type: ignore` starts with if it is meant for this checker. */
export const OWN_PREFIX = /^(?:ty|tyto):/;

const DIRECTIVE = /#\s*(tyto|ty|type)\s*:\s*ignore/g;
const CODE = /^\s*([A-Za-z][\w:-]*)\s*/;

function readCodes(text: string, offset: number): { readonly codes: Code[]; readonly length: number } | string {
  const codes: Code[] = [];
  let at = text.indexOf("[") + 1;
  for (;;) {
    const close = /^\s*\]/.exec(text.slice(at));
    if (close !== null) return { codes, length: at + close[0].length };
    const code = CODE.exec(text.slice(at));
    if (code === null)
      return text.slice(at).trim() === "" ? "the closing bracket is missing" : "a rule's name was expected";
    const start = offset + at + code[0].indexOf(code[1]);
    codes.push({ name: code[1], start, end: start + code[1].length });
    at += code[0].length;
    if (text[at] === ",") at++;
    else if (text[at] !== "]")
      return at === text.length ? "the closing bracket is missing" : "rules have to be separated by commas";
  }
}

function readDirective(match: RegExpExecArray, comment: string, commentStart: number): IgnoreComment {
  const after = match.index + match[0].length;
  const next = comment.indexOf("#", after);
  const rest = comment.slice(after, next < 0 ? undefined : next);
  const listed = /^\s*\[/.test(rest) ? readCodes(rest, commentStart + after) : null;
  const length = listed === null || typeof listed === "string" ? 0 : listed.length;
  const problem =
    typeof listed === "string" ? listed : /^\S/.test(rest.slice(length)) ? "a space has to follow it" : null;
  return {
    start: commentStart + match.index,
    end: commentStart + after + (problem === null ? length : rest.trimEnd().length),
    isShared: match[1] === "type",
    codes: listed === null || typeof listed === "string" ? null : listed.codes,
    problem,
    commentStart,
    reasonEnd: commentStart + after + rest.trimEnd().length,
  };
}

export function ignoreComments({ text, comments }: ParsedFile): readonly IgnoreComment[] {
  const all: IgnoreComment[] = [];
  if (!text.includes("ignore")) return all;
  for (let index = 0; index < comments.length; index += 2) {
    const comment = text.slice(comments[index], comments[index + 1]);
    if (comment.includes("ignore"))
      for (const match of comment.matchAll(DIRECTIVE)) all.push(readDirective(match, comment, comments[index]));
  }
  return all;
}

/** Where each `# pyright: ignore` stands, with its codes. */
export function pyrightIgnores({ text, comments }: ParsedFile): readonly { start: number; codes: readonly string[] }[] {
  const all: { start: number; codes: readonly string[] }[] = [];
  for (let index = text.includes("pyright:") ? 0 : comments.length; index < comments.length; index += 2) {
    const match = /#\s*pyright:\s*ignore\b(?:\s*\[([\w\s,-]*)\])?/.exec(
      text.slice(comments[index], comments[index + 1]),
    );
    if (match !== null) all.push({ start: comments[index], codes: match[1]?.match(/\w+/g) ?? [] });
  }
  return all;
}
