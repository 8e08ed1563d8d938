// The decorators that only mark a class, and leave it in place.

import type { ClassDefinition } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { type Decorator, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { classDecoratorValue, classDefinitionOf } from "./header.js";

export enum ClassMarker {
  None = 0,
  Final = 1,
  RuntimeCheckable = 2,
  DisjointBase = 4,
  TotalOrdering = 8,
  TypeCheckOnly = 16,
}

const MARKERS = new Map([
  ["final", ClassMarker.Final],
  ["runtime_checkable", ClassMarker.RuntimeCheckable],
  ["runtime", ClassMarker.RuntimeCheckable],
  ["disjoint_base", ClassMarker.DisjointBase],
  ["total_ordering", ClassMarker.TotalOrdering],
  ["type_check_only", ClassMarker.TypeCheckOnly],
]);

function markerOfValue(value: Type): ClassMarker {
  if (value.kind === TypeKind.Union) {
    // A compatibility import gives the same marker from two modules.
    const [first, ...rest] = value.members.map(markerOfValue);
    return rest.every((marker) => marker === first) ? first : ClassMarker.None;
  }
  if (value.kind !== TypeKind.Function || libraryName(value.identity) === null) return ClassMarker.None;
  return MARKERS.get(value.identity.name) ?? ClassMarker.None;
}

/** Runs no call. In the standard library the name is enough, which keeps `builtins` from importing anything for it. */
export function markerOf(definition: ClassDefinition, decorator: Decorator): ClassMarker {
  const { value } = decorator;
  if (value.kind !== NodeKind.Name && value.kind !== NodeKind.Attribute) return ClassMarker.None;
  if (definition.detail.file.origin !== Origin.StandardLibrary)
    return markerOfValue(classDecoratorValue(definition, decorator));
  const name = value.kind === NodeKind.Name ? value.name : value.attribute.name;
  return MARKERS.get(name.replace(/^_/, "")) ?? ClassMarker.None;
}

const markers = new Query(
  "classMarkers",
  (cls: PyClass): ClassMarker => {
    const definition = classDefinitionOf(cls);
    let all = ClassMarker.None;
    if (definition !== null) for (const decorator of definition.node.decorators) all |= markerOf(definition, decorator);
    return all;
  },
  { initial: () => ClassMarker.None },
);

export function hasMarker(cls: PyClass, marker: ClassMarker): boolean {
  return (markers.get(cls) & marker) !== 0;
}
