// Types as plain data, so that evidence can pass between threads, each of which has types of its own.

import { type Identity, type IdentityKind, moduleIdentity } from "../../binder/identity.js";
import { currentProgram } from "../../project/current.js";
import { ANY, TypeKind } from "../../types/base.js";
import { subclassOf } from "../../types/hierarchy.js";
import { classWithIdentity, instanceOf, Materialization, newTypeInstance, tupleOf } from "../../types/kinds/classes.js";
import { LiteralKind, strLiteral } from "../../types/kinds/literals.js";
import { rawUnion } from "../../types/kinds/sets.js";
import { aliasType, typeVariable, type VariableKind, VariablePart } from "../../types/kinds/variables.js";
import type { Type } from "../../types/model.js";

interface PortableIdentity {
  readonly path: string;
  readonly steps: readonly (readonly [kind: IdentityKind, name: string, ordinal: number])[];
}

export type PortableType =
  | { readonly is: "any" }
  | { readonly is: "text"; readonly value: string }
  | { readonly is: "union"; readonly members: readonly PortableType[] }
  | { readonly is: "tuple"; readonly elements: readonly PortableType[] }
  | { readonly is: "class"; readonly of: PortableType }
  | {
      readonly is: "instance" | "alias" | "new";
      readonly name: PortableIdentity;
      readonly args: readonly PortableType[];
    }
  | {
      readonly is: "variable";
      readonly name: PortableIdentity;
      readonly kind: VariableKind;
      readonly owner: PortableIdentity;
    };

function packIdentity(identity: Identity): PortableIdentity {
  const steps: PortableIdentity["steps"][number][] = [];
  for (let each = identity; each.parent !== null; each = each.parent)
    steps.unshift([each.kind, each.name, each.ordinal]);
  return { path: identity.file.path, steps };
}

function unpackIdentity({ path, steps }: PortableIdentity): Identity {
  return steps.reduce((outer, step) => outer.child(...step), moduleIdentity(currentProgram().file(path)));
}

/** Null if any item gives null. */
export function mapEvery<A, B>(items: readonly A[], map: (item: A) => B | null): B[] | null {
  const mapped = items.map(map).filter((each) => each !== null);
  return mapped.length === items.length ? mapped : null;
}

/** Null for a type that no annotation of ours would spell. */
export function packType(type: Type): PortableType | null {
  switch (type.kind) {
    case TypeKind.Dynamic:
      return type === ANY ? { is: "any" } : null;
    case TypeKind.Literal:
      return type.literalKind === LiteralKind.Str ? { is: "text", value: type.value } : null;
    case TypeKind.Union: {
      const members = mapEvery(type.members, packType);
      return members && { is: "union", members };
    }
    case TypeKind.SubclassOf: {
      const of = packType(type.instance);
      return of && { is: "class", of };
    }
    case TypeKind.Instance: {
      const { tuple } = type;
      if (tuple?.variadic && tuple.prefix.length + tuple.suffix.length > 0) return null;
      const args = mapEvery(
        tuple === null ? type.args : tuple.variadic === null ? tuple.prefix : [tuple.variadic],
        packType,
      );
      if (tuple?.variadic === null) return args && { is: "tuple", elements: args };
      return args && { is: "instance", name: packIdentity(type.cls.identity), args };
    }
    case TypeKind.Alias: {
      const args = mapEvery(type.args, packType);
      return args && { is: "alias", name: packIdentity(type.identity), args };
    }
    case TypeKind.NewType:
      return { is: "new", name: packIdentity(type.identity), args: [] };
    case TypeKind.TypeVar:
      if (type.owner === null || type.part !== VariablePart.Whole) return null;
      return {
        is: "variable",
        name: packIdentity(type.declaration),
        kind: type.variableKind,
        owner: packIdentity(type.owner),
      };
    default:
      return null;
  }
}

export function unpackType(type: PortableType): Type {
  switch (type.is) {
    case "any":
      return ANY;
    case "text":
      return strLiteral(type.value, false);
    case "union":
      return rawUnion(type.members.map(unpackType));
    case "tuple":
      return tupleOf(type.elements.map(unpackType));
    case "class":
      return subclassOf(unpackType(type.of));
    case "instance":
      return instanceOf(classWithIdentity(unpackIdentity(type.name)), type.args.map(unpackType));
    case "alias":
      return aliasType(unpackIdentity(type.name), type.args.map(unpackType), Materialization.None);
    case "new":
      return newTypeInstance(unpackIdentity(type.name));
    case "variable":
      return typeVariable(unpackIdentity(type.name), type.kind, unpackIdentity(type.owner));
  }
}
