// The models that `create_model` makes, whose fields are its keywords.

import { IdentityKind } from "../../binder/identity.js";
import {
  type ClassRules,
  calleeAt,
  classMadeAt,
  denotedType,
  hasUnpackedArguments,
  Inference,
  inferExpression,
  keywordValue,
  lineageOf,
  siteOf,
} from "../../infer/index.js";
import { type Call, DETACHED, NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { gradualSignature } from "../../types/kinds/callables.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { classLiteral } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { classNamed, isDefinedIn, writtenString } from "../library.js";

function isFactory(callee: Type): boolean {
  return (
    callee.kind === TypeKind.Function &&
    callee.identity.name === "create_model" &&
    isDefinedIn(callee.identity, "pydantic")
  );
}

export function isCreated(cls: PyClass): boolean {
  const site = cls.identity.kind === IdentityKind.Call ? siteOf(cls) : null;
  return site !== null && isFactory(calleeAt(site));
}

export function createdModel(cx: Inference, node: Call, callee: Type): Type | null {
  if (!isFactory(callee) || node.id === DETACHED) return null;
  return classLiteral(classMadeAt(cx.scope, node, writtenString(node.args[0]) ?? "Model"));
}

export function createdBases(cls: PyClass): readonly Type[] | null {
  const site = isCreated(cls) ? siteOf(cls) : null;
  const root = site && classNamed("pydantic.main.BaseModel");
  if (!site || !root) return null;
  const written = keywordValue(site.node, "__base__");
  const base = written === null ? classLiteral(root) : inferExpression(Inference.silent(site.scope), written);
  const isKnown = base.kind === TypeKind.ClassLiteral && !hasUnpackedArguments(site.node);
  return isKnown ? [base] : [classLiteral(root), UNKNOWN];
}

function createdFields(cls: PyClass): ReadonlyMap<string, () => Type> {
  const fields = new Map<string, () => Type>();
  for (const base of lineageOf(cls).toReversed()) {
    const site = isCreated(base.cls) ? siteOf(base.cls) : null;
    for (const { name, value } of site?.node.keywords ?? NO_TYPES) {
      if (!site || name === null || name.name.startsWith("__")) continue;
      const annotation = value.kind === NodeKind.Tuple && value.elements.length > 0 ? value.elements[0] : value;
      fields.set(name.name, () => denotedType(inferExpression(Inference.silent(site.scope), annotation)) ?? UNKNOWN);
    }
  }
  return fields;
}

export const CREATED_RULES: ClassRules = {
  initializer: () => gradualSignature(UNKNOWN).parameters,
  instanceMember: ({ cls }, name, ordinary) => (ordinary === null ? (createdFields(cls).get(name)?.() ?? null) : null),
  write: ({ cls }, name) => (createdFields(cls).has(name) ? { accepts: UNKNOWN } : null),
  memberNames: (cls) => [...createdFields(cls).keys()],
};
