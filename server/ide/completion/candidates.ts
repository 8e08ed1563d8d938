// Gathering completions, and putting them in order.

import type { Definition } from "../../binder/model.js";
import { MAX_COMPLETIONS } from "../../limits.js";
import type { Span } from "../../syntax/ast.js";
import { NO_TYPES } from "../../types/base.js";
import type { Type } from "../../types/model.js";
import { isMarkedDeprecated, kindOfOrigins } from "../cursor/kinds.js";
import { Matcher, type MatchQuality } from "../cursor/matcher.js";
import { originsOf } from "../cursor/origins.js";
import { sourceOf } from "../cursor/text.js";
import { Standing } from "../imports/choices.js";
import type { Completion, CompletionList, TextEdit } from "../model.js";

/** How far from the cursor the uses of a name count towards its rank, and the distance at which one counts half. */
const USAGE_WINDOW = 20_000;
const USAGE_HALF_DISTANCE = 200;

/** A shorter word is more often the start of another. */
const WHOLE_NAME = /^(?:[A-Z]..|.{4})/;

export enum Tier {
  /** Made for this very place: a keyword argument, a literal value. */
  Tailored,
  Scope,
  Builtin,
  /** Importable names follow, in the order of their `Standing`. */
  Import,
}

export interface Candidate {
  readonly label: string;
  readonly tier: number;
  readonly kind: Completion["kind"];
  readonly module?: string | null;
  readonly isDeprecated?: boolean;
  /** Whether it is the sort of value that the place asks for. */
  readonly fits?: boolean;
  /** Of an import, within its tier. */
  readonly distance?: number;
  /** Called only for the items that are shown. */
  readonly write?: () => { readonly insert: string; readonly edits: readonly TextEdit[] };
}

/** A prefix beats a scattered match, and within each, what is at hand beats what has to be imported. */
function closeness({ label, tier, kind, fits }: Candidate, quality: MatchQuality, typed: string): number {
  if (tier < Tier.Import) return kind === "keyword" && label === typed ? 0 : [1, 3, 6, 7][quality];
  if (label !== typed || fits === false) return [4, 5, 8, 9][quality];
  // A whole name is what was meant if the code after it agrees, or if it is long and well known.
  const isKnown = tier <= Tier.Import + Standing.Standard && WHOLE_NAME.test(typed);
  return fits || isKnown ? 0 : 2;
}

export class Candidates {
  readonly matcher: Matcher;
  isIncomplete = false;
  private readonly all: { readonly candidate: Candidate; readonly quality: MatchQuality }[] = [];
  private readonly labels = new Set<string>();

  constructor(
    private readonly text: string,
    readonly span: Span,
  ) {
    this.matcher = new Matcher(sourceOf(text, span));
  }

  /** Whether a name matches what is typed, and is not yet offered. */
  wants(label: string): boolean {
    return label !== "" && this.matcher.qualityOf(label) !== null && !this.labels.has(label);
  }

  exclude(label: string): void {
    this.labels.add(label);
  }

  add(candidate: Candidate): void {
    const quality = this.matcher.qualityOf(candidate.label);
    if (quality === null || this.labels.has(candidate.label)) return;
    if (candidate.tier < Tier.Import) this.labels.add(candidate.label);
    this.all.push({ candidate, quality });
  }

  /** Names that are used often and close by, in the same role, are likely to be used again. */
  private usage(): Map<string, number> {
    const { text, span } = this;
    const from = Math.max(0, span.start - USAGE_WINDOW);
    const isAttribute = text[span.start - 1] === ".";
    const usage = new Map<string, number>();
    for (const { 0: word, index } of text.slice(from, span.end + USAGE_WINDOW).matchAll(/[A-Za-z_]\w*/g)) {
      const at = from + index;
      if (at === span.start || !this.labels.has(word)) continue;
      const weight = ((text[at - 1] === ".") === isAttribute ? 1 : 0.2) * (at < span.start ? 1 : 0.5);
      usage.set(word, (usage.get(word) ?? 0) + weight / (1 + Math.abs(at - span.start) / USAGE_HALF_DISTANCE));
    }
    return usage;
  }

  list(): CompletionList {
    const { typed } = this.matcher;
    const usage = this.usage();
    const ranked = this.all.map(({ candidate, quality }) => {
      const { label, tier, isDeprecated, fits } = candidate;
      const privacy =
        !label.startsWith("_") || typed.startsWith("__")
          ? 0
          : label.startsWith("__")
            ? 2
            : typed.startsWith("_")
              ? 0
              : 1;
      const isImport = tier >= Tier.Import;
      const rank = [
        isDeprecated ? 3 : privacy,
        closeness(candidate, quality, typed),
        fits ? 0 : isImport && fits === false ? 2 : 1,
        tier,
        isImport ? (candidate.distance ?? 0) : -(usage.get(label) ?? 0),
        typed === "" ? 0 : label.length,
      ];
      return { candidate, rank };
    });
    ranked.sort((a, b) => {
      for (let index = 0; index < a.rank.length; index++)
        if (a.rank[index] !== b.rank[index]) return a.rank[index] - b.rank[index];
      return a.candidate.label < b.candidate.label ? -1 : Number(a.candidate.label > b.candidate.label);
    });
    const items = ranked
      .slice(0, MAX_COMPLETIONS)
      .map(({ candidate: { label, kind, module = null, isDeprecated = false, write } }) => {
        const { insert, edits } = write?.() ?? { insert: label, edits: NO_TYPES };
        return { label, kind, insert, module, edits, isDeprecated };
      });
    return { span: this.span, items, isIncomplete: this.isIncomplete || ranked.length > MAX_COMPLETIONS };
  }
}

/** Tells whether the value of a name is what a place asks for. */
export type Fit = (type: Type) => boolean;

export function addDefined(
  candidates: Candidates,
  label: string,
  tier: Tier,
  definitions: readonly Definition[],
  fits = false,
): void {
  const origins = originsOf(definitions, label);
  candidates.add({
    label,
    tier,
    kind: kindOfOrigins(origins),
    isDeprecated: origins.definitions.some(isMarkedDeprecated),
    fits,
  });
}
