// `zope.interface`, on which Twisted and Pyramid are built.
//
// This folder models interfaces: their methods have no `self`, and a class provides one by `@implementer`.

import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import type { ClassRules, Framework } from "../../infer/index.js";
import {
  classDefinitionOf,
  classOfObject,
  explicitBases,
  Inference,
  inferExpression,
  mroClasses,
} from "../../infer/index.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { derivesFrom, hasClassFlag } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { calleeIn, isDefinedIn } from "../library.js";

const PACKAGE = "zope.interface";

/** `Interface` is no class but an instance, which is why every interface has a base that is not known. */
function isInterface(cls: PyClass): boolean {
  const isRoot = (base: Type) =>
    base.kind === TypeKind.Instance && base.cls.name === "InterfaceClass" && isDefinedIn(base.cls.identity, PACKAGE);
  return hasClassFlag(cls, ClassFlags.DynamicBase) && mroClasses(cls).some((each) => explicitBases(each).some(isRoot));
}

/** What a class's own `@implementer` lists. Null stands for something that cannot be told. */
const implemented = new Query(
  "zopeImplemented",
  (cls: PyClass): readonly (PyClass | null)[] => {
    const definition = classDefinitionOf(cls);
    return (definition?.node.decorators ?? []).flatMap(({ value }) => {
      if (definition === null || value.kind !== NodeKind.Call) return [];
      const cx = Inference.silent(definition.scope);
      if (!calleeIn(inferExpression(cx, value.callee), PACKAGE)?.name.startsWith("implementer")) return [];
      return value.args.map((each) =>
        each.kind === NodeKind.Starred ? null : classOfObject(inferExpression(cx, each)),
      );
    });
  },
  { initial: () => [], equals: sameItems },
);

const INTERFACE: ClassRules = {
  instanceMember: (_, __, ordinary) => (ordinary?.type.kind === TypeKind.BoundMethod ? ordinary.type.method : null),
  isProvidedBy: (cls, wanted) =>
    mroClasses(cls).some((each) => implemented.get(each).some((given) => given === null || derivesFrom(given, wanted))),
};

export const ZOPE: Framework = {
  rulesFor: (cls) => (isInterface(cls) ? INTERFACE : null),
};
