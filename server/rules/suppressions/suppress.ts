// Applying a file's ignore comments to its findings, and finding fault with the comments themselves.
//
// This folder reads, applies and rewrites ignore comments. It works on text and findings, and infers nothing.

import { Finding, type RuleName, textOf } from "../../infer/index.js";
import { didYouMean } from "../../project/config/suggest.js";
import type { AnalysisSettings } from "../../project/model.js";
import { rulesCoveredBy } from "../../project/other-checkers/pyright-rules.js";
import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import type { Fix } from "../fixes/edits.js";
import { allRules, describeRenaming, isRule, rulesNamed } from "../registry/rules.js";
import { type Code, type IgnoreComment, ignoreComments, OWN_PREFIX, pyrightIgnores } from "./comments.js";
import { offsetsForOtherCheckers, openingOffsets } from "./opening-lines.js";
import { Reach } from "./reach.js";
import { removeCodes, removeComment, renameCode } from "./rewrite.js";

/** One code of a comment, or a whole comment that has none for this checker. */
interface Suppression {
  readonly comment: IgnoreComment;
  readonly reach: Span;
  readonly code: Code | null;
  /** Null suppresses every rule. */
  readonly rules: readonly string[] | null;
  /** The rules of the findings that it has suppressed. */
  readonly used: Set<string>;
}

export interface CommentFinding {
  readonly finding: Finding;
  readonly fix: Fix | null;
}

function nameOf(code: Code): string {
  return code.name.replace(OWN_PREFIX, "");
}

function unusedRuleOf(comment: IgnoreComment): RuleName {
  return comment.isShared ? "unused-type-ignore-comment" : "unused-ignore-comment";
}

function isAboutUnused({ rules }: Suppression): boolean {
  return rules?.some((rule) => rule === "unused-ignore-comment" || rule === "unused-type-ignore-comment") ?? false;
}

type CommentSettings = Pick<
  AnalysisSettings,
  "respectTypeIgnoreComments" | "respectCommentsOf" | "usedWithOtherChecker"
>;

export class Suppressions {
  private readonly all: Suppression[] = [];
  /** The comments that were written for another checker, which may report a mistake on another line than Tyto. */
  private readonly foreign: Pick<Suppression, "reach" | "rules">[] = [];
  private readonly faults: Finding[] = [];
  private readonly reach: Reach | null = null;

  constructor(
    private readonly parsed: ParsedFile,
    private readonly settings: CommentSettings,
  ) {
    for (const comment of ignoreComments(parsed)) {
      if (comment.isShared && !settings.respectTypeIgnoreComments) continue;
      this.reach ??= new Reach(parsed);
      const reach = this.reach.of(comment);
      this.add(comment, reach);
      const isOthers = comment.isShared && !comment.codes?.some(({ name }) => OWN_PREFIX.test(name));
      if (isOthers && settings.respectCommentsOf.length > 0) this.foreign.push({ reach, rules: null });
    }
    for (const { start, codes } of settings.respectCommentsOf.includes("pyright") ? pyrightIgnores(parsed) : []) {
      this.reach ??= new Reach(parsed);
      const { lines } = this.reach;
      const isGeneral = codes.length === 0 || codes.includes("reportGeneralTypeIssues");
      const line = lines.lineOf(start);
      this.foreign.push({
        reach: { start: lines.startOf(line), end: lines.endOf(line) },
        rules: isGeneral ? null : codes.flatMap(rulesCoveredBy),
      });
    }
  }

  private add(comment: IgnoreComment, reach: Span): void {
    if (comment.problem !== null) {
      const message = `This ignore comment is not valid: ${comment.problem}`;
      this.faults.push(new Finding("invalid-ignore-comment", comment, message));
      return;
    }
    const own = comment.codes?.filter((code) => !comment.isShared || OWN_PREFIX.test(code.name)) ?? [];
    if (own.length === 0) {
      const rules = comment.codes === null || comment.isShared ? null : [];
      this.all.push({ comment, reach, code: null, rules, used: new Set() });
    }
    for (const code of own) {
      const name = nameOf(code);
      const rules = rulesNamed(name);
      if (rules.length > 0) this.all.push({ comment, reach, code, rules, used: new Set() });
      else {
        const finding = new Finding("unknown-rule-in-ignore-comment", code, `There is no rule \`${name}\``);
        this.faults.push(finding.help(() => didYouMean(name, allRules()) ?? []));
      }
    }
  }

  /** The findings that no comment suppresses. */
  remaining(findings: readonly Finding[]): readonly Finding[] {
    if (this.reach === null) return findings;
    // mypy reports a missing module once in a file, so that is where its users have put their one comment.
    const excusedImports = new Set<string>();
    return findings.filter((finding) => {
      const module =
        finding.rule === "import-not-found" && this.settings.respectCommentsOf.includes("mypy")
          ? textOf(finding.message)
          : null;
      if (!this.suppressesAnyPart(finding)) return module === null || !excusedImports.has(module);
      if (module !== null) excusedImports.add(module);
      return false;
    });
  }

  private suppressesAnyPart({ rule, span, extent, secondary }: Finding): boolean {
    if (this.suppresses({ rule, span }) || (extent !== null && this.suppresses({ rule, span: extent }))) return true;
    // Other checkers blame the implementation, and not the overload.
    const implementation = rule === "inconsistent-overload-implementation" ? secondary[0]?.locate() : null;
    return !!implementation && this.isIgnoredForOthers(rule, implementation.span);
  }

