// The findings that the code around them shows to be harmless, or that only repeat another.
//
// This folder decides what `analysis.report-harmless` leaves out. It looks only at findings, so clean code costs nothing.

import type { Unit } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import type { Finding, RuleName } from "../../../infer/index.js";
import { unitFindings } from "../findings.js";
import { isExpectedFailure } from "./expected.js";
import { createsGlobal, deprecatesOnlyAnnotation, isUseOfMock, passesMixin } from "./idioms.js";
import { FindingSite } from "./site.js";
import { isSubmoduleLoaded } from "./submodules.js";
import { UsesOfNone } from "./uses-of-none.js";

/** A use that fails for several members of a union, or several parameters, is one mistake. */
const ECHOING: ReadonlySet<RuleName> = new Set<RuleName>([
  "invalid-argument-type",
  "missing-argument",
  "not-callable",
  "too-many-positional-arguments",
  "not-subscriptable",
  "unknown-argument",
]);

function isHarmless(site: FindingSite): boolean {
  switch (site.finding.rule) {
    case "possibly-missing-submodule":
      return isSubmoduleLoaded(site);
    case "unresolved-global":
      return createsGlobal(site);
    case "deprecated":
      return deprecatesOnlyAnnotation(site);
    case "invalid-argument-type":
      return passesMixin(site) || isExpectedFailure(site);
    default:
      return isExpectedFailure(site) || isUseOfMock(site);
  }
}

const harmlessIn = new Query("harmlessFindings", (unit: Unit): readonly Finding[] => {
  const harmless: Finding[] = [];
  const seen = new Set<string>();
  const usesOfNone = new UsesOfNone();
  for (const finding of unitFindings(unit).toSorted((a, b) => a.span.start - b.span.start)) {
    const { rule, span } = finding;
    const site = new FindingSite(unit, finding);
    const isEcho = ECHOING.has(rule) && seen.size === seen.add(`${rule} ${span.start} ${span.end}`).size;
    if (isEcho || isHarmless(site) || usesOfNone.followsAnother(site)) harmless.push(finding);
  }
  return harmless;
});

export function harmlessFindings(unit: Unit): readonly Finding[] {
  return harmlessIn.get(unit);
}
