// Which values cannot be hashed.

import { Query } from "../../../db/query.js";
import { MAX_EQUALITY_DEPTH } from "../../../limits.js";
import { TypeKind } from "../../../types/base.js";
import { hasClassFlag, resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { ownClassMember } from "../members/own.js";
import { overridesTupleMethod } from "../protocols/iteration.js";
import { bindsInBody } from "../special/class-body.js";
import { isCertainly, isPlainlyBuilt } from "./certainty.js";

const unhashableClasses = new Query(
  "isUnhashable",
  (cls: PyClass): boolean => {
    if (hasClassFlag(cls, ClassFlags.TypedDict)) return true;
    for (const base of mroClasses(cls)) {
      const written = ownClassMember(base, "__hash__");
      if (written !== null && !isNone(resolveAlias(written.type))) return false;
      // Python sets `__hash__` to `None` in a class that defines only `__eq__`. A stub may just have left it out.
      if (written !== null || (!base.identity.file.isStub && bindsInBody(base, "__eq__"))) return isPlainlyBuilt(cls);
    }
    return false;
  },
  { initial: () => false },
);

/** Whether the class has no `__hash__`. One that has may still fail on what it holds. */
export function isUnhashableClass(cls: PyClass): boolean {
  return unhashableClasses.get(cls);
}

export function isUnhashable(type: Type, depth = 0): boolean {
  if (type.kind === TypeKind.Literal || depth > MAX_EQUALITY_DEPTH) return false;
  return isCertainly(type, (instance) => {
    if (isUnhashableClass(instance.cls)) return true;
    const shape = overridesTupleMethod(instance, "__hash__") ? null : tupleShapeOf(instance);
    return shape !== null && [...shape.prefix, ...shape.suffix].some((element) => isUnhashable(element, depth + 1));
  });
}
