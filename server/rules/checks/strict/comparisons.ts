// Comparisons whose sides can never be equal.

import { type Scope, ScopeKind } from "../../../binder/model.js";
import { Finding, memberDefinitions, mroClasses, mroOf, recordedType, spanning } from "../../../infer/index.js";
import { type Compare, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { isSameLiteral, literalFallback } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";

/** The standard library's classes whose instances may equal those of another in the group. */
const COMPARABLE = [
  ["int", "float", "complex", "Decimal", "Number"],
  ["bytes", "bytearray", "memoryview"],
  ["AbstractSet"],
  ["Mapping"],
  ["tuple"],
];

/** Those whose `__eq__` is known to go no further than that. */
const PLAIN_MODULES = new Set(["builtins", "typing", "enum", "datetime", "decimal", "pathlib", "uuid"]);

/** The classes of a value, nearest first; null if they do not show what it may equal. */
function lineage(type: Type): readonly PyClass[] | null {
  const instance = type.kind === TypeKind.Literal ? literalFallback(type) : type;
  if (instance.kind !== TypeKind.Instance || isNone(instance) || instance.cls.name.endsWith("NotImplementedType"))
    return null;
  if (hasClassFlag(instance.cls, ClassFlags.Protocol | ClassFlags.TypedDict)) return null;
  if (mroOf(instance.cls).some((each) => each.kind === TypeKind.Dynamic)) return null;
  const equality = memberDefinitions(instance, "__eq__");
  return equality.every(({ scope }) => PLAIN_MODULES.has(scope.unit.file.moduleName()))
    ? mroClasses(instance.cls)
    : null;
}

function mayEqual(left: Type, right: Type): boolean {
  const [first, second] = [lineage(left), lineage(right)];
  if (first === null || second === null) return true;
  // A literal that is only inferred says what a name holds for now, and one that is declared what it may ever hold.
  if (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal && first[0] === second[0])
    return (left.isPromotable && right.isPromotable) || isSameLiteral(left, right);
  const isIn = (classes: readonly PyClass[], group: readonly string[]) =>
    classes.some(({ name }) => group.includes(name));
  return (
    first.includes(second[0]) ||
    second.includes(first[0]) ||
    COMPARABLE.some((group) => isIn(first, group) && isIn(second, group))
  );
}

function elementsOf(container: Type): Type | null {
  if (container.kind !== TypeKind.Instance) return null;
  if (container.tuple !== null)
    return container.tuple.variadic === null ? unionOf(container.tuple.prefix) : container.args[0];
  const holdsItsFirst = ["list", "set", "frozenset", "Sequence"].includes(container.cls.name);
  return holdsItsFirst && PLAIN_MODULES.has(container.cls.identity.file.moduleName()) ? container.args[0] : null;
}

function findingsIn(scope: Scope, { left, operators, comparators }: Compare): Finding[] {
  return operators.flatMap((operator, index) => {
    if (operator.startsWith("<") || operator.startsWith(">")) return [];
    const nodes = [comparators[index - 1] ?? left, comparators[index]];
    const [first, whole] = nodes.map((node) => recordedType(scope.unit, node) ?? NEVER);
    const isMembership = operator.endsWith("in");
    const second = isMembership ? elementsOf(whole) : whole;
    if (second === null || first === NEVER || second === NEVER) return [];
    const [ones, others] = [first, second].map((type) => membersOf(resolveAlias(type)));
    const values = (members: readonly Type[]) =>
      members.every(isNone) || [...ones, ...others].filter(isNone).length > 1
        ? members
        : members.filter((each) => !isNone(each));
    if (values(ones).some((one) => values(others).some((other) => mayEqual(one, other)))) return [];
    const message = () =>
      `${quoted(first, second)} is never ${isMembership ? "among values of" : "equal to"} ${quoted(second, first)}`;
    return new Finding("non-overlapping-comparison", spanning(nodes[0], nodes[1]), message);
  });
}

export function futileComparisons(scope: Scope): Finding[] {
  if (scope.kind !== ScopeKind.Module && scope.kind !== ScopeKind.Function) return [];
  const findings: Finding[] = [];
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.Compare) findings.push(...findingsIn(scope, node));
    if (node.kind !== NodeKind.FunctionBody) forEachChild(node, visit);
  };
  forEachChild(scope.node, visit);
  return findings;
}
