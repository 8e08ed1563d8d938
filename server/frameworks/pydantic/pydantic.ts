// Pydantic 2: models are dataclasses by inheritance, whose configuration says more than a dataclass's options can.
//
// This folder models Pydantic's fields and coercions, as adjustments to a dataclass.

import type { Scope } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import type { NamePlace, Namespace, TypeOf } from "../../infer/index.js";
import {
  bindsInBody,
  type ClassRules,
  classHit,
  DataclassFlags,
  dataclassFields,
  type Framework,
  fieldParameters,
  frameworkRules,
  Inference,
  inferExpression,
  lineageOf,
  memberDefinitions,
  signaturesOfCallable,
} from "../../infer/index.js";
import type { Call } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { unknownInstance } from "../../types/hierarchy.js";
import { CallableKind, callableOf, type SignatureParameter, signatureWith } from "../../types/kinds/callables.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { calleeIn, isDefinedIn, lastName } from "../library.js";
import { isPydanticModel, modelConfig } from "./config.js";
import { CREATED_RULES, createdBases, createdModel, isCreated } from "./created.js";
import { laxInput } from "./lax.js";
import { checkDiscardedArguments, checkTextForCollections, isFrozenModelField, modelParameters } from "./model.js";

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

export const PYDANTIC_RULES: ClassRules = {
  convertsArguments: true,
  dataclassFlags: (cls, stated) => (modelConfig(cls).isFrozen ? stated | DataclassFlags.UnsafeHash : stated),
  initializer: (cls) => (inheritsInitializer(cls) ? null : modelParameters(cls)),
  checkConstruction: (cx, node, cls) => checkDiscardedArguments(cx, node, cls),
  instanceMember: ({ cls }, name, ordinary) => (ordinary === null && takesExtraAttributes(cls, name) ? UNKNOWN : null),
  write(instance, name) {
    if (isFrozenModelField(instance.cls, name)) return { readOnlyBecause: "it is a frozen field" };
    return takesExtraAttributes(instance.cls, name) && classHit(instance, name) === null ? { accepts: UNKNOWN } : null;
  },
};

function withLaxParameters(parameters: readonly SignatureParameter[]): readonly SignatureParameter[] {
  return parameters.map((each) =>
    each.isAnnotated && !each.isUnpacked ? { ...each, type: laxInput(each.type) } : each,
  );
}

const DATACLASS_RULES: ClassRules = {
  convertsArguments: true,
  initializer: (cls) => withLaxParameters(fieldParameters(cls)),
};

function isPydanticDataclass({ identity }: PyClass): boolean {
  const definition = identity.file.isStub ? null : definitionWithIdentity(identity);
  if (definition?.kind !== DefinitionKind.Class) return false;
  return definition.node.decorators.some(({ value }) => {
    const callee = value.kind === NodeKind.Call ? value.callee : value;
    return (
      /dataclass$/.test(lastName(callee)) &&
      calleeIn(inferExpression(Inference.silent(definition.scope), callee), "pydantic") !== null
    );
  });
}

const VALIDATORS = ["field_validator", "model_validator", "validator", "root_validator"];

const ABOUT_FIELDS = new Set(["field_validator", "field_serializer", "validator"]);

/** The fields that a validator is for. With `check_fields=False` they may be a subclass's, so none is a mistake. */
function validatedFields(scope: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] | null {
  if (scope.kind !== ScopeKind.Class || !ABOUT_FIELDS.has(lastName(node.callee))) return null;
  if (calleeIn(typeOf(node.callee), "pydantic") === null) return null;
  const cls = classWithIdentity(scope.identity);
  const names: Namespace = {
    lacks: `\`${cls.name}\` has no field`,
    list: () => dataclassFields(cls).map(({ name }) => name),
    find: (name) => ({ definitions: () => memberDefinitions(unknownInstance(cls), name) }),
    isMistake: () => false,
  };
  return node.args
    .filter((each) => each.kind === NodeKind.Str)
    .map((each) => ({ node: each, names, rule: "unknown-field", separator: null }));
}

export const PYDANTIC: Framework = {
  namesIn: validatedFields,
  rulesFor(cls) {
    if (!isPydanticModel(cls)) return isPydanticDataclass(cls) ? DATACLASS_RULES : null;
    return lineageOf(cls).some((base) => isCreated(base.cls)) ? CREATED_RULES : PYDANTIC_RULES;
  },
  basesOf: createdBases,
  passesClass: (callee) => VALIDATORS.includes(calleeIn(callee, "pydantic")?.name ?? ""),
  decorated(callee, _decorator, fn) {
    if (calleeIn(callee, "pydantic")?.name !== "validate_call") return null;
    const signatures = signaturesOfCallable(fn).map((each) =>
      signatureWith(each, { parameters: withLaxParameters(each.parameters) }),
    );
    return signatures.length === 0 ? null : callableOf(signatures, CallableKind.FunctionLike);
  },
  callResult(cx, node, callee) {
    if (callee.kind === TypeKind.Function) return createdModel(cx, node, callee);
    if (
      callee.kind === TypeKind.ClassLiteral &&
      node.keywords.length > 0 &&
      frameworkRules(callee.cls) === PYDANTIC_RULES
    )
      checkTextForCollections(cx, node, callee.cls);
    return null;
  },
};
