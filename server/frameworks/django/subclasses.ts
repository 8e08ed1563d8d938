// Base views, forms and reports that use attributes which only their subclasses define.

import { definitionWithIdentity } from "../../binder/units.js";
import { sameItems } from "../../db/equality.js";
import { Query, TableQuery } from "../../db/query.js";
import { bodyNames, lookupMember, mroClasses, ownMemberNames } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../types/base.js";
import { derivesFrom, ownInstance, upperBoundOf } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { VariableKind } from "../../types/kinds/variables.js";
import type { Type } from "../../types/model.js";
import { lastName } from "../library.js";
import { moduleClasses, projectModules } from "./apps.js";
import { isInApp } from "./mixins.js";

const mentions = new TableQuery("mentionsName", (file: SourceFile, name: string) => file.text().includes(name));

/** Apps that can be overridden load their bases by name at run time, so the written name is all there is to go by. */
function namesAsBase(cls: PyClass, base: PyClass): boolean {
  const node = definitionWithIdentity(cls.identity)?.node;
  return node?.kind === NodeKind.ClassDef && node.bases.some((each) => lastName(each) === base.name);
}

const subclasses = new Query(
  "projectSubclasses",
  (base: PyClass): readonly PyClass[] => {
    const { file } = base.identity;
    return [...new Set([file, ...projectModules(file.program)])]
      .filter((each) => mentions.get(each, base.name))
      .flatMap(moduleClasses)
      .filter((cls) => cls !== base && (derivesFrom(cls, base) || namesAsBase(cls, base)));
  },
  { initial: () => NO_TYPES, equals: sameItems },
);

function supplies(cls: PyClass, base: PyClass, name: string): boolean {
  // Beside a base that is known, an unknown one may have anything.
  if (derivesFrom(cls, base)) return lookupMember(ownInstance(cls), name) !== null;
  return mroClasses(cls).some((each) => ownMemberNames(each).includes(name));
}

function someDescendant(base: PyClass, test: (cls: PyClass) => boolean): boolean {
  const descendants = new Set(subclasses.get(base));
  for (const cls of descendants) {
    if (test(cls)) return true;
    for (const further of subclasses.get(cls)) descendants.add(further);
  }
  return false;
}

/** Whether a class of an app has a subclass in the project whose body gives the attribute a value of its own. */
export function isSetBySubclass(base: PyClass, name: string): boolean {
  return isInApp(base) && someDescendant(base, (cls) => bodyNames(cls).has(name));
}

/** Whether the receiver is `self` in a class of an app, and a subclass in the project has the attribute. */
export function isLeftToSubclass(receiver: Type, name: string): boolean {
  if (receiver.kind !== TypeKind.TypeVar || receiver.variableKind !== VariableKind.Self) return false;
  const bound = upperBoundOf(receiver);
  if (bound.kind !== TypeKind.Instance || !isInApp(bound.cls)) return false;
  return someDescendant(bound.cls, (cls) => supplies(cls, bound.cls, name));
}
