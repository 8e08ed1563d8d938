// Holds the definitions of all files against the uses in all files.

import type { FileUsage, UnusedCandidate } from "./usage.js";

const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/gu;

export function wordsOfText(text: string): readonly string[] {
  return text.match(WORD) ?? [];
}

export interface UsageContext {
  /** The words of the project's other files: templates, settings, entry points. */
  readonly otherWords: ReadonlySet<string>;
  /** Whether other projects are meant to import from the file. */
  isInLibrary(path: string): boolean;
}

/** By file, the definitions that nothing mentions and that are no part of an interface. */
export function findUnreferenced(
  usages: ReadonlyMap<string, FileUsage>,
  context: UsageContext,
): Map<string, UnusedCandidate[]> {
  const all = [...usages.values()];
  const gathered = (pick: (usage: FileUsage) => Iterable<string>) => new Set(all.flatMap((usage) => [...pick(usage)]));
  const [words, imported, whole] = [
    gathered((each) => each.words),
    gathered((each) => each.imports),
    gathered((each) => each.takesWhole),
  ];
  const affixes = [...gathered((each) => each.affixes)];
  const exported = gathered((each) => each.exported.map(({ path, name }) => `${name} ${path}`));
  const isComposed = (name: string) =>
    affixes.some(
      (affix) => (affix.endsWith("_") && name.startsWith(affix)) || (affix.startsWith("_") && name.endsWith(affix)),
    );
  const found = new Map<string, UnusedCandidate[]>();
  for (const [path, usage] of usages) {
    // A module that nothing imports is loaded by name, as tests, settings and plugins are, and so are its names.
    const isLoadedByName = !imported.has(path) && !usage.isScript;
    const isInterface = isLoadedByName || (usage.isPublicModule && context.isInLibrary(path));
    const isOffered = ({ isPublic, isMember, topName }: UnusedCandidate) =>
      (isPublic && (isInterface || exported.has(`${topName} ${path}`))) || (!isMember && whole.has(path));
    const isMentioned = ({ name }: UnusedCandidate) =>
      usage.names.has(name) || words.has(name) || context.otherWords.has(name) || isComposed(name);
    const own = usage.candidates.filter((each) => !isOffered(each) && !isMentioned(each));
    if (own.length > 0) found.set(path, own);
  }
  return found;
}
