// Calls such as `field(default=0)`, which describe a field and are not its default.

import { DefinitionKind, type Scope } from "../../../../binder/model.js";
import { type Call, type Expression, NodeKind, ParameterKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../../types/base.js";
import {
  callableOf,
  makeSignature,
  type Signature,
  type SignatureParameter,
} from "../../../../types/kinds/callables.js";
import { classWithIdentity } from "../../../../types/kinds/classes.js";
import { boolValueOf, strValueOf } from "../../../../types/kinds/literals.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { solveAssignment } from "../../../../types/solver/solver.js";
import { gradualValue, substitute } from "../../../../types/transform/substitute.js";
import { declaredBy } from "../../../declared/annotations/declarations.js";
import { parameterDefault } from "../../../declared/functions/signature.js";
import { Inference } from "../../../machinery/context.js";
import { DataclassFlags } from "../../../machinery/dataclass-model.js";
import { ask } from "../../../machinery/questions.js";
import { argumentsOf } from "../../calls/arguments.js";
import { callWithArguments } from "../../calls/call.js";
import { asCallable } from "../../calls/callables.js";
import { assignedExpression } from "../class-body.js";
import { callAndReport, hasUnpackedArguments, keywordValue } from "../factories.js";
import { isPositionalParameter, positionalOnly, signaturesOfCallable } from "../synthesis.js";
import { type DataclassOptions, dataclassOptions } from "./options.js";

export interface FieldSpecification {
  readonly isInInit: boolean;
  readonly isKeywordOnly: boolean | null;
  readonly alias: string | null;
  readonly hasDefault: boolean;
  readonly defaultValue: Expression | null;
  readonly converter: Type | null;
}

function isSpecifier(callee: Type, { specifiers }: DataclassOptions): boolean {
  return specifiers.some((each) =>
    each.kind === TypeKind.Function && callee.kind === TypeKind.Function
      ? each.identity === callee.identity
      : each === callee,
  );
}

function defaultOfParameter(signature: Signature, name: string): Type | null {
  const parameter = signature.parameters.find((each) => each.name === name);
  if (!parameter?.hasDefault) return null;
  // A stub may hide the default behind `...`, and still fix it by a literal type.
  return parameter.type.kind === TypeKind.Literal ? parameter.type : parameterDefault(parameter);
}

/** The arguments of one call of a specifier, as given or as its signature implies them. */
class SpecifierCall {
  private readonly cx: Inference;
  private readonly signatures: readonly Signature[];

  constructor(
    scope: Scope,
    private readonly node: Call,
    private readonly callee: Type,
  ) {
    this.cx = Inference.silent(scope);
    this.signatures = signaturesOfCallable(callee);
  }

  given(name: string): Expression | null {
    const byKeyword = keywordValue(this.node, name);
    if (byKeyword !== null || this.node.args.length === 0) return byKeyword;
    for (const { parameters } of this.signatures) {
      const index = parameters.findIndex((each) => each.name === name && isPositionalParameter(each));
      if (index >= 0) return this.node.args.at(index) ?? null;
    }
    return null;
  }

  /** The overload is chosen only if the answer depends on it. */
  read<V>(name: string, interpret: (type: Type) => V | null): V | null {
    const given = this.given(name);
    if (given !== null) return interpret(ask.inferExpression(this.cx, given));
    const implied = (signature: Signature) => interpret(defaultOfParameter(signature, name) ?? UNKNOWN);
    const answers = this.signatures.map(implied);
    if (answers.every((each) => each === answers[0])) return answers.at(0) ?? null;
    const chosen = callWithArguments(this.cx, this.callee, argumentsOf(this.node)).chosen.at(0);
    return chosen === undefined ? null : implied(chosen);
  }
}

function asConverter(type: Type): Type | null {
  return type.kind === TypeKind.Dynamic || asCallable(type) === null ? null : type;
}

/** Null if the value is an ordinary default. */
export function specificationOf(
  scope: Scope,
  value: Expression | null,
  options: DataclassOptions,
): FieldSpecification | null {
  if (value?.kind !== NodeKind.Call || options.specifiers.length === 0) return null;
  const callee = ask.inferExpression(Inference.silent(scope), value.callee);
  if (!isSpecifier(callee, options)) return null;
  const call = new SpecifierCall(scope, value, callee);
  const isStandard = (options.flags & DataclassFlags.Standard) !== 0;
  const defaultValue = call.given("default");
  const hasFactory = call.given("default_factory") !== null || call.given("factory") !== null;
  const knowsKeywordOnly = !isStandard || scope.unit.file.program.pythonVersion >= 10;
  return {
    isInInit: call.read("init", boolValueOf) ?? true,
    isKeywordOnly: knowsKeywordOnly ? call.read("kw_only", boolValueOf) : null,
    alias: isStandard ? null : call.read("alias", strValueOf),
    hasDefault: defaultValue !== null || hasFactory || hasUnpackedArguments(value),
    defaultValue,
    converter: isStandard ? null : call.read("converter", asConverter),
  };
}

function eraseOwnVariables(type: Type, { typeParameters }: Signature): Type {
  return substitute(
    type,
    typeParameters,
    typeParameters.map((variable) => gradualValue(variable)),
  );
}

/** The overloads that can be called with one positional argument. */
function conversions(converter: Type): readonly Signature[] {
  return signaturesOfCallable(converter).filter(({ parameters: [first, ...rest] }) => {
    const takesOne = first !== undefined && (isPositionalParameter(first) || first.kind === ParameterKind.Variadic);
    const isOptional = ({ kind, hasDefault }: SignatureParameter) =>
      hasDefault || kind === ParameterKind.Variadic || kind === ParameterKind.KeywordVariadic;
    return takesOne && rest.every(isOptional);
  });
}

/** What a converter takes, given the type of the field that it has to produce. */
export function converterInput(converter: Type, declared: Type): Type {
  const inputs = conversions(converter).map((signature) => {
    const { typeParameters, parameters, returns } = signature;
    if (typeParameters.length === 0) return parameters[0].type;
    const solved = solveAssignment(typeParameters, returns, declared);
    const values = typeParameters.map((variable, index) => solved[index] ?? gradualValue(variable));
    return substitute(parameters[0].type, typeParameters, values);
  });
  return inputs.length === 0 ? UNKNOWN : unionOf(inputs);
}

/** A library's specifier may return anything, so only what its converter makes is held against the annotation. */
export function inferFieldSpecifierCall(cx: Inference, node: Call, callee: Type): Type | null {
  if (assignedExpression(cx.definition ?? undefined) !== node) return null;
  const options = dataclassOptions(classWithIdentity(cx.scope.identity));
  if (options === null || options.flags & DataclassFlags.Standard || !isSpecifier(callee, options)) return null;
  const call = new SpecifierCall(cx.scope, node, callee);
  const converter = call.read("converter", asConverter);
  const overloads = converter === null ? [] : conversions(converter);
  if (converter === null || overloads.length === 0) {
    callAndReport(cx, node, callee, null);
    return UNKNOWN;
  }
  const declared = (cx.definition?.kind === DefinitionKind.Annotated && declaredBy(cx.definition).type) || UNKNOWN;
  const outputs = overloads.map((each) => eraseOwnVariables(each.returns, each));
  // A generic class's overloads make different specializations, of which the field needs only its own.
  const fitting =
    converter.kind === TypeKind.ClassLiteral ? outputs.filter((each) => isAssignable(each, declared)) : [];
  const output = unionOf(fitting.length > 0 ? fitting : outputs);
  // A default may suit any of the overloads, so the specifier sees them as one signature.
  const merged = callableOf([makeSignature([positionalOnly("value", converterInput(converter, declared))], output)]);
  const given = overloads.length > 1 ? call.given("converter") : null;
  if (given !== null) ask.inferExpression(cx, given);
  const args = argumentsOf(node).map((each) => (each.node === given ? { ...each, type: merged } : each));
  callAndReport(cx, node, callee, null, args);
  return output;
}
