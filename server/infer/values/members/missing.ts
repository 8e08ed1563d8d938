// The findings about attributes that are not there, or not always.

import { moduleScope } from "../../../binder/units.js";
import { nearestName } from "../../../project/config/suggest.js";
import { Origin } from "../../../project/model.js";
import { Access, type Attribute } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { instancesOf, nominalFallback, resolveAlias } from "../../../types/hierarchy.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { bodyNames } from "../../declared/classes/body.js";
import { mroClasses } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { awaitedType, isCoroutine } from "../protocols/awaiting.js";
import { storedAttribute } from "./inherited.js";
import { candidateMemberNames } from "./listing.js";
import { lookupMember, valueBoundOf } from "./lookup.js";

function describeOwner(receiver: Type): string {
  if (receiver.kind === TypeKind.Module) return `Module \`${receiver.module.name}\``;
  if (receiver.kind === TypeKind.ClassLiteral) return `Class \`${receiver.cls.name}\``;
  return `A value of type ${quoted(receiver)}`;
}

/** Whether a class object lacks the attribute only because it belongs to instances. */
function isInstanceOnly(receiver: Type, name: string): boolean {
  const made = receiver.kind === TypeKind.Instance ? null : instancesOf(receiver);
  const instance = made?.kind === TypeKind.TypeVar ? valueBoundOf(made) : made;
  return instance?.kind === TypeKind.Instance && storedAttribute(instance, name) !== null;
}

function existsForOtherTarget(receiver: Type, name: string): boolean {
  const nominal = receiver.kind === TypeKind.Instance ? receiver : (instancesOf(receiver) ?? nominalFallback(receiver));
  const file = receiver.kind === TypeKind.Module ? receiver.module.file : null;
  if (file?.origin === Origin.StandardLibrary)
    return (
      moduleScope(file)
        .symbols.get(name)
        ?.definitions.some((each) => !ask.isDefinitionReachable(each)) ?? false
    );
  if (nominal?.kind !== TypeKind.Instance) return false;
  return mroClasses(nominal.cls).some(
    (cls) => cls.identity.file.origin === Origin.StandardLibrary && bodyNames(cls).has(name),
  );
}

const MAX_LENGTH_DIFFERENCE = 3;

function explainMissing(cx: Inference, receiver: Type, name: string): string | readonly string[] {
  const awaited = isCoroutine(receiver) ? awaitedType(receiver) : null;
  if (awaited !== null && lookupMember(awaited, name) !== null)
    return "Add `await`: it is the result that has the attribute";
  if (isInstanceOnly(receiver, name)) return `\`${name}\` is set on instances only`;
  if (receiver.kind === TypeKind.Callable && lookupMember(knownInstance(KnownClass.FunctionType), name) !== null)
    return `Functions have \`${name}\`, but not every callable is a function`;
  if (existsForOtherTarget(receiver, name)) {
    const { pythonVersion, pythonVersionSource } = cx.file.program;
    return [
      `\`${name}\` exists for other versions of Python or other platforms`,
      `Python 3.${pythonVersion} is assumed (${pythonVersionSource})`,
    ];
  }
  const isPrivate = name.startsWith("_");
  const candidates = candidateMemberNames(receiver).filter(
    (each) =>
      Math.abs(each.length - name.length) <= MAX_LENGTH_DIFFERENCE &&
      each !== name &&
      each.startsWith("_") === isPrivate,
  );
  const nearest = nearestName(name, candidates);
  return nearest === null ? NO_TYPES : `Did you mean \`${nearest}\`?`;
}

export function reportMissingAttribute(cx: Inference, node: Attribute, receiver: Type): void {
  const { name } = node.attribute;
  const submodule =
    receiver.kind === TypeKind.Module && receiver.module.isPackage ? `${receiver.module.name}.${name}` : null;
  if (submodule !== null && cx.file.program.resolveModule(submodule, cx.file) !== null) {
    cx.report("possibly-missing-submodule", node, `The submodule \`${submodule}\` may not have been imported`).help(
      `Add \`import ${submodule}\``,
    );
    return;
  }
  cx.report("missing-attribute", node, () => `${describeOwner(receiver)} has no attribute \`${name}\``).help(() =>
    explainMissing(cx, receiver, name),
  );
}

export function reportPossiblyMissing(cx: Inference, node: Attribute, receiver: Type): void {
  cx.report(
    "possibly-missing-attribute",
    node,
    () => `${describeOwner(receiver)} has the attribute \`${node.attribute.name}\` on some paths only`,
  );
}

/** The types that a value may have, one by one: through aliases, and the bounds of type variables. */
export function alternativesOf(receiver: Type): readonly Type[] {
  const type = resolveAlias(receiver);
  if (type.kind === TypeKind.Union) return type.members.flatMap(alternativesOf);
  const bound =
    type.kind === TypeKind.TypeVar
      ? valueBoundOf(type)
      : type.kind === TypeKind.NewType
        ? resolveAlias(newTypeBase(type.identity))
        : null;
  return bound?.kind === TypeKind.Union ? alternativesOf(bound) : [type];
}

/** For a lookup that found nothing, or nothing definite. */
export function reportAbsence(cx: Inference, node: Attribute, receiver: Type, lookup: Lookup | null): void {
  if (lookup === null) {
    reportMissingAttribute(cx, node, receiver);
    return;
  }
  const { name } = node.attribute;
  const lacking = alternativesOf(receiver).filter((member) => lookupMember(member, name) === null);
  if (lacking.length === 0) {
    if (node.access !== Access.Load || !ask.isDefinitelyAssigned(cx, node)) reportPossiblyMissing(cx, node, receiver);
    return;
  }
  cx.report(
    "missing-union-attribute",
    node,
    () =>
      `The value has type ${quoted(receiver)}, and ${quoted(unionOf(lacking), receiver)} has no attribute \`${name}\``,
  );
}
