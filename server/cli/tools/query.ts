// `tyto query` and `tyto rename`: one question about a position or a dotted name.

import { once } from "node:events";
import { resolve } from "node:path";
import type { Refusal } from "../../ide/model.js";
import type { QueryAnswer, QueryKind } from "../../ide/query.js";
import { isBundledPath, materializeStub } from "../../project/files/bundled.js";
import { overlayContent, readContent } from "../../project/files/content.js";
import { causeOf, isFile } from "../../project/files/disk.js";
import { toSlashes } from "../../project/files/paths.js";
import { startEngineThread } from "../../project/threads.js";
import { ProjectTree } from "../../project/tree.js";
import { counted } from "../../project/words.js";
import type { Span } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { ExitCode, UsageError } from "../exit.js";
import { printable, printableJson } from "../output/printable.js";
import type { Range } from "../output/sources.js";
import { type Source, Sources } from "../output/sources.js";
import type { FileChange } from "../rewrite/diff.js";
import { printDiff } from "../rewrite/diff.js";
import { StoredFile } from "../rewrite/stored-file.js";
import { print } from "../terminal.js";
import type { ToolOptions } from "./crew.js";
import { refuseBrokenSetup } from "./files.js";
import type { QuestionOrder, RenameResult, Subject } from "./messages.js";
import { editStoredText, saveChange } from "./saving.js";

function offsetOf(
  { text, lines, notebook }: Source,
  cell: string | undefined,
  line: number,
  column: number,
): number | null {
  const span =
    cell === undefined
      ? { start: 0, end: text.length }
      : notebook?.cells.find(({ index }) => index + 1 === Number(cell));
  if (span === undefined || line < 1 || column < 1) return null;
  const index = lines.lineOf(span.start) + line - 1;
  if (index > lines.lineOf(span.end)) return null;
  const characters = [...text.slice(lines.startOf(index), lines.endOf(index))];
  return column > characters.length + 1 ? null : lines.startOf(index) + characters.slice(0, column - 1).join("").length;
}

function subjectOf(target: string, sources: Sources): Subject {
  const position = /^(.+?)(?::cell (\d+))?:(\d+):(\d+)$/.exec(target);
  const path = resolve(sources.cwd, position?.[1] ?? target);
  if (position === null) {
    if (/\.(?:pyi?|ipynb)$/.test(target) && isFile(path)) return { path, offset: null };
    if (target.split(".").every(isIdentifier)) return { name: target };
    throw new UsageError(`\`${target}\` is no file, no \`FILE:LINE:COLUMN\` and no dotted name`);
  }
  const [, name, cell, line, column] = position;
  const { problem } = readContent(path);
  if (problem !== null) throw new UsageError(`\`${name}\` cannot be read: ${problem}`);
  const offset = offsetOf(sources.get(path), cell, Number(line), Number(column));
  if (offset === null) throw new UsageError(`\`${name}\` has no line ${line} with a column ${column}`);
  return { path, offset };
}

async function askEngine<R extends object>(order: QuestionOrder, target: string, options: ToolOptions): Promise<R> {
  const worker = startEngineThread("tools-worker");
  worker.postMessage(order);
  refuseBrokenSetup(new ProjectTree(options.request).problems(), options);
  const answer: R | Refusal = (await once(worker, "message"))[0];
  worker.unref();
  if ("refusal" in answer) throw new UsageError(`${target}: ${answer.refusal}`);
  return answer;
}

/** A span as the JSON of every tool has it. */
export function jsonLocation(sources: Sources, path: string, { start, end }: Span): { readonly path: string } & Range {
  return { path: toSlashes(sources.displayPath(path)), ...sources.range({ path, start, end, label: null }) };
}

export function labelAt(sources: Sources, path: string, start: number): string {
  return sources.label({ path, start, end: start, label: null });
}

export async function runQuery(question: QueryKind, target: string, options: ToolOptions): Promise<ExitCode> {
  const { request } = options;
  const sources = new Sources(request.cwd);
  const found = await askEngine<readonly QueryAnswer[]>(
    { request, subject: subjectOf(target, sources), question },
    target,
    options,
  );
  // A script has to be able to open what it is pointed to.
  const answers = found.map((each) =>
    isBundledPath(each.path) ? { ...each, path: materializeStub(each.path) } : each,
  );
  if (options.isJson) {
    const results = answers.map(({ path, span, ...rest }) => ({ ...jsonLocation(sources, path, span), ...rest }));
    await print(printableJson({ query: question, target, results }));
    return ExitCode.Success;
  }
  const lines = answers.flatMap(({ path, span, type, kind, name }) => {
    if (type !== undefined) return type.split("\n");
    const { text, lines } = sources.get(path);
    const line = lines.lineOf(span.start);
    const what = name === undefined ? text.slice(lines.startOf(line), lines.endOf(line)).trim() : `${kind} ${name}`;
    return `${labelAt(sources, path, span.start)}: ${what}`;
  });
  await print(lines.map((line) => `${printable(line)}\n`).join(""));
  return ExitCode.Success;
}

export interface RenameFlags {
  readonly diff?: true;
  readonly includeUnsure?: true;
  readonly force?: true;
}

/** Half a rename is a broken program, so if one file cannot be written the others are put back. */
function writeAllOrNone(changes: readonly FileChange[], sources: Sources): void {
  const written: FileChange[] = [];
  for (const change of changes) {
    try {
      saveChange(change);
      written.push(change);
    } catch (error) {
      for (const { path, before, after } of written) saveChange({ path, before: after, after: before ?? "" });
      throw new UsageError(
        `Nothing was renamed, since \`${sources.displayPath(change.path)}\` cannot be written: ${causeOf(error)}`,
      );
    }
  }
}

export async function runRename(
  target: string,
  newName: string,
  flags: RenameFlags,
  options: ToolOptions,
): Promise<ExitCode> {
  const { request, log } = options;
  const sources = new Sources(request.cwd);
  const { files, warning } = await askEngine<RenameResult>(
    { request, subject: subjectOf(target, sources), newName },
    target,
    options,
  );
  if (warning !== null && !flags.force && !flags.diff)
    throw new UsageError(`${warning.replace(/\.$/, "")}. Add \`--force\` to rename it all the same`);
  if (warning !== null) log.warn(warning);
  let count = 0;
  const changes = files.flatMap(({ path, before, edits }): FileChange[] => {
    const made = edits.filter(({ doubt }) => doubt === undefined || flags.includeUnsure);
    for (const { start, doubt } of edits.filter((each) => !made.includes(each)))
      log.warn(`${labelAt(sources, path, start)}: ${doubt} was left. \`--include-unsure\` renames it too`);
    count += made.length;
    try {
      const stored = new StoredFile(path).text;
      if (overlayContent(path, stored).text !== before) throw new Error("it has changed meanwhile");
      return made.length === 0 ? [] : [{ path, before: stored, after: editStoredText(path, stored, made) }];
    } catch (error) {
      throw new UsageError(
        `Nothing was renamed, since \`${sources.displayPath(path)}\` cannot be used: ${causeOf(error)}`,
      );
    }
  });
  if (flags.diff) return printDiff(changes, sources);
  writeAllOrNone(changes, sources);
  await print(`Renamed ${counted(count, "occurrence")} in ${counted(changes.length, "file")}\n`);
  return ExitCode.Success;
}
