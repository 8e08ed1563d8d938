// Attributes that a class gives to an instance which it has just made with `__new__`, before any method has it as `self`.

import { DefinitionKind, type Place } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { NodeKind } from "../../../syntax/ast.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { isLenient } from "../../machinery/evidence.js";
import { AssignedOn, receiverOfMethod } from "./implicit.js";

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

export function isSetOnCreation(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => namesSetOnCreation.get(each).includes(name));
}
