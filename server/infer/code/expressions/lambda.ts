// Lambdas, whose parameters take their types from the expected signature.

import type { Definition, LambdaParameterDefinition } from "../../../binder/model.js";
import { DETACHED, type Lambda, ParameterKind } from "../../../syntax/ast.js";
import { union2 } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import {
  CallableKind,
  callableOf,
  makeParameter,
  makeSignature,
  type Signature,
  type SignatureParameter,
  Tail,
} from "../../../types/kinds/callables.js";
import { homogeneousTuple } from "../../../types/kinds/classes.js";
import { isNone, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { inferStandalone, standaloneType } from "../../machinery/standalone.js";
import { expectedSignature, withoutUnspecified } from "../../values/expected/alternatives.js";
import { inferPart } from "../../values/expected/attempts.js";

/** What the expected signature passes to each of the lambda's parameters. */
function argumentsFrom(wanted: Signature, node: Lambda): (Type | null)[] {
  const positional = wanted.parameters.filter((each) => each.kind <= ParameterKind.PositionalOrKeyword);
  const rest =
    wanted.tail === Tail.Plain
      ? wanted.parameters.find((each) => each.kind === ParameterKind.Variadic && !each.isUnpacked)
      : undefined;
  return node.parameters.map(({ parameterKind, name }, index) => {
    let given: SignatureParameter | undefined;
    if (parameterKind <= ParameterKind.PositionalOrKeyword) given = positional[index] ?? rest;
    if (parameterKind === ParameterKind.PositionalOrKeyword || parameterKind === ParameterKind.KeywordOnly) {
      given ??= wanted.parameters.find((each) => each.kind === ParameterKind.KeywordOnly && each.name === name.name);
    }
    return given === undefined || given.type === UNSPECIFIED ? null : withoutUnspecified(given.type);
  });
}

export function inferLambda(cx: Inference, node: Lambda, expected: Type | null): Type {
  const wanted = expected && expectedSignature(expected);
  const given = wanted && argumentsFrom(wanted, node);
  const unit = cx.scope.unit;
  const scope = node.id === DETACHED ? null : unit.scopeOf(node);
  let lambdaArguments: Map<Definition, Type> | undefined;
  const parameters = node.parameters.map((parameter, index) => {
    const type = given?.[index] ?? null;
    const definition = scope === null || type === null ? null : unit.definitionAt(parameter.name);
    if (definition !== null && type !== null) {
      lambdaArguments ??= new Map(cx.lambdaArguments);
      lambdaArguments.set(definition, type);
    }
    const defaultType = parameter.defaultValue && inferStandalone(cx, parameter.defaultValue);
    cx.record(parameter.name, type ?? UNKNOWN);
    return makeParameter(parameter.parameterKind, parameter.name.name, type ?? UNKNOWN, {
      isAnnotated: type !== null,
      hasDefault: defaultType !== null,
      // Only a simple default is ever displayed, and any other could contain the lambda itself.
      defaultType:
        defaultType !== null && (defaultType.kind === TypeKind.Literal || isNone(defaultType)) ? defaultType : null,
    });
  });
  const returns =
    scope === null ? UNKNOWN : inferPart(cx.with({ scope, lambdaArguments }), node.body, wanted?.returns ?? null);
  return callableOf([makeSignature(parameters, returns)], CallableKind.FunctionLike);
}

/** A lambda's parameter where no context is known. */
export function inferLambdaParameter(definition: LambdaParameterDefinition): Type {
  const parameter = definition.node.parameters[definition.detail];
  if (parameter.parameterKind === ParameterKind.Variadic) return homogeneousTuple(UNKNOWN);
  if (parameter.parameterKind === ParameterKind.KeywordVariadic)
    return knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), UNKNOWN]);
  const outer = definition.scope.parent;
  return parameter.defaultValue === null || outer === null
    ? UNKNOWN
    : union2(UNKNOWN, standaloneType(outer, parameter.defaultValue));
}