  /** Whether a comment suppresses the finding. The one that covers its start, and the least besides, counts as used. */
  suppresses({ rule, span }: Pick<Finding, "rule" | "span">, needsCode = false): boolean {
    if (this.reach === null || rule === "invalid-syntax" || rule === "revealed-type") return false;
    const { start, end } = this.reach.targetOf(rule, span);
    let best = this.narrowestAt(start, rule, needsCode) ?? this.narrowestAt(end, rule, needsCode);
    for (const offset of best === null ? openingOffsets(this.parsed.module, rule, span) : [])
      best ??= this.narrowestAt(offset, rule, needsCode);
    best?.used.add(rule);
    return best !== null || (!needsCode && this.isIgnoredForOthers(rule, span));
  }

  private isIgnoredForOthers(rule: RuleName, span: Span): boolean {
    const comments = this.foreign.filter(({ rules }) => rules?.includes(rule) ?? true);
    const offsets = comments.length === 0 ? [] : offsetsForOtherCheckers(this.parsed, span);
    return offsets.some((offset) => comments.some(({ reach }) => reach.start <= offset && offset <= reach.end));
  }

  private narrowestAt(offset: number, rule: RuleName, needsCode: boolean): Suppression | null {
    let best: Suppression | null = null;
    for (const each of this.all) {
      const { start, end } = each.reach;
      if (offset < start || end < offset || !(each.rules?.includes(rule) ?? !needsCode)) continue;
      if (best === null || end - start < best.reach.end - best.reach.start) best = each;
    }
    return best;
  }

  /** What is wrong with the comments. Call this once all other findings have been offered. */
  review(isEnabled: (rule: RuleName) => boolean, canRunAt: (offset: number) => boolean): readonly CommentFinding[] {
    if (this.reach === null) return [];
    const isShown = ({ finding }: CommentFinding) =>
      isEnabled(finding.rule) && !this.suppresses(finding, finding.rule === "blanket-ignore-comment");
    const faults = this.faults.map((finding) => ({ finding, fix: null }));
    const shown = [...faults, ...this.renamed(), ...this.blankets()].filter(isShown);
    return [...shown, ...this.unused(isEnabled, canRunAt)];
  }

  private renamed(): CommentFinding[] {
    return this.all.flatMap(({ comment, code, rules, used }) => {
      if (code === null || rules === null || isRule(nameOf(code))) return [];
      const needed = rules.filter((rule) => rules.length === 1 || used.has(rule));
      return {
        finding: new Finding("renamed-rule-in-ignore-comment", code, describeRenaming(nameOf(code))),
        fix: needed.length === 0 ? null : renameCode(comment, code, needed),
      };
    });
  }

  private blankets(): CommentFinding[] {
    return this.all
      .filter(({ comment }) => comment.codes === null && !comment.isShared)
      .map(({ comment }) => ({
        finding: new Finding("blanket-ignore-comment", comment, "This comment ignores every rule").help(
          "Name the rules in brackets",
        ),
        fix: null,
      }));
  }

  private unused(isEnabled: (rule: RuleName) => boolean, canRunAt: (offset: number) => boolean): CommentFinding[] {
    const byComment = new Map<IgnoreComment, Set<Code | null>>();
    // Those that ignore unused comments go last, since the others are what makes them used.
    for (const each of [...this.all.filter((other) => !isAboutUnused(other)), ...this.all.filter(isAboutUnused)]) {
      const { comment, code } = each;
      const rule = unusedRuleOf(comment);
      // Another checker may need its codes, though nothing is found here.
      const isForeign =
        code === null && comment.isShared && (comment.codes !== null || this.settings.usedWithOtherChecker);
      const isTys =
        this.settings.respectCommentsOf.length > 0 &&
        /\bty\s*:/.test(this.parsed.text.slice(comment.start, comment.end));
      if (each.used.size > 0 || isForeign || isTys || !isEnabled(rule)) continue;
      // Nothing is reported in code that cannot run here, and another platform or version may need the comment.
      if (!this.reach?.codeEnds(comment).every(canRunAt)) continue;
      const isExcusedBy = (excuse: RuleName) => this.suppresses({ rule: excuse, span: code ?? comment }, true);
      if (!isAboutUnused(each) && (isExcusedBy(rule) || isExcusedBy("unused-ignore-comment"))) continue;
      byComment.set(comment, (byComment.get(comment) ?? new Set()).add(code));
    }
    return [...byComment].flatMap(([comment, codes]) => this.reportUnused(comment, codes));
  }

  /** One finding for a comment that is of no use at all, else one for each run of unused codes. */
  private reportUnused(comment: IgnoreComment, unused: ReadonlySet<Code | null>): CommentFinding[] {
    const rule = unusedRuleOf(comment);
    const codes = comment.codes ?? [];
    if (codes.every((code) => unused.has(code))) {
      const finding = new Finding(rule, comment, "This ignore comment suppresses nothing");
      return [{ finding, fix: removeComment(this.parsed.text, comment) }];
    }
    return codes.flatMap((code, first) => {
      if (!unused.has(code) || unused.has(codes[first - 1])) return [];
      let last = first;
      while (unused.has(codes[last + 1])) last++;
      const names = codes.slice(first, last + 1).map(({ name }) => `\`${name}\``);
      const span = { start: code.start, end: codes[last].end };
      const finding = new Finding(rule, span, `Nothing here needs ${names.join(", ")} to be ignored`);
      return { finding, fix: removeCodes(codes, first, last) };
    });
  }
}
