// Pydantic 2: models are dataclasses by inheritance, whose configuration says more than a dataclass's options can.
//
// This folder models Pydantic's fields and coercions, as adjustments to a dataclass.

import {
  bindsInBody,
  type ClassRules,
  classHit,
  DataclassFlags,
  type Framework,
  lineageOf,
} from "../../infer/index.js";
import { UNKNOWN } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { isDefinedIn } from "../library.js";
import { isPydanticModel, modelConfig } from "./config.js";
import { checkDiscardedArguments, isFrozenModelField, modelParameters } from "./model.js";

function takesExtraAttributes(cls: PyClass, name: string): boolean {
  const { extra } = modelConfig(cls);
  return !name.startsWith("_") && (extra === "allow" || extra === null);
}

/** Pydantic generates no `__init__`, so one that a model writes also serves its subclasses. */
function inheritsInitializer(cls: PyClass): boolean {
  const isOwn = ({ identity }: PyClass) =>
    !isDefinedIn(identity, "pydantic") && !isDefinedIn(identity, "pydantic_settings");
  return lineageOf(cls).some(
    (base) => isOwn(base.cls) && isPydanticModel(base.cls) && bindsInBody(base.cls, "__init__"),
  );
}

const PYDANTIC_RULES: ClassRules = {
  dataclassFlags: (cls, stated) => (modelConfig(cls).isFrozen ? stated | DataclassFlags.UnsafeHash : stated),
  initializer: (cls) => (inheritsInitializer(cls) ? null : modelParameters(cls)),
  checkConstruction: (cx, node, cls) => checkDiscardedArguments(cx, node, cls),
  instanceMember: ({ cls }, name, ordinary) => (ordinary === null && takesExtraAttributes(cls, name) ? UNKNOWN : null),
  write(instance, name) {
    if (isFrozenModelField(instance.cls, name)) return { readOnlyBecause: "it is a frozen field" };
    return takesExtraAttributes(instance.cls, name) && classHit(instance, name) === null ? { accepts: UNKNOWN } : null;
  },
};

export const PYDANTIC: Framework = {
  rulesFor: (cls) => (isPydanticModel(cls) ? PYDANTIC_RULES : null),
};
