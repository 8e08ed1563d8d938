// The variance of a class's type parameters, as declared or as its members imply.

import { TableQuery } from "../../../db/query.js";
import { composeVariance, TypeKind, Variance } from "../../../types/base.js";
import { hasClassFlag, ownInstance } from "../../../types/hierarchy.js";
import { CallableKind, callableOf, FunctionFlags, signatureWith } from "../../../types/kinds/callables.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import type { TypeVarType } from "../../../types/kinds/variables.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { varianceIn } from "../../../types/properties.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { declaredVariance } from "../../declared/annotations/variables/limits.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { mroOf } from "../../declared/classes/mro.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { ownClassMember, ownInstanceMember, ownMemberNames } from "../members/own.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { acceptedByMember } from "./offered-members.js";

/** These take part only in making an instance, when its type is still open. */
const CONSTRUCTION_METHODS = new Set(["__init__", "__new__", "__replace__", "__post_init__", "_make", "_replace"]);

function varianceOfMethod(method: Type, variable: TypeVarType): Variance {
  if (method.kind !== TypeKind.Function && method.kind !== TypeKind.Callable) return varianceIn(method, variable);
  const isStatic =
    method.kind === TypeKind.Function
      ? (functionFlags(method.identity) & FunctionFlags.StaticMethod) !== 0
      : method.callableKind === CallableKind.StaticMethodLike || method.callableKind === CallableKind.Regular;
  const signatures = (method.kind === TypeKind.Function ? signaturesOf(method) : method.signatures).map((each) =>
    isStatic ? each : signatureWith(each, { parameters: each.parameters.slice(1) }),
  );
  return varianceIn(callableOf(signatures), variable);
}

function varianceOfMember(cls: PyClass, name: string, variable: TypeVarType): Variance {
  const own = ownInstance(cls);
  let variance = Variance.Bivariant;
  for (const lookup of [ownClassMember(cls, name), ownInstanceMember(cls, name)]) {
    if (lookup === null) continue;
    const { type } = lookup;
    if (type.kind === TypeKind.Property) {
      for (const accessor of [type.getter, type.setter])
        if (accessor !== null) variance |= varianceOfMethod(accessor, variable);
    } else if (
      type.kind === TypeKind.Function ||
      (type.kind === TypeKind.Callable && type.callableKind !== CallableKind.Regular)
    ) {
      variance |= varianceOfMethod(type, variable);
    } else if ((lookup.qualifiers & Qualifiers.InitVar) === 0) {
      // Outsiders are not meant to write a private attribute.
      const isPrivate = name.startsWith("_") && !name.endsWith("__") && !hasClassFlag(cls, ClassFlags.Protocol);
      const isReadOnly =
        isPrivate || (lookup.qualifiers & Qualifiers.ReadOnly) !== 0 || acceptedByMember(own, name, lookup) === null;
      variance |= composeVariance(isReadOnly ? Variance.Covariant : Variance.Invariant, varianceIn(type, variable));
    }
  }
  return variance;
}

/** How a class's bases and members use a variable, whatever has been declared. */
export function varianceOfUse(cls: PyClass, variable: TypeVarType): Variance {
  let variance = Variance.Bivariant;
  for (const base of mroOf(cls).slice(1)) variance |= varianceIn(base, variable);
  const shape = typedDictShape(ownInstance(cls));
  if (shape !== null) {
    for (const item of [...shape.items.values(), ...(shape.extra === null ? [] : [shape.extra])]) {
      variance |= composeVariance(
        item.isReadOnly ? Variance.Covariant : Variance.Invariant,
        varianceIn(item.type, variable),
      );
    }
    return variance;
  }
  for (const name of ownMemberNames(cls)) {
    if (variance !== Variance.Invariant && !CONSTRUCTION_METHODS.has(name))
      variance |= varianceOfMember(cls, name, variable);
  }
  return variance;
}

const variances = new TableQuery(
  "classVariance",
  (cls: PyClass, index: number): Variance => {
    const variable = classTypeParameters(cls)[index];
    return variable === undefined ? Variance.Invariant : (declaredVariance(variable) ?? varianceOfUse(cls, variable));
  },
  { initial: () => Variance.Bivariant, widen: (before, after) => before | after },
);

export function classVariance(cls: PyClass, index: number): Variance {
  return variances.get(cls, index);
}
