// Writing the ignore comments that suppress diagnostics, for `--add-ignore` and for the editor.

import { basename } from "node:path";
import type { SourceFile } from "../../project/model.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { Span } from "../../syntax/ast.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import type { Diagnostic } from "../diagnostic.js";
import { type Edit, type Fix, insertion } from "../fixes/edits.js";
import { isRule } from "../registry/rules.js";
import { type IgnoreComment, ignoreComments, OWN_PREFIX } from "./comments.js";
import { Reach } from "./reach.js";

/** An unused comment is to be removed, not excused. */
function canBeIgnored({ code, primary }: Diagnostic): boolean {
  return primary !== null && isRule(code) && code !== "unused-ignore-comment" && code !== "unused-type-ignore-comment";
}

/** A file keeps to the name that it uses already. A project that is configured for ty may still be checked by it. */
function checkerName(text: string, { layers }: ProjectSettings): string {
  const isForTy = layers.some(
    ({ role, file, keys }) => role !== "user" && (keys.at(-1) === "ty" || basename(file?.path ?? "") === "ty.toml"),
  );
  return /#\s*(tyto|ty)\s*:\s*ignore/.exec(text)?.[1] ?? (isForTy ? "ty" : "tyto");
}

/** The stretches of text in which a line cannot end in a comment, in order. */
function stringSpans(file: SourceFile): Span[] {
  const spans: Span[] = [];
  const open: number[] = [];
  // Before Python 3.12, not even the fields of an f-string can hold comments.
  const fieldsTakeComments = file.program.pythonVersion >= 12;
  for (const token of tokenize(file.text())) {
    if (token.kind === TokenKind.FStringStart) open.push(token.start);
    else if (token.kind === TokenKind.FStringEnd) {
      const start = open.pop() ?? token.start;
      if (!fieldsTakeComments) spans.push({ start, end: token.end });
    } else if (token.kind === TokenKind.String || token.kind === TokenKind.FStringText) spans.push(token);
  }
  return spans;
}

class IgnoreWriter {
  private readonly text: string;
  private readonly reach: Reach;
  private readonly strings: readonly Span[];
  private readonly commentEnds: ReadonlySet<number>;
  /** By line, the directive that further rules can join. */
  private readonly lists = new Map<number, IgnoreComment>();

  constructor(
    file: SourceFile,
    private readonly checker: string,
  ) {
    const parsed = file.parsed();
    this.text = parsed.text;
    this.reach = new Reach(parsed);
    this.strings = stringSpans(file).filter(({ start, end }) => /[\r\n]/.test(this.text.slice(start, end)));
    this.commentEnds = new Set(parsed.comments.filter((_, index) => index % 2 === 1));
    for (const comment of ignoreComments(parsed)) {
      const { codes, isShared, end, reasonEnd } = comment;
      const isOurs =
        !isShared || (file.settings().respectTypeIgnoreComments && codes?.some(({ name }) => OWN_PREFIX.test(name)));
      // An explanation is about the rules that are listed now.
      if (codes !== null && isOurs && end === reasonEnd) this.lists.set(this.reach.lines.lineOf(end), comment);
    }
  }

  /** The line whose comment can suppress a finding, if there is one. */
  lineFor(rule: string, span: Span): number | null {
    const { start, end } = this.reach.targetOf(rule, span);
    const [first, last] = [this.lineCovering(start), this.lineCovering(end)];
    return first !== null && this.lists.has(first) ? first : (last ?? first);
  }

  private lineCovering(offset: number): number | null {
    const { lines } = this.reach;
    let line = lines.lineOf(offset);
    while (line + 1 < lines.lineCount && !this.takesComment(lines.endOf(line))) line++;
    return this.reach.joinedLineStart(line) <= offset ? line : null;
  }

  private takesComment(lineEnd: number): boolean {
    if (this.commentEnds.has(lineEnd)) return true;
    return this.text[lineEnd - 1] !== "\\" && !this.strings.some(({ start, end }) => start <= lineEnd && lineEnd < end);
  }

  editFor(line: number, rules: readonly string[]): Edit {
    const list = this.lists.get(line);
    if (list !== undefined) {
      const last = list.codes?.at(-1);
      const prefix = list.codes?.map(({ name }) => OWN_PREFIX.exec(name)?.[0]).find(Boolean) ?? "";
      const names = rules.map((rule) => (list.isShared ? prefix + rule : rule)).join(", ");
      return last === undefined ? insertion(list.end - 1, names) : insertion(last.end, `, ${names}`);
    }
    const { lines } = this.reach;
    const end = lines.endOf(line);
    const start = lines.startOf(line) + this.text.slice(lines.startOf(line), end).trimEnd().length;
    return { start, end, text: `  # ${this.checker}: ignore[${rules.join(", ")}]` };
  }
}

/** One fix for each line that gets a comment, in order. The diagnostics must be of the file's present text. */
export function ignoreFixes(file: SourceFile, settings: ProjectSettings, diagnostics: readonly Diagnostic[]): Fix[] {
  const wanted = diagnostics.filter(canBeIgnored);
  if (wanted.length === 0) return [];
  const writer = new IgnoreWriter(file, checkerName(file.text(), settings));
  const byLine = new Map<number, Set<string>>();
  for (const { code, primary } of wanted) {
    const line = primary && writer.lineFor(code, primary);
    if (line !== null) byLine.set(line, (byLine.get(line) ?? new Set()).add(code));
  }
  return [...byLine]
    .sort(([a], [b]) => a - b)
    .map(([line, found]) => {
      const rules = [...found].sort();
      const title = `Ignore ${rules.map((rule) => `\`${rule}\``).join(", ")} on this line`;
      return { title, isSafe: true, edits: [writer.editFor(line, rules)] };
    });
}
