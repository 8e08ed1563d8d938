// `tyto annotate`: rounds of gathering evidence and writing annotations, in memory, and then one save of each file.

import type { Gap } from "../../ide/annotate/clues.js";
import { poolEvidence } from "../../ide/annotate/clues.js";
import { compareText } from "../../ide/imports/sorting.js";
import { overlayContent } from "../../project/files/content.js";
import { causeOf } from "../../project/files/disk.js";
import { ProjectTree } from "../../project/tree.js";
import { counted, groupBy } from "../../project/words.js";
import { ExitCode } from "../exit.js";
import { Sources } from "../output/sources.js";
import type { FileChange } from "../rewrite/diff.js";
import { printDiff } from "../rewrite/diff.js";
import { StoredFile } from "../rewrite/stored-file.js";
import { print } from "../terminal.js";
import type { ToolOptions } from "./crew.js";
import { Crew } from "./crew.js";
import { findFiles, mergeGroups } from "./files.js";
import { editStoredText, saveChange } from "./saving.js";

export interface AnnotateFlags {
  readonly diff?: true;
  readonly rounds?: number;
}

const MOST_ROUNDS = 10;
/** Each round costs a check. Unless more are asked for, they stop when this much source has been gone through. */
const BYTES_FOR_ALL_ROUNDS = 8_000_000;

interface Draft extends FileChange {
  readonly before: string;
  readonly written: readonly Gap["kind"][];
}

/** Gives whether it wrote anything. */
async function annotateOnce(crew: Crew, chosen: ReadonlySet<string>, drafts: Map<string, Draft>): Promise<boolean> {
  crew.pretend(new Map([...drafts].map(([path, { after }]) => [path, after])));
  const gaps = poolEvidence(await crew.each("evidence", () => "source"));
  const fill = (guesses: boolean) =>
    fillGaps(crew, drafts, (path) => {
      const own = chosen.has(path) ? gaps.get(path)?.filter(({ isGuess }) => isGuess === guesses) : undefined;
      return own?.length ? own : undefined;
    });
  // What is still to be written may show a guess to be wrong, so guesses wait until nothing else is left.
  return (await fill(false)) || fill(true);
}

async function fillGaps(
  crew: Crew,
  drafts: Map<string, Draft>,
  gapsIn: (path: string) => Gap[] | undefined,
): Promise<boolean> {
  let hasWritten = false;
  for (const [path, { source, edits, written, hasSyntaxErrors }] of await crew.each("annotate", gapsIn)) {
    if (hasSyntaxErrors) crew.giveUpOn(path, "it has syntax errors", ExitCode.Success);
    if (edits.length === 0) continue;
    try {
      const draft = drafts.get(path);
      const stored = draft?.after ?? new StoredFile(path).text;
      if (overlayContent(path, stored).text !== source) throw new Error("it has changed meanwhile");
      drafts.set(path, {
        path,
        before: draft?.before ?? stored,
        after: editStoredText(path, stored, edits),
        written: [...(draft?.written ?? []), ...written],
      });
      hasWritten = true;
    } catch (error) {
      crew.giveUpOn(path, causeOf(error), ExitCode.BadInput);
    }
  }
  return hasWritten;
}

function annotationSummary(saved: readonly Draft[]): string {
  if (saved.length === 0) return "Nothing was annotated\n";
  const kinds = groupBy(
    saved.flatMap(({ written }) => written),
    (kind) => kind,
  );
  const count = (kind: Gap["kind"], noun: string) => counted(kinds.get(kind)?.length ?? 0, noun);
  return `Annotated ${count("return", "result")}, ${count("parameter", "parameter")} and ${count("variable", "variable")} in ${counted(saved.length, "file")}\n`;
}

export function runAnnotate(paths: readonly string[], flags: AnnotateFlags, options: ToolOptions): Promise<ExitCode> {
  const tree = new ProjectTree(options.request);
  const groups = findFiles(tree, paths, options);
  const chosen = new Set(groups.flatMap(({ files }) => files));
  // Calls and overrides count wherever they are.
  const all = paths.length === 0 ? groups : mergeGroups([...groups, ...tree.discover([]).groups]);
  return new Crew(all, options).run(async (crew) => {
    const rounds =
      flags.rounds ?? Math.min(MOST_ROUNDS, Math.max(1, Math.floor(BYTES_FOR_ALL_ROUNDS / crew.plan.total)));
    const drafts = new Map<string, Draft>();
    for (let round = 0; round < rounds && (await annotateOnce(crew, chosen, drafts)); round++);
    const changes = [...drafts.values()].sort((a, b) => compareText(a.path, b.path));
    if (flags.diff) return printDiff(changes, new Sources(options.request.cwd));
    const saved = changes.filter((change) => {
      try {
        saveChange(change);
        return true;
      } catch (error) {
        crew.giveUpOn(change.path, causeOf(error), ExitCode.BadInput);
        return false;
      }
    });
    await print(annotationSummary(saved));
    return ExitCode.Success;
  });
}
