// Applying a file's ignore comments to its findings, and finding fault with the comments themselves.

import { Finding, type RuleName } from "../../infer/findings.js";
import { didYouMean } from "../../project/config/suggest.js";
import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { allRules, isRule, rulesNamed } from "../registry/rules.js";
import { type Code, type IgnoreComment, ignoreComments } from "./comments.js";
import { Reach } from "./reach.js";

const OWN_PREFIX = /^(?:ty|tyto):/;

interface Suppression {
  readonly comment: IgnoreComment;
  readonly reach: Span;
  /** Null for one that suppresses every rule. */
  readonly code: Code | null;
  readonly rules: readonly string[];
  /** Another checker's, which may be needed though nothing is found here. */
  readonly isForeign: boolean;
  isUsed: boolean;
}

export class Suppressions {
  private readonly all: Suppression[] = [];
  private readonly faults: Finding[] = [];
  private readonly reach: Reach | null;

  constructor(parsed: ParsedFile, respectsShared: boolean) {
    const comments = ignoreComments(parsed).filter((comment) => respectsShared || !comment.isShared);
    this.reach = comments.length === 0 ? null : new Reach(parsed);
    for (const comment of comments) if (this.reach !== null) this.add(comment, this.reach.of(comment));
  }

  private add(comment: IgnoreComment, reach: Span): void {
    if (comment.problem !== null) {
      this.faults.push(
        new Finding("invalid-ignore-comment", comment, `This ignore comment is not valid: ${comment.problem}`),
      );
      return;
    }
    const own = comment.codes?.filter((code) => !comment.isShared || OWN_PREFIX.test(code.name)) ?? [];
    const isEmpty = comment.codes?.length === 0 && !comment.isShared;
    if (own.length === 0) {
      const code = isEmpty ? { name: "", start: comment.start, end: comment.end } : null;
      this.all.push({
        comment,
        reach,
        code,
        rules: [],
        isForeign: comment.isShared && comment.codes !== null,
        isUsed: false,
      });
    }
    for (const code of own) {
      const name = code.name.replace(OWN_PREFIX, "");
      const rules = rulesNamed(name);
      if (rules.length === 0) {
        const finding = new Finding("unknown-rule-in-ignore-comment", code, `There is no rule \`${name}\``);
        this.faults.push(finding.help(() => didYouMean(name, allRules()) ?? []));
        continue;
      }
      if (!isRule(name))
        this.faults.push(
          new Finding(
            "renamed-rule-in-ignore-comment",
            code,
            `\`${name}\` is now ${rules.map((rule) => `\`${rule}\``).join(", ")}`,
          ),
        );
      this.all.push({ comment, reach, code, rules, isForeign: false, isUsed: false });
    }
  }

  /** Whether a comment suppresses the finding. The one that covers its start, and the least besides, counts as used. */
  suppresses(finding: Finding, needsCode = false): boolean {
    if (this.reach === null || finding.rule === "invalid-syntax" || finding.rule === "revealed-type") return false;
    const { start, end } =
      finding.rule === "invalid-assignment" ? this.reach.parenthesized(finding.span) : finding.span;
    const applies = (each: Suppression, offset: number) =>
      each.reach.start <= offset &&
      offset <= each.reach.end &&
      (each.code === null ? !needsCode : each.rules.includes(finding.rule));
    let candidates = this.all.filter((each) => applies(each, start));
    if (candidates.length === 0) candidates = this.all.filter((each) => applies(each, end));
    if (candidates.length === 0) return false;
    const size = (each: Suppression) => each.reach.end - each.reach.start;
    candidates.reduce((best, each) => (size(each) < size(best) ? each : best)).isUsed = true;
    return true;
  }

  /** Call this once all other findings have been offered. */
  findings(isEnabled: (rule: RuleName) => boolean): readonly Finding[] {
    const findings = this.faults.filter((fault) => isEnabled(fault.rule) && !this.suppresses(fault));
    for (const { comment, code } of isEnabled("blanket-ignore-comment") ? this.all : []) {
      const finding =
        code === null && !comment.isShared
          ? new Finding("blanket-ignore-comment", comment, "This comment ignores every rule")
          : null;
      if (finding !== null && !this.suppresses(finding, true))
        findings.push(finding.help("Name the rules in brackets"));
    }
    const isAboutUnused = (each: Suppression) =>
      each.rules.includes("unused-ignore-comment") || each.rules.includes("unused-type-ignore-comment");
    const inOrder = [...this.all.filter((each) => !isAboutUnused(each)), ...this.all.filter(isAboutUnused)];
    for (const each of inOrder) {
      const rule = each.comment.isShared ? "unused-type-ignore-comment" : "unused-ignore-comment";
      if (each.isUsed || each.isForeign || !isEnabled(rule)) continue;
      const isWhole = each.code === null || (each.comment.codes?.length ?? 0) <= 1;
      const span = isWhole || each.code === null ? each.comment : each.code;
      const finding = new Finding(
        rule,
        span,
        isWhole ? "This ignore comment suppresses nothing" : `Nothing here needs \`${each.code?.name}\` to be ignored`,
      );
      const asGeneral = new Finding("unused-ignore-comment", span, "");
      if (isAboutUnused(each) || !(this.suppresses(finding, true) || this.suppresses(asGeneral, true)))
        findings.push(finding.help("Remove it"));
    }
    return findings;
  }
}
