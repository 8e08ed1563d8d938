// The rule `misspelled-name`, for attributes and keywords that no type can vouch for.
//
// This folder compares names with the words of the project and its libraries. It runs after a unit has been inferred,
// and only where the rule is on, so that inference never waits for a scan.

import type { Scope, Unit } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import {
  candidateMemberNames,
  comesFromOutOfSight,
  Finding,
  lookupMember,
  mayBeAnything,
  recordedType,
} from "../../../infer/index.js";
import { slipsOf } from "../../../project/vocabulary/slips.js";
import type { Attribute, Expression, Identifier } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { reportable, unitFindings } from "../findings.js";
import { ATTRIBUTES, KEYWORDS, type Speller } from "./spelling.js";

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

/** A near miss among the members of what is known of the value, beside its unknown part. */
function knownNeighbour({ unit }: Scope, node: Expression, name: string): string | null {
  const known = membersOf(recordedType(unit, node) ?? UNKNOWN).filter(({ kind }) => kind !== TypeKind.Dynamic);
  const members = new Set(known.flatMap(candidateMemberNames));
  return members.size === 0 ? null : (slipsOf(name).find((each) => members.has(each)) ?? null);
}

/** `owner` is the value that has the attribute, or the callee that has the parameter. */
function findingAbout(scope: Scope, owner: Expression, identifier: Identifier, speller: Speller): readonly Finding[] {
  const { file } = scope.unit;
  const { name } = identifier;
  if (!speller.isUnknown(file, name)) return NO_TYPES;
  const meant =
    (speller === ATTRIBUTES ? knownNeighbour(scope, owner, name) : null) ??
    (comesFromOutOfSight(scope, owner) ? null : speller.suggest(file, name));
  if (meant === null || !speller.isDefinedNowhere(file, name)) return NO_TYPES;
  const what = speller === ATTRIBUTES ? "an attribute" : "a parameter";
  return [
    new Finding(
      "misspelled-name",
      identifier,
      `Nothing defines ${what} named \`${name}\`. Did you mean \`${meant}\`?`,
    ).info(
      "The type is not known here, so the name was looked for in the project, its dependencies and the standard library",
    ),
  ];
}

function findingsIn(scope: Scope): readonly Finding[] {
  const findings: Finding[] = [];
  for (const node of scope.attributes)
    if (isUnvouched(scope, node)) findings.push(...findingAbout(scope, node.value, node.attribute, ATTRIBUTES));
  for (const { callee, keywords } of scope.calls) {
    if (keywords.length === 0 || !seemsUnknown(scope, callee)) continue;
    for (const { name } of keywords) if (name !== null) findings.push(...findingAbout(scope, callee, name, KEYWORDS));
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
