// The rule `misspelled-name`, for attributes and keywords that no type can vouch for.
//
// This folder compares names with the words of the project and its libraries. It runs after a unit has been inferred,
// and only where the rule is on, so that inference never waits for a scan.

import type { Scope, Unit } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import {
  comesFromOutOfSight,
  Finding,
  lookupMember,
  mayBeAnything,
  memberDefinitions,
  recordedType,
} from "../../../infer/index.js";
import type { Attribute, Expression, Identifier } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { reportable, unitFindings } from "../findings.js";
import { correctAttribute, correctKeyword } from "./spelling.js";

function seemsUnknown({ unit }: Scope, node: Expression): boolean {
  const type = recordedType(unit, node);
  return type !== undefined && mayBeAnything(type);
}

/** Whether the value's type does not vouch for the attribute, which may also have been left to subclasses. */
function isUnvouched(scope: Scope, node: Attribute): boolean {
  if (!seemsUnknown(scope, node)) return false;
  const receiver = recordedType(scope.unit, node.value);
  if (receiver === undefined || mayBeAnything(receiver)) return receiver !== undefined;
  return lookupMember(receiver, node.attribute.name) === null;
}

/** Whether what is known of the value, beside its unknown part, has the attribute. */
function isKnownToHave({ unit }: Scope, node: Expression, name: string): boolean {
  return membersOf(recordedType(unit, node) ?? UNKNOWN)
    .flatMap((each) => (each.kind === TypeKind.Intersection ? each.positive : each))
    .some((each) => memberDefinitions(each, name).length > 0);
}

function findingsIn(scope: Scope): readonly Finding[] {
  const { file } = scope.unit;
  const findings: Finding[] = [];
  const report = (what: string, owner: Expression, name: Identifier, meant: string | null): void => {
    if (meant === null || (!isKnownToHave(scope, owner, meant) && comesFromOutOfSight(scope, owner))) return;
    const message = `Nothing defines ${what} named \`${name.name}\`. Did you mean \`${meant}\`?`;
    findings.push(
      new Finding("misspelled-name", name, message).info(
        "The type is not known here, so the name was looked for in the project, its dependencies and the standard library",
      ),
    );
  };
  for (const node of scope.attributes) {
    const { value, attribute } = node;
    if (isUnvouched(scope, node)) report("an attribute", value, attribute, correctAttribute(file, attribute.name));
  }
  for (const { callee, keywords } of scope.calls) {
    if (keywords.length === 0 || !seemsUnknown(scope, callee)) continue;
    for (const { name } of keywords)
      if (name !== null) report("a parameter", callee, name, correctKeyword(file, name.name));
  }
  return findings;
}

const misspellings = new Query("misspellings", (unit: Unit): readonly Finding[] => {
  const others = unitFindings(unit);
  const isNew = ({ span }: Finding) => !others.some((other) => other.span.end === span.end);
  const findings = unit.scopes.flatMap(findingsIn).filter(isNew);
  return findings.length === 0 ? NO_TYPES : reportable(unit, findings);
});

export function misspellingFindings(unit: Unit): readonly Finding[] {
  return misspellings.get(unit);
}
