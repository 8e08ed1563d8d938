// Writes signatures.

import { ParameterKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../base.js";
import { type Signature, type SignatureParameter, Tail, tailVariable } from "../kinds/callables.js";
import { homogeneousTuple } from "../kinds/classes.js";
import { LiteralKind } from "../kinds/literals.js";
import { indexOfVariable, type TypeVarType, VariableKind } from "../kinds/variables.js";
import { isNone } from "../known-classes.js";
import { semantics } from "../semantics.js";
import { collectVariables } from "../transform/map.js";
import type { Printer } from "./printer.js";

function printDefault(printer: Printer, parameter: SignatureParameter): void {
  printer.text(parameter.isAnnotated ? " = " : "=");
  const value = parameter.defaultType ?? semantics.parameterDefault(parameter);
  if (value?.kind === TypeKind.Literal && value.literalKind !== LiteralKind.LiteralString) printer.literalValue(value);
  else printer.text(value !== null && isNone(value) ? "None" : "...");
}

function printParameter(printer: Printer, parameter: SignatureParameter, written: string | null): void {
  const { kind, name, type } = parameter;
  const stars = kind === ParameterKind.Variadic ? "*" : kind === ParameterKind.KeywordVariadic ? "**" : "";
  if (name !== null) printer.text(stars + name);
  if (name === null || parameter.isAnnotated) {
    printer.text(`${name === null ? "" : ": "}${parameter.isUnpacked || name === null ? stars : ""}`);
    if (written !== null) printer.text(written);
    else printer.type(name === null && stars === "*" && !parameter.isUnpacked ? homogeneousTuple(type) : type);
  }
  if (parameter.hasDefault) printDefault(printer, parameter);
}

function printParameters(printer: Printer, signature: Signature, isOutermost: boolean): void {
  const { parameters, tail } = signature;
  const variable = tailVariable(signature);
  if (parameters.length === 2 && tail !== Tail.Plain) {
    printer.text(variable === null ? "(..." : "(**");
    if (variable !== null) printer.type(variable);
    printer.text(")");
    return;
  }
  const isBroken = isOutermost && printer.options.isMultiline && parameters.length > 1;
  const separator = isBroken ? ",\n    " : ", ";
  printer.text(isBroken ? "(\n    " : "(");
  const { brevity, parameters: matters } = printer.options;
  const chosen = isOutermost && matters !== undefined ? parameters.filter(matters) : parameters;
  const shown = brevity === undefined ? chosen : chosen.slice(0, brevity.items);
  for (const [index, parameter] of shown.entries()) {
    const before = shown[index - 1]?.kind;
    if (index > 0) printer.text(separator);
    if (
      parameter.kind === ParameterKind.KeywordOnly &&
      before !== ParameterKind.KeywordOnly &&
      before !== ParameterKind.Variadic
    )
      printer.text(`*${separator}`);
    if (isOutermost) printer.parameter = index;
    printParameter(printer, parameter, (isOutermost && printer.options.written?.(parameter)) || null);
    if (isOutermost) printer.parameter = -1;
    if (parameter.kind === ParameterKind.PositionalOnly && shown[index + 1]?.kind !== ParameterKind.PositionalOnly)
      printer.text(`${separator}/`);
  }
  if (shown.length < parameters.length) printer.text(shown.length === 0 ? "..." : ", ...");
  printer.text(isBroken ? "\n)" : ")");
}

/** `Self` is worth listing only where an annotation mentions it. */
function shownVariables({ typeParameters, parameters, returns }: Signature): readonly TypeVarType[] {
  const written = [...parameters.filter((each) => each.isAnnotated).map((each) => each.type), returns];
  return typeParameters.filter(
    (variable) =>
      variable.variableKind !== VariableKind.Self ||
      written.some((type) => indexOfVariable(collectVariables(type), variable) >= 0),
  );
}

export function printSignature(
  printer: Printer,
  signature: Signature,
  isOutermost: boolean,
  isParameterList = false,
): void {
  printer.isWritable = false;
  const isTop = signature.tail === Tail.Top;
  const variables = isParameterList ? NO_TYPES : shownVariables(signature);
  const outer = printer.ownVariables.length;
  printer.ownVariables.push(...signature.typeParameters);
  if (isTop) printer.text("Top[");
  if (variables.length > 0) {
    const stars = (variable: TypeVarType) =>
      variable.variableKind === VariableKind.ParamSpec
        ? "**"
        : variable.variableKind === VariableKind.TypeVarTuple
          ? "*"
          : "";
    printer.text(`[${variables.map((variable) => stars(variable) + variable.name).join(", ")}]`);
  }
  printParameters(printer, signature, printer.openSignatures++ === 0 && isOutermost);
  if (!isParameterList) {
    printer.text(" -> ");
    const { returns } = signature;
    const isNested =
      returns.kind === TypeKind.Callable && returns.signatures.length === 1 && returns.signatures[0].tail !== Tail.Top;
    printer.text(isNested ? "(" : "");
    const written = isOutermost ? printer.options.written?.(null) : null;
    if (written) printer.text(written);
    else printer.type(returns);
    printer.text(isNested ? ")" : "");
  }
  if (isTop) printer.text("]");
  printer.ownVariables.length = outer;
  printer.openSignatures--;
}

export function printOverloads(printer: Printer, signatures: readonly Signature[], isParameterList: boolean): void {
  if (signatures.length === 1) {
    printSignature(printer, signatures[0], printer.spans.length === 0, isParameterList);
    return;
  }
  printer.text("Overload[");
  printer.list(signatures, ", ", (signature) => printSignature(printer, signature, false, isParameterList));
  printer.text("]");
}
