// The gaps in a file's annotations, and the clues to what belongs in them, as plain data.
//
// This folder works out annotations in two steps. Each file gives its gaps, and clues to the gaps of any file. Then each
// gap is weighed with all of its clues, and written.

import type { PortableType } from "./portable.js";

/** A stub has to suit callers that the project lacks, and no program reads it. */
export type Purpose = "source" | "stub";

export type ClueKind =
  /** What an overridden method, or Python itself, says. */
  | "promised"
  | "default"
  /** An argument of a call. */
  | "passed"
  /** The declared type of a parameter that it is handed on to. */
  | "demanded"
  /** A class that the body tests it for, or `None`. */
  | "tested"
  /** Another value that the body gives to the name. */
  | "rebound"
  /** What the body returns, or the container holds. */
  | "seen"
  /** What an override returns. */
  | "overriding";

export interface Clue {
  readonly kind: ClueKind;
  /** Null where it is not known. */
  readonly type: PortableType | null;
}

export interface Gap {
  readonly kind: "parameter" | "return" | "variable";
  /** Where the name of the parameter, the function or the variable ends. */
  readonly offset: number;
  /** Under which other files give clues to it. A method shares its parameters' keys with its overrides. */
  readonly key: string;
  readonly clues: Clue[];
  /** The attributes that the body reads from a parameter. */
  readonly reads: string[];
  /** A result of which some paths are not known yet. */
  isGuess: boolean;
}

export interface FileEvidence {
  readonly gaps: readonly Gap[];
  /** By key, each as JSON, which is quick to send and to tell from its like. */
  readonly clues: ReadonlyMap<string, ReadonlySet<string>>;
}

/** By file, the gaps with the clues of all files. Files that have no clue are left out. */
export function poolEvidence(evidence: ReadonlyMap<string, FileEvidence>): Map<string, Gap[]> {
  const pooled = new Map<string, Set<string>>();
  for (const { clues } of evidence.values())
    for (const [key, own] of clues) {
      const all = pooled.get(key) ?? new Set();
      for (const clue of own) all.add(clue);
      pooled.set(key, all);
    }
  const gapsByFile = new Map<string, Gap[]>();
  for (const [path, { gaps }] of evidence) {
    const withClues = gaps
      .map((gap) => ({
        ...gap,
        clues: [...gap.clues, ...[...(pooled.get(gap.key) ?? [])].sort().map((json): Clue => JSON.parse(json))],
      }))
      .filter(({ clues }) => clues.some(({ type }) => type !== null));
    if (withClues.length > 0) gapsByFile.set(path, withClues);
  }
  return gapsByFile;
}
