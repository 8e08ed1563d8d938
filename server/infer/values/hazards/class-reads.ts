// Names that are looked up on a class which is certain to lack them.

import { Query, TableQuery } from "../../../db/query.js";
import { didYouMean } from "../../../project/config/suggest.js";
import { Access, type Attribute, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { hasClassFlag, ownInstance } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { mroClasses } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { DataclassFlags, FieldKind } from "../../machinery/dataclass-model.js";
import { ask } from "../../machinery/questions.js";
import { isDescriptor } from "../members/descriptors.js";
import { AssignedOn, implicitAttribute } from "../members/implicit.js";
import { classHit } from "../members/inherited.js";
import { lookupMember } from "../members/lookup.js";
import { assignedExpression, bindsInBody, bodyScopeOf, valuesOfName } from "../special/class-body.js";
import { dataclassFields } from "../special/dataclasses/fields.js";
import { dataclassOptions } from "../special/dataclasses/options.js";
import { specificationOf } from "../special/dataclasses/specifiers.js";
import { enumMembers } from "../special/enums/members.js";
import { hasUnpackedArguments } from "../special/factories.js";
import { isPlainlyBuilt } from "./certainty.js";

/** A body that calls `vars()` or `locals()` can make members that it does not spell out. */
const generatesMembers = new Query(
  "generatesMembers",
  (cls: PyClass): boolean =>
    bodyScopeOf(cls)?.calls.some(
      ({ callee }) => callee.kind === NodeKind.Name && ["vars", "locals"].includes(callee.name),
    ) ?? false,
);

/** For `Color["RED"]`. */
export function checkEnumName(cx: Inference, { value, index }: Subscript): void {
  const owner = cx.typeOfPart(value);
  if (owner.kind !== TypeKind.ClassLiteral || !hasClassFlag(owner.cls, ClassFlags.Enum)) return;
  const { cls } = owner;
  const name = strValueOf(cx.typeOfPart(index));
  const members = name === null ? null : enumMembers(cls);
  if (name === null || members === null || bindsInBody(cls, name)) return;
  const names = [...members.values.keys(), ...members.aliases.keys()];
  if (names.includes(name) || !isPlainlyBuilt(cls) || generatesMembers.get(cls)) return;
  cx.report("unknown-enum-member", index, `The enum \`${cls.name}\` has no member named \`${name}\``).help(
    () => didYouMean(name, names) ?? [],
  );
}

/** `field(...)` is taken off the class, and leaves only a plain default behind. */
function keepsValueOnClass(cls: PyClass, name: string): boolean {
  const [scope, options] = [bodyScopeOf(cls), dataclassOptions(cls)];
  if (scope === null || options === null) return bindsInBody(cls, name);
  if (options.flags & DataclassFlags.Slots) return true;
  return valuesOfName(scope, name).some((each) => {
    const value = assignedExpression(each);
    const specified = specificationOf(scope, value, options);
    return (
      specified === null ||
      specified.defaultValue !== null ||
      (value?.kind === NodeKind.Call && hasUnpackedArguments(value))
    );
  });
}

const instanceOnlyFields = new TableQuery(
  "isInstanceOnlyField",
  (cls: PyClass, name: string): boolean => {
    const field = dataclassFields(cls).find((each) => each.name === name);
    if (field?.kind !== FieldKind.Stored || isDescriptor(field.type) || !isPlainlyBuilt(cls)) return false;
    if (classHit(ownInstance(cls), name)?.isSlot || lookupMember(metaclassInstanceOf(cls), name) !== null) return false;
    return !mroClasses(cls).some(
      (each) => keepsValueOnClass(each, name) || implicitAttribute(each, name, AssignedOn.Class) !== null,
    );
  },
  { initial: () => false },
);

/** For `Order.total`. A `type[Order]` may be a subclass that has a default. */
export function checkFieldOnClass(cx: Inference, node: Attribute): void {
  const owner = cx.typeOfPart(node.value);
  if (owner.kind !== TypeKind.ClassLiteral || owner.cls.identity.file.isStub || node.access !== Access.Load) return;
  const { cls } = owner;
  const { name } = node.attribute;
  // Nested classes and methods are passed over first, since the fields' own annotations may name them.
  const hit = classHit(ownInstance(cls), name);
  if (!hit?.owner || hit.lookup.type.kind === TypeKind.ClassLiteral || hit.lookup.type.kind === TypeKind.Function)
    return;
  if (dataclassOptions(hit.owner) === null) return;
  if (!instanceOnlyFields.get(cls, name) || ask.isDefinitelyAssigned(cx, node)) return;
  cx.report(
    "dataclass-field-on-class",
    node,
    `The field \`${name}\` has no plain default, so only instances of \`${cls.name}\` have it`,
  ).help("Read it from an instance");
}
