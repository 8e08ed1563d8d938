// The memory layout of instances: `__slots__`, instance dictionaries and disjoint bases.

import { DefinitionKind, type Scope } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { tupleShapeOf } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { strLiteral, strValueOf } from "../../../types/kinds/literals.js";
import { KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { bodyNames } from "../../declared/classes/body.js";
import { dynamicNamespace } from "../../declared/classes/dynamic.js";
import { classKindFlags } from "../../declared/classes/hierarchy.js";
import { ClassMarker, hasMarker } from "../../declared/classes/markers.js";
import { mroClasses, mroOf } from "../../declared/classes/mro.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { synthesizedMember } from "../special/hooks.js";

function allStrings(types: readonly Type[]): readonly string[] | null {
  const names = types.map(strValueOf);
  return names.every((name) => name !== null) ? names : null;
}

function namesInValue(type: Type): readonly string[] | null {
  const shape = tupleShapeOf(type);
  return shape === null ? allStrings([type]) : shape.variadic === null ? allStrings(shape.prefix) : null;
}

/** The elements of a display, whose own type forgets them unless it is a tuple. */
function elementsOf(node: Expression): readonly Expression[] | null {
  if (node.kind === NodeKind.Dict) return node.items.map((item) => item.key ?? item.value);
  const isDisplay = node.kind === NodeKind.Tuple || node.kind === NodeKind.List || node.kind === NodeKind.Set;
  return isDisplay && node.elements.every((each) => each.kind !== NodeKind.Starred) ? node.elements : null;
}

function writtenSlots(scope: Scope): readonly string[] | null {
  const { bindings, isDefinitelyBound } = ask.definitionsAtEnd(scope, "__slots__");
  if (bindings.length !== 1 || !isDefinitelyBound) return null;
  const [binding] = bindings;
  const isAssigned = binding.kind === DefinitionKind.Assignment || binding.kind === DefinitionKind.Annotated;
  const value = isAssigned ? binding.node.value : null;
  if (value === null) return null;
  const infer = (node: Expression) =>
    node.kind === NodeKind.Str ? strLiteral(node.value) : ask.inferExpression(Inference.silent(scope), node);
  const elements = elementsOf(value);
  return elements === null ? namesInValue(infer(value)) : allStrings(elements.map(infer));
}

function inferSlots(cls: PyClass): readonly string[] | null {
  const scope = bodyNames(cls).has("__slots__") ? scopeWithIdentity(cls.identity) : null;
  if (scope !== null) return writtenSlots(scope);
  if ((classKindFlags(cls) & ClassFlags.NamedTuple) !== 0) return NO_TYPES;
  const value = dynamicNamespace(cls)?.members.get("__slots__") ?? synthesizedMember(cls, "__slots__")?.type;
  return value === undefined ? null : namesInValue(value);
}

const slots = new Query("slots", inferSlots, {
  initial: () => null,
  equals: (before, after) => (before === null || after === null ? before === after : sameItems(before, after)),
});

/** The names in the class's own `__slots__`; null if it has none, or none that can be told. */
export function slotsOf(cls: PyClass): readonly string[] | null {
  return slots.get(cls);
}

/** Classes of the interpreter whose instances have no dictionary, though their stubs have no `__slots__` to say so. */
const WITHOUT_DICTIONARY = new Set([
  KnownClass.Object,
  KnownClass.Int,
  KnownClass.Bool,
  KnownClass.Float,
  KnownClass.Complex,
  KnownClass.Str,
  KnownClass.Bytes,
  KnownClass.Bytearray,
  KnownClass.Tuple,
  KnownClass.List,
  KnownClass.Set,
  KnownClass.FrozenSet,
  KnownClass.Dict,
  KnownClass.Deque,
  KnownClass.Property,
  KnownClass.GenericAlias,
]);

function addsDictionary(cls: PyClass): boolean {
  const names = slotsOf(cls);
  if (names !== null) return names.includes("__dict__");
  // The abstract collections all have empty slots at runtime.
  const isAbstractCollection = libraryName(cls.identity)?.startsWith("typing.") ?? false;
  return !isAbstractCollection && !WITHOUT_DICTIONARY.has(cls.known) && cls.known !== KnownClass.ABC;
}

const restricted = new Query(
  "hasOnlySlots",
  (cls: PyClass): boolean =>
    slotsOf(cls) !== null &&
    mroOf(cls).every((entry) =>
      entry.kind === TypeKind.Instance ? !addsDictionary(entry.cls) : entry.kind !== TypeKind.Dynamic,
    ),
  { initial: () => false },
);

/** Whether the class's `__slots__`, with its bases', are certain to leave instances without a dictionary. */
export function hasOnlySlots(cls: PyClass): boolean {
  return restricted.get(cls);
}

export function hasSlot(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => slotsOf(each)?.includes(name));
}

function isDisjointBase(cls: PyClass): boolean {
  if ((classKindFlags(cls) & (ClassFlags.Protocol | ClassFlags.TypedDict)) !== 0) return false;
  if (hasMarker(cls, ClassMarker.DisjointBase)) return cls.known !== KnownClass.Object;
  return slotsOf(cls)?.some((name) => name !== "__dict__" && name !== "__weakref__") ?? false;
}

const disjointBases = new Query("disjointBase", (cls: PyClass) => mroClasses(cls).find(isDisjointBase) ?? null, {
  initial: () => null,
});

/** The nearest class whose instance layout excludes unrelated ones: `@disjoint_base`, or non-empty `__slots__`. */
export function disjointBaseOf(cls: PyClass): PyClass | null {
  return disjointBases.get(cls);
}
