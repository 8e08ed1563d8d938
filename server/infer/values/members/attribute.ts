// What reading, writing and deleting an attribute have in common.

import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { ownInstance } from "../../../types/hierarchy.js";
import { indexOfVariable } from "../../../types/kinds/variables.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { collectVariables } from "../../../types/transform/map.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import type { Inference } from "../../machinery/context.js";
import { isDescriptor } from "./descriptors.js";
import { classHit } from "./inherited.js";
import { instanceVariable } from "./own.js";

/** Gives the value's type under an expected type. It may be called more than once, with trials. */
export type ValueSource = (cx: Inference, expected: Type | null) => Type;

/** Whether the name is an instance variable whose type needs type arguments, which a class object does not keep. */
export function isGenericInstanceVariable(receiver: Type, name: string): boolean {
  const isExactClass = receiver.kind === TypeKind.ClassLiteral || receiver.kind === TypeKind.GenericAlias;
  const cls = isExactClass ? classOfObject(receiver) : null;
  if (cls === null || classTypeParameters(cls).length === 0) return false;
  const hit = classHit(ownInstance(cls), name);
  if (!hit?.owner || instanceVariable(hit.owner, name) === null) return false;
  const { type, qualifiers } = hit.lookup;
  if ((qualifiers & Qualifiers.ClassVar) !== 0 || isDescriptor(type)) return false;
  return collectVariables(type).some((variable) => indexOfVariable(classTypeParameters(cls), variable) >= 0);
}

export function genericVariableMessage(receiver: Type, name: string): string {
  return `\`${name}\` depends on the type arguments of an instance, so it cannot be used through ${quoted(receiver)}`;
}
