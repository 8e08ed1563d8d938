// Matching the arguments of a subscript to the variables of a generic class or alias.

import { locateIdentity } from "../../../../binder/units.js";
import { Origin } from "../../../../project/model.js";
import { type Expression, NodeKind, ParameterKind, type Span, type Subscript } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { ANY, DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { CallableKind, makeParameter, makeSignature } from "../../../../types/kinds/callables.js";
import { tupleOf } from "../../../../types/kinds/classes.js";
import { type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import { objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import { gradualValue, withDefaults } from "../../../../types/transform/substitute.js";
import type { Inference } from "../../../machinery/context.js";
import { isLenient } from "../../../machinery/evidence.js";
import { Allowed, reportInvalidForm } from "../type-expression.js";
import { unpackedIn } from "../values.js";
import { boundsOf, hasWrittenDefault } from "../variables/limits.js";
import { indexNodes } from "./read.js";
import {
  addElements,
  type Element,
  gradualParameters,
  isParamSpec,
  parametersOf,
  parametersValue,
  readParameterList,
  readParametersOrType,
  tupleOfElements,
} from "./sequences.js";

/** An argument whose variable is not known yet. */
export function readLooseArgument(cx: Inference, node: Expression): Type {
  const written = readParametersOrType(cx, node, Allowed.Unpack);
  const unpacked = unpackedIn(written);
  return unpacked !== null && isTypeVarTuple(unpacked) ? tupleOf(NO_TYPES, unpacked) : (unpacked ?? written);
}

function isParametersValue(type: Type): boolean {
  return type.kind === TypeKind.Callable && type.callableKind === CallableKind.Parameters;
}

/** The argument, or `Unknown` if the variable's bound or constraints rule it out. */
function withinBounds(cx: Inference, node: Span, variable: TypeVarType, type: Type): Type {
  if (
    type.kind === TypeKind.Dynamic ||
    cx.file.origin === Origin.StandardLibrary ||
    cx.file.origin === Origin.SitePackages
  )
    return type;
  const { bound, constraints } = boundsOf(variable);
  const limit = bound ?? (constraints.length === 0 ? null : unionOf(constraints));
  if (limit === null || isAssignable(type, limit)) return type;
  const what = bound === null ? "constraints" : "bound";
  cx.report(
    "invalid-type-arguments",
    node,
    () => `${quoted(type, limit)} does not fit the ${what} ${quoted(limit, type)} of \`${variable.name}\``,
  ).related(() => locateIdentity(variable.declaration), "The type variable");
  return UNKNOWN;
}

function valueFor(cx: Inference, variable: TypeVarType, { node, type, isVariadic }: Element): Type {
  if (variable.variableKind === VariableKind.ParamSpec) {
    if (type.kind === TypeKind.Dynamic) return gradualParameters(type);
    if (isParametersValue(type) || isParamSpec(type)) return type;
    cx.report(
      "invalid-type-arguments",
      node,
      `The \`ParamSpec\` \`${variable.name}\` takes a list of types, a \`ParamSpec\`, \`Concatenate[...]\` or \`...\``,
    );
    return gradualValue(variable);
  }
  if (isVariadic && isTypeVarTuple(type))
    return reportInvalidForm(cx, node, `\`${variable.name}\` takes one type, not any number of them`);
  return withinBounds(cx, node, variable, plainType(cx, node, type));
}

function plainType(cx: Inference, node: Span, type: Type): Type {
  if (isParametersValue(type)) return reportInvalidForm(cx, node, "A type is expected here, not a list of parameters");
  if (!isParamSpec(type)) return type;
  cx.report("invalid-type-arguments", node, "A type is expected here, not a `ParamSpec`");
  return UNKNOWN;
}

/** Where a `ParamSpec` is the only variable, the brackets around its list may be left out. */
function readSoleParameters(cx: Inference, { index }: Subscript): Type {
  if (index.kind === NodeKind.Missing) return gradualParameters(UNKNOWN);
  if (index.kind === NodeKind.Tuple) {
    if (index.elements.length > 0) return readParameterList(cx, index.elements);
    cx.report("invalid-type-arguments", index, "For no parameters, write `[]`");
    return gradualParameters(UNKNOWN);
  }
  const type = readParametersOrType(cx, index);
  if (isParametersValue(type) || isParamSpec(type)) return type;
  if (type === UNKNOWN || type === DIVERGENT) return gradualParameters(UNKNOWN);
  // Those who write `Any` here mean any parameters, and not one of any type.
  if (type === ANY && isLenient(cx.file)) return gradualParameters(ANY);
  return parametersValue(makeSignature([makeParameter(ParameterKind.PositionalOnly, null, type)], UNKNOWN));
}

/** A tuple of unknown length gives as many elements as the variables beside the variadic one need. */
function takeElement(elements: Element[], fromEnd: boolean): Element | undefined {
  const element = elements.at(fromEnd ? -1 : 0);
  if (element?.isVariadic) return element;
  return fromEnd ? elements.pop() : elements.shift();
}

/** One value for each variable, null where none is given. The elements that are left over stay in the list. */
function shareArguments(cx: Inference, variables: readonly TypeVarType[], elements: Element[]): (Type | null)[] {
  const variadic = variables.findIndex(isTypeVarTuple);
  const values: (Type | null)[] = variables.map(() => null);
  const isEmpty = elements.length === 0;
  for (let index = 0; index < (variadic < 0 ? variables.length : variadic); index++) {
    const element = variadic < 0 ? elements.shift() : takeElement(elements, false);
    if (element === undefined) return values;
    values[index] =
      variadic < 0 && element.isVariadic
        ? reportInvalidForm(cx, element.node, `\`${variables[index].name}\` takes one type, not any number of them`)
        : valueFor(cx, variables[index], element);
  }
  if (variadic < 0) return values;
  for (let index = variables.length - 1; index > variadic; index--) {
    const variable = variables[index];
    const last = elements.at(-1)?.type;
    const isLeftOut = isParamSpec(variable) && hasWrittenDefault(variable) && last && parametersOf(last) === null;
    const element = isLeftOut ? undefined : takeElement(elements, true);
    if (element !== undefined) values[index] = valueFor(cx, variable, element);
  }
  if (elements.length === 0 && !isEmpty && hasWrittenDefault(variables[variadic])) return values;
  const rest = elements.splice(0).map((each) => ({ ...each, type: plainType(cx, each.node, each.type) }));
  values[variadic] = tupleOfElements(cx, rest);
  return values;
}

/** One value for each variable. After a mistake in their number, all are unknown. */
export function readTypeArguments(
  cx: Inference,
  node: Subscript,
  name: string,
  variables: readonly TypeVarType[],
): readonly Type[] {
  if (variables.length === 1 && isParamSpec(variables[0])) return [readSoleParameters(cx, node)];
  const elements: Element[] = [];
  for (const each of indexNodes(node)) {
    const isMisplacedList = each.kind === NodeKind.Tuple && variables.some(isParamSpec);
    addElements(elements, each, isMisplacedList ? objectType() : readParametersOrType(cx, each, Allowed.Unpack));
  }
  const count = elements.length;
  const values = shareArguments(cx, variables, elements);
  const missing = variables.find((variable, index) => values[index] === null && !hasWrittenDefault(variable));
  if (missing === undefined && elements.length === 0) return withDefaults(variables, values);
  const problem =
    missing === undefined
      ? `\`${name}\` takes at most ${variables.length} type ${variables.length === 1 ? "argument" : "arguments"}, and is given ${count}`
      : `\`${name}\` is given no type argument for \`${missing.name}\``;
  cx.report("invalid-type-arguments", elements[0]?.node ?? node, problem);
  return variables.map((variable) => gradualValue(variable));
}
