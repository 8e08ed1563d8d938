// The fixes for ignore comments that are unused or out of date.

import { deletion, type Edit, type Fix } from "../fixes/edits.js";
import { type Code, type IgnoreComment, OWN_PREFIX } from "./comments.js";

function safeFix(title: string, edit: Edit): Fix {
  return { title, isSafe: true, edits: [edit] };
}

function isBlank(character: string): boolean {
  return character === " " || character === "\t" || character === "\f";
}

/** Its explanation goes with it; other directives in the same comment stay. */
export function removeComment(text: string, comment: IgnoreComment): Fix {
  const title = "Remove the comment";
  let start = comment.start;
  let end = comment.reasonEnd;
  while (isBlank(text[end])) end++;
  if (text[end] === "#") return safeFix(title, deletion(start, end));
  while (isBlank(text[start - 1])) start--;
  const isWholeLine = start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r";
  if (isWholeLine && end < text.length) end += text.startsWith("\r\n", end) ? 2 : 1;
  return safeFix(title, deletion(start, end));
}

/** At least one of the codes has to stay. */
export function removeCodes(codes: readonly Code[], first: number, last: number): Fix {
  return safeFix(
    first === last ? "Remove it from the list" : "Remove them from the list",
    last + 1 < codes.length
      ? deletion(codes[first].start, codes[last + 1].start)
      : deletion(codes[first - 1].end, codes[last].end),
  );
}

export function renameCode(comment: IgnoreComment, code: Code, successors: readonly string[]): Fix {
  const prefix = comment.isShared ? (OWN_PREFIX.exec(code.name)?.[0] ?? "") : "";
  const text = successors.map((name) => prefix + name).join(", ");
  return safeFix(`Write \`${text}\``, { start: code.start, end: code.end, text });
}
