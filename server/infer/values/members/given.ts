// Attributes that instances are given in ways that define no member: just after `__new__`, by computed names, or from
// outside. None of these has a type.

import { type Definition, DefinitionKind, type Place } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import { nearestName } from "../../../project/config/suggest.js";
import { Role } from "../../../project/vocabulary/words.js";
import { NodeKind } from "../../../syntax/ast.js";
import { filledName } from "../../../syntax/filling.js";
import { ownInstance } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { isLenient } from "../../machinery/evidence.js";
import { frameworkRules } from "../../machinery/framework-hooks.js";
import { slotsOf } from "../classes/layout.js";
import { AssignedOn, assigningMethods, receiverOfMethod } from "./implicit.js";
import { candidateMemberNames } from "./listing.js";

function holdsNewInstance({ definitions }: Place): boolean {
  return definitions.some((each) => {
    const value =
      each.kind === DefinitionKind.Assignment || each.kind === DefinitionKind.Annotated ? each.node.value : null;
    const callee = value?.kind === NodeKind.Call ? value.callee : null;
    return callee?.kind === NodeKind.Attribute && callee.attribute.name === "__new__";
  });
}

const namesSetOnCreation = new Query(
  "namesSetOnCreation",
  ({ identity }: PyClass): readonly string[] => {
    if (!isLenient(identity.file)) return [];
    return (scopeWithIdentity(identity)?.definitions ?? []).flatMap((method) => {
      if (method.kind !== DefinitionKind.Function) return [];
      const scope = receiverOfMethod(method.detail) === AssignedOn.Instance ? null : scopeWithIdentity(method.detail);
      return [...(scope?.symbols.values() ?? [])]
        .filter(holdsNewInstance)
        .flatMap(({ members }) =>
          [...(members ?? [])].flatMap(([name, place]) => (place.definitions.length > 0 ? name : [])),
        );
    });
  },
  { equals: sameItems },
);

function isSetOnCreation(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => namesSetOnCreation.get(each).includes(name));
}

/** Whether nothing in the class says which attributes it has, or of what type. */
function isUnannotated(cls: PyClass): boolean {
  if (cls.known === KnownClass.Object) return true;
  const scope = isLenient(cls.identity.file) && slotsOf(cls) === null ? scopeWithIdentity(cls.identity) : null;
  const annotates = (each: Definition) =>
    each.kind === DefinitionKind.Annotated ||
    (each.kind === DefinitionKind.Function &&
      (each.node.returns !== null || each.node.parameters.some(({ annotation }) => annotation !== null)));
  return scope !== null && !scope.definitions.some(annotates);
}

/** Whether it is likelier a mistake than a new attribute. */
function isNearMiss(cls: PyClass, name: string): boolean {
  return nearestName(name, candidateMemberNames(ownInstance(cls))) !== null;
}

const givenNames = new TableQuery(
  "isGivenAtRunTime",
  (cls: PyClass, name: string): boolean => {
    // A framework says exactly what its classes are given.
    if (frameworkRules(cls) !== null) return false;
    if (isSetOnCreation(cls, name)) return true;
    const classes = mroClasses(cls);
    const isOpen =
      classes.some((each) => isLenient(each.identity.file) && assigningMethods(each).has(filledName("__dict__"))) ||
      (cls.known !== KnownClass.Object &&
        classes.every(isUnannotated) &&
        cls.identity.file.program.vocabulary.has(Role.Stored, name));
    return isOpen && !isNearMiss(cls, name);
  },
  { initial: () => true },
);

export function isGivenAtRunTime(cls: PyClass, name: string): boolean {
  return givenNames.get(cls, name);
}
