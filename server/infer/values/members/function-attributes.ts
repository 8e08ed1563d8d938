// The setting that lets functions carry any attribute.

import { TypeKind } from "../../../types/base.js";
import { membersOf } from "../../../types/kinds/sets.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { lookupMember, valueBoundOf } from "./lookup.js";

export function isSomeFunction(type: Type): boolean {
  if (type.kind === TypeKind.TypeVar) return membersOf(valueBoundOf(type)).every(isSomeFunction);
  if (type.kind === TypeKind.Intersection) return type.positive.some(isSomeFunction);
  return type.kind === TypeKind.Function || type.kind === TypeKind.Callable || type.kind === TypeKind.BoundMethod;
}

export function isFreeAttribute({ file }: Inference, receiver: Type, name: string): boolean {
  return file.settings().functionAttributes && isSomeFunction(receiver) && lookupMember(receiver, name) === null;
}
