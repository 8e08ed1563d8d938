// Sequences of types: tuples, unpacking, and the parameter lists of callable types.

import { type Expression, NodeKind, ParameterKind, type Subscript } from "../../../../syntax/ast.js";
import { ANY, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { hasClassFlag, resolveAlias, variadicElement } from "../../../../types/hierarchy.js";
import {
  CallableKind,
  type CallableType,
  callableOf,
  gradualSignature,
  makeParameter,
  makeSignature,
  paramSpecSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../../types/kinds/callables.js";
import { ClassFlags, homogeneousTuple, type Instance, tupleOf } from "../../../../types/kinds/classes.js";
import { knownValue } from "../../../../types/kinds/values.js";
import { type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import type { Inference } from "../../../machinery/context.js";
import { unknownCallable } from "../denotation.js";
import { unionAsWritten, withFreeVariables } from "../setting.js";
import { Allowed, inferTypeExpression, isDottedName, readType, reportInvalidForm } from "../type-expression.js";
import { UNPACKED, unpackedIn } from "../values.js";
import { indexNodes, skipArguments } from "./read.js";

/** `*inner` or `Unpack[inner]`, as an `UNPACKED` value. */
export function readUnpacked(cx: Inference, node: Expression, inner: Expression, allowed: Allowed): Type {
  if ((allowed & (Allowed.Unpack | Allowed.Keywords)) === 0) {
    readType(withFreeVariables(cx), inner, Allowed.BareVariadic);
    return reportInvalidForm(
      cx,
      node,
      "Unpacking is allowed only among type arguments, and for `*args` and `**kwargs`",
    );
  }
  const before = cx.findings.length;
  const type = readType(cx, inner, Allowed.BareVariadic);
  const resolved = resolveAlias(type);
  const isReported = cx.findings.slice(before).some((finding) => finding.rule === "invalid-type-form");
  if (allowed & Allowed.Keywords) {
    if (resolved.kind === TypeKind.Dynamic) return resolved;
    if (resolved.kind === TypeKind.Instance && hasClassFlag(resolved.cls, ClassFlags.TypedDict))
      return knownValue(UNPACKED, [resolved]);
    return reportInvalidForm(cx, node, () => `Only a TypedDict can be unpacked for \`**kwargs\`, not ${quoted(type)}`);
  }
  if (isTypeVarTuple(resolved) || (resolved.kind === TypeKind.Instance && resolved.tuple !== null))
    return knownValue(UNPACKED, [resolved]);
  if (resolved.kind !== TypeKind.Dynamic && !isReported)
    reportInvalidForm(cx, node, () => `Only a tuple or a \`TypeVarTuple\` can be unpacked, not ${quoted(type)}`);
  return knownValue(UNPACKED, [homogeneousTuple(UNKNOWN)]);
}

/** One type, or any number of one type, in a sequence. */
export interface Element {
  readonly node: Expression;
  readonly type: Type;
  readonly isVariadic: boolean;
}

/** Adds what a written type contributes to a sequence: an unpacked tuple gives its elements. */
export function addElements(elements: Element[], node: Expression, written: Type): void {
  const unpacked = unpackedIn(written);
  const shape = unpacked?.kind === TypeKind.Instance ? unpacked.tuple : null;
  if (shape === null) {
    elements.push({ node, type: unpacked ?? written, isVariadic: unpacked !== null });
    return;
  }
  for (const type of shape.prefix) elements.push({ node, type, isVariadic: false });
  if (shape.variadic !== null) elements.push({ node, type: shape.variadic, isVariadic: true });
  for (const type of shape.suffix) elements.push({ node, type, isVariadic: false });
}

function readElements(cx: Inference, nodes: readonly Expression[]): Element[] {
  const elements: Element[] = [];
  for (const node of nodes) addElements(elements, node, readType(cx, node, Allowed.Unpack));
  return elements;
}

export function tupleOfElements(cx: Inference, elements: readonly Element[]): Instance {
  const types = elements.map((element) => element.type);
  const first = elements.findIndex((element) => element.isVariadic);
  if (first < 0) return tupleOf(types);
  const last = elements.findLastIndex((element) => element.isVariadic);
  let variadic = types[first];
  if (last > first) {
    reportInvalidForm(cx, elements[last].node, "A sequence of types can have only one part of unknown length");
    variadic = unionAsWritten(cx, types.slice(first, last + 1).map(variadicElement));
  }
  return tupleOf(types.slice(0, first), variadic, types.slice(last + 1));
}

export function readTuple(cx: Inference, node: Subscript): Instance {
  const nodes = indexNodes(node);
  if (nodes.length !== 2 || nodes[1].kind !== NodeKind.Ellipsis || nodes[0].kind === NodeKind.Ellipsis)
    return tupleOfElements(cx, readElements(cx, nodes));
  const element = readType(cx, nodes[0], Allowed.Unpack);
  if (unpackedIn(element) === null) return homogeneousTuple(element);
  return homogeneousTuple(reportInvalidForm(cx, nodes[1], "`...` cannot follow an unpacked type"));
}

function nameless(type: Type): SignatureParameter {
  return makeParameter(ParameterKind.PositionalOnly, null, type);
}

export function parametersValue(signature: Signature): CallableType {
  return callableOf([signature], CallableKind.Parameters);
}

export function gradualParameters(argument: Type): CallableType {
  return parametersValue(gradualSignature(UNKNOWN, NO_TYPES, argument));
}

/** `[int, str]`. Everything from the first unpacked type on becomes one variadic parameter. */
export function readParameterList(cx: Inference, nodes: readonly Expression[]): CallableType {
  const written = nodes.map((node) => readType(cx, node, Allowed.Unpack));
  const at = written.findIndex((type) => unpackedIn(type) !== null);
  const parameters = (at < 0 ? written : written.slice(0, at)).map(nameless);
  if (at >= 0) {
    const rest: Element[] = [];
    for (let index = at; index < nodes.length; index++) addElements(rest, nodes[index], written[index]);
    const isBare = rest.length === 1 && isTypeVarTuple(rest[0].type);
    const type = isBare ? rest[0].type : tupleOfElements(cx, rest);
    parameters.push(makeParameter(ParameterKind.Variadic, null, type, { isUnpacked: true }));
  }
  return parametersValue(makeSignature(parameters, UNKNOWN));
}

export function isParamSpec(type: Type): type is TypeVarType {
  return type.kind === TypeKind.TypeVar && type.variableKind === VariableKind.ParamSpec;
}

/** The parameters that a `ParamSpec`, a parameters value or a dynamic type stands for; null for any other type. */
export function parametersOf(type: Type): Signature | null {
  if (type.kind === TypeKind.Callable) return type.callableKind === CallableKind.Parameters ? type.signatures[0] : null;
  if (type.kind === TypeKind.Dynamic) return gradualSignature(UNKNOWN, NO_TYPES, type);
  return isParamSpec(type) ? paramSpecSignature(type, UNKNOWN) : null;
}

export function readConcatenate(cx: Inference, node: Subscript): Type {
  const nodes = indexNodes(node);
  if (nodes.length < 2) {
    skipArguments(cx, node);
    reportInvalidForm(cx, node, "`Concatenate` takes at least one type, and then a `ParamSpec` or `...`");
    return gradualParameters(UNKNOWN);
  }
  const prefix = nodes.slice(0, -1).map((each) => nameless(inferTypeExpression(cx, each)));
  const last = nodes[nodes.length - 1];
  const tail =
    last.kind === NodeKind.Ellipsis
      ? ANY
      : readType(cx, last, last.kind === NodeKind.Subscript ? Allowed.Types : Allowed.Parameters);
  if (tail.kind === TypeKind.Dynamic)
    return tail === UNKNOWN ? gradualParameters(UNKNOWN) : parametersValue(gradualSignature(UNKNOWN, prefix));
  if (isParamSpec(tail)) return parametersValue(paramSpecSignature(tail, UNKNOWN, prefix));
  cx.report("invalid-type-arguments", last, "`Concatenate` has to end in a `ParamSpec` or `...`");
  return gradualParameters(UNKNOWN);
}

/** A list of types, `...`, a `ParamSpec`, `Concatenate[...]`, or else whatever type is written. */
export function readParametersOrType(cx: Inference, node: Expression, allowed = Allowed.Types): Type {
  if (node.kind === NodeKind.Ellipsis) return gradualParameters(ANY);
  if (node.kind === NodeKind.List) return readParameterList(cx, node.elements);
  return readType(cx, node, allowed | Allowed.Parameters);
}

function readCallableParameters(cx: Inference, node: Expression): Signature | null {
  if (node.kind === NodeKind.List && node.elements.length === 1 && node.elements[0].kind === NodeKind.Ellipsis) {
    cx.report("invalid-type-form", node, "`[...]` is not a list of types").help(
      "For any parameters, write `...` alone",
    );
    return gradualSignature(UNKNOWN);
  }
  const isReadable =
    isDottedName(node) || [NodeKind.Ellipsis, NodeKind.List, NodeKind.Subscript, NodeKind.Str].includes(node.kind);
  const parameters = isReadable ? parametersOf(readParametersOrType(cx, node)) : null;
  if (parameters === null)
    reportInvalidForm(cx, node, "`Callable` first takes a list of types, a `ParamSpec`, `Concatenate[...]` or `...`");
  return parameters;
}

export function readCallable(cx: Inference, node: Subscript): Type {
  const nodes = indexNodes(node);
  const parameters = nodes.length === 0 ? null : readCallableParameters(cx, nodes[0]);
  const [returns] = nodes.slice(1).map((each) => inferTypeExpression(cx, each));
  if (nodes.length !== 2) reportInvalidForm(cx, node, "`Callable` takes two arguments: the parameters and the result");
  return parameters === null || nodes.length !== 2
    ? unknownCallable()
    : callableOf([signatureWith(parameters, { returns })]);
}
