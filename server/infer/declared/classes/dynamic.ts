// Classes that calls make: `type(name, bases, namespace)` and `types.new_class(...)`.

import { callWithIdentity } from "../../../binder/call-sites.js";
import { IdentityKind } from "../../../binder/identity.js";
import type { Scope } from "../../../binder/model.js";
import { sameEntries, sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { type Call, type Expression, NodeKind } from "../../../syntax/ast.js";
import { NEVER, NO_TYPES, TypeKind } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { semantics } from "../../../types/semantics.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { standaloneType, typeOfPart } from "../../machinery/standalone.js";
import { classOfObject } from "./bases.js";
import { spreadBases, type WrittenBase } from "./header.js";

export interface DynamicNamespace {
  readonly members: ReadonlyMap<string, Type>;
  /** It may hold other names too. */
  readonly isOpen: boolean;
}

interface Blueprint extends DynamicNamespace {
  readonly bases: readonly Type[];
}

export function argumentAt(node: Call, index: number, name: string): Expression | null {
  return node.args[index] ?? node.keywords.find((keyword) => keyword.name?.name === name)?.value ?? null;
}

export function basesIn(scope: Scope, node: Expression | null): readonly WrittenBase[] {
  if (node === null) return NO_TYPES;
  if (node.kind !== NodeKind.List && node.kind !== NodeKind.Tuple)
    return spreadBases(node, standaloneType(scope, node));
  return node.elements.flatMap((element) =>
    element.kind === NodeKind.Starred
      ? spreadBases(element.value, typeOfPart(scope, node, element.value))
      : { value: typeOfPart(scope, node, element), node: element },
  );
}

function namespaceIn(scope: Scope, node: Expression): DynamicNamespace {
  const members = new Map<string, Type>();
  if (node.kind !== NodeKind.Dict) {
    const shape = semantics.typedDictShape(resolveAlias(standaloneType(scope, node)));
    for (const item of shape?.items.values() ?? []) members.set(item.name, item.type);
    return { members, isOpen: shape?.extra?.type !== NEVER };
  }
  for (const { key, value } of node.items)
    if (key?.kind === NodeKind.Str) members.set(key.value, typeOfPart(scope, node, value));
  return { members, isOpen: node.items.some((item) => item.key?.kind !== NodeKind.Str) };
}

function readBlueprint(cls: PyClass): Blueprint | null {
  const { identity } = cls;
  const site = callWithIdentity(identity.parent?.kind === IdentityKind.Call ? identity.parent : identity);
  if (site === null) return null;
  const { scope, node } = site;
  const factory = ask.inferExpression(Inference.silent(scope), node.callee);
  const isType = classOfObject(factory)?.known === KnownClass.Type && node.args.length === 3;
  if (!isType && (factory.kind !== TypeKind.Function || libraryName(factory.identity) !== "types.new_class"))
    return null;
  const bases = basesIn(scope, argumentAt(node, 1, "bases")).map((base) => base.value);
  if (isType) return { bases, ...namespaceIn(scope, node.args[2]) };
  const filler = argumentAt(node, 3, "exec_body");
  return { bases, members: new Map(), isOpen: filler !== null && filler.kind !== NodeKind.None };
}

const blueprints = new Query("dynamicClass", readBlueprint, {
  initial: () => null,
  equals: (a, b) =>
    a === null || b === null
      ? a === b
      : a.isOpen === b.isOpen && sameItems(a.bases, b.bases) && sameEntries(a.members, b.members),
});

/** Null for a class that neither `type` nor `new_class` made. */
export function dynamicNamespace(cls: PyClass): DynamicNamespace | null {
  return cls.identity.kind === IdentityKind.Call ? blueprints.get(cls) : null;
}

export function dynamicBases(cls: PyClass): readonly Type[] {
  return (cls.identity.kind === IdentityKind.Call ? blueprints.get(cls)?.bases : null) ?? NO_TYPES;
}
