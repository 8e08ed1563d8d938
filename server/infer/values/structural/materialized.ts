// The members of `Top[P]` and `Bottom[P]`, where the protocol `P` has `Any` in its own members.

import { Query } from "../../../db/query.js";
import { TypeKind } from "../../../types/base.js";
import { hasClassFlag, specializeFor } from "../../../types/hierarchy.js";
import { callableOf } from "../../../types/kinds/callables.js";
import {
  ClassFlags,
  type Instance,
  instanceOf,
  Materialization,
  type PyClass,
  rawSubclassOf,
} from "../../../types/kinds/classes.js";
import { type Lookup, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isFullyStatic, protocolParts } from "../../../types/properties.js";
import { materialize, opposite } from "../../../types/transform/materialize.js";
import { boundSignatures } from "../calls/receivers.js";
import { lookupMember } from "../members/lookup.js";
import { protocolMembers } from "./protocol-members.js";

const gradualProtocols = new Query(
  "isGradualProtocol",
  (cls: PyClass): boolean => protocolParts(cls).some((part) => !isFullyStatic(part, true)),
  { initial: () => false, widen: (before, after) => before || after },
);

export function isGradualProtocol(cls: PyClass): boolean {
  return hasClassFlag(cls, ClassFlags.Protocol) && gradualProtocols.get(cls);
}

function memberNamed(instance: Instance, name: string) {
  if (instance.materialization === Materialization.None || !hasClassFlag(instance.cls, ClassFlags.Protocol))
    return undefined;
  return protocolMembers(instance.cls).find((member) => member.name === name);
}

export function materializedMember(receiver: Type, name: string): Lookup | null {
  const instance = receiver.kind === TypeKind.SubclassOf ? receiver.instance : receiver;
  if (instance.kind !== TypeKind.Instance || memberNamed(instance, name) === undefined) return null;
  if (!isGradualProtocol(instance.cls)) return null;
  const plain = instanceOf(instance.cls, instance.args);
  const lookup = lookupMember(instance === receiver ? plain : rawSubclassOf(plain), name);
  if (lookup === null) return null;
  const read = lookup.type.kind === TypeKind.BoundMethod ? callableOf(boundSignatures(lookup.type)) : lookup.type;
  const materialized = materialize(read, instance.materialization);
  return materialized === read && instance.args.length === 0 ? null : withType(lookup, materialized);
}

/** What can be assigned to the member; null where the ordinary rules apply. */
export function materializedInput(instance: Instance, name: string): Type | null {
  const member = memberNamed(instance, name);
  if (!member?.accepts || member.isClassVar) return null;
  return materialize(
    specializeFor(member.accepts, instanceOf(instance.cls, instance.args)),
    opposite(instance.materialization),
  );
}
