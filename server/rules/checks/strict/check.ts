// Runs the strict rules on a unit.
//
// This folder holds the rules that are off unless asked for. Each runs after the unit has been inferred, and only where
// it is on, so that other projects pay nothing for it.

import type { Scope, Unit } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import type { Finding, RuleName } from "../../../infer/index.js";
import { reportable, unitFindings } from "../findings.js";
import { missingAnnotations } from "./annotations.js";
import { futileComparisons } from "./comparisons.js";
import { deadStatements } from "./dead-code.js";
import { implicitReexports, privateUses } from "./privacy.js";
import { anyBases, anyReturns, untypedCalls, untypedDecorators } from "./untyped.js";

function strictCheck(name: string, check: (scope: Scope) => readonly Finding[]): Query<Unit, readonly Finding[]> {
  return new Query(name, (unit: Unit) => {
    unitFindings(unit);
    return reportable(unit, unit.scopes.flatMap(check));
  });
}

const CHECKS: readonly (readonly [Query<Unit, readonly Finding[]>, ...RuleName[]])[] = [
  [
    strictCheck("missingAnnotations", missingAnnotations),
    "missing-parameter-annotation",
    "missing-return-annotation",
    "partly-annotated-function",
  ],
  [strictCheck("untypedCalls", untypedCalls), "untyped-call"],
  [strictCheck("untypedDecorators", untypedDecorators), "untyped-decorator"],
  [strictCheck("anyReturns", anyReturns), "any-return"],
  [strictCheck("anyBases", anyBases), "subclass-of-any"],
  [strictCheck("futileComparisons", futileComparisons), "non-overlapping-comparison"],
  [strictCheck("deadStatements", deadStatements), "unreachable-code"],
  [strictCheck("implicitReexports", implicitReexports), "implicit-reexport"],
  [strictCheck("privateUses", privateUses), "private-name-usage"],
];

/** What finds the strict rules' findings in a unit; null if none of them is on. */
export function strictChecker(isEnabled: (rule: RuleName) => boolean): ((unit: Unit) => readonly Finding[]) | null {
  const queries = CHECKS.filter(([, ...rules]) => rules.some(isEnabled)).map(([query]) => query);
  if (queries.length === 0) return null;
  // One function gets one finding about its annotations: the first whose rule is on.
  return (unit) =>
    queries.flatMap((query) =>
      query
        .get(unit)
        .filter(({ rule }) => isEnabled(rule))
        .filter((each, index, all) => all[index - 1]?.span !== each.span),
    );
}
