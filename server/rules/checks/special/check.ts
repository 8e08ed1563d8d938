// The checks on dataclasses, enums, named tuples and TypedDicts.

import { identityOfCall } from "../../../binder/call-sites.js";
import type { ClassDefinition } from "../../../binder/model.js";
import {
  bodyScopeOf,
  checkFunctionalClass,
  classFlags,
  dataclassOptions,
  explicitBases,
  headerScopeOf,
  type Inference,
} from "../../../infer/index.js";
import { NodeKind } from "../../../syntax/ast.js";
import { ClassFlags, classLiteral, classWithIdentity } from "../../../types/kinds/classes.js";
import { checkDataclass, checkOrderedBases } from "./dataclasses.js";
import { checkEnumClass } from "./enums.js";
import { checkNamedTupleClass, checkNamedTupleOverrides } from "./named-tuples.js";
import { checkTypedDictClass } from "./typed-dicts.js";

/** The arguments of a factory call among the bases may name the class, so they wait until now. */
function checkFactoryBases(cx: Inference, definition: ClassDefinition): void {
  for (const base of definition.node.bases) {
    if (base.kind !== NodeKind.Call) continue;
    const cls = classWithIdentity(identityOfCall(headerScopeOf(definition), base));
    if (explicitBases(classWithIdentity(definition.detail)).includes(classLiteral(cls))) checkFunctionalClass(cx, cls);
  }
}

export function checkSpecialClass(cx: Inference, definition: ClassDefinition): void {
  const cls = classWithIdentity(definition.detail);
  const body = bodyScopeOf(cls);
  if (body === null) return;
  checkFactoryBases(cx, definition);
  const flags = classFlags(cls);
  if (flags & ClassFlags.TypedDict) checkTypedDictClass(cx, definition, cls);
  if (flags & ClassFlags.Enum) checkEnumClass(cx, definition, cls, body);
  if (flags & ClassFlags.NamedTuple) checkNamedTupleClass(cx, definition, body);
  else if (flags & ClassFlags.Tuple) checkNamedTupleOverrides(cx, cls, body);
  checkOrderedBases(cx, definition, cls);
  if (dataclassOptions(cls) !== null) checkDataclass(cx, definition, cls, body);
}
