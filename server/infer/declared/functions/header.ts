// Reading the parameters and the return annotation of a `def`.

import { IdentityKind } from "../../../binder/identity.js";
import { type FunctionDefinition, ScopeKind } from "../../../binder/model.js";
import { sameFields } from "../../../db/equality.js";
import { LAST_ROUND_OF_SIGNATURE } from "../../../limits.js";
import { NodeKind, type Parameter, ParameterKind } from "../../../syntax/ast.js";
import { compact } from "../../../syntax/empty.js";
import { unionOf } from "../../../types/algebra/union.js";
import { Contains, DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, upperBoundOf } from "../../../types/hierarchy.js";
import {
  FunctionFlags,
  gradualSignature,
  makeSignature,
  type Signature,
  type SignatureParameter,
  Tail,
} from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity, rawSubclassOf } from "../../../types/kinds/classes.js";
import { indexOfVariable, isSameVariable, type TypeVarType, VariablePart } from "../../../types/kinds/variables.js";
import { noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { explainNotAssignable, isAssignable } from "../../../types/relations/relate.js";
import { collectVariables } from "../../../types/transform/map.js";
import { gradualValue, substitute } from "../../../types/transform/substitute.js";
import { type Inference, wasExplainedSince } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { ask } from "../../machinery/questions.js";
import { Region } from "../../machinery/region.js";
import { defersAnnotations } from "../annotations/setting.js";
import { Allowed, inferTypeExpression, readType, reportInvalidForm } from "../annotations/type-expression.js";
import { unpackedIn } from "../annotations/values.js";
import { selfVariable } from "../annotations/variables/binding.js";
import { checkTypeParameters } from "../annotations/variables/checks.js";
import { writtenTypeParameters } from "../annotations/variables/objects.js";
import { isInTypeCheckingBlock } from "../type-checking-blocks.js";
import { decoratorValues, functionFlags, takesClass } from "./definition.js";

export interface Header {
  /** As written: its result is the annotation, and it is generic in all that the function binds. */
  readonly signature: Signature;
  readonly hasReturnAnnotation: boolean;
}

/** A name such as `__x`, which made a parameter positional-only before `/` could. */
export function hasPrivateName({ name: { name } }: Parameter): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** Whether the first parameter is given by binding the method. */
export function hasReceiver({ scope, node, detail }: FunctionDefinition): boolean {
  if (scope.kind !== ScopeKind.Class || !(node.parameters[0]?.parameterKind <= ParameterKind.PositionalOrKeyword))
    return false;
  return (
    detail.name === "__new__" ||
    node.decorators.length === 0 ||
    (functionFlags(detail) & FunctionFlags.StaticMethod) === 0
  );
}

/** How many leading parameters are positional-only by their names. */
export function privatePrefixLength(definition: FunctionDefinition): number {
  const { parameters } = definition.node;
  if (parameters[0]?.parameterKind !== ParameterKind.PositionalOrKeyword || !parameters.some(hasPrivateName)) return 0;
  const first = hasReceiver(definition) ? 1 : 0;
  let end = first;
  while (parameters[end]?.parameterKind === ParameterKind.PositionalOrKeyword && hasPrivateName(parameters[end])) end++;
  return end === first ? 0 : end;
}

function allowedFor(kind: ParameterKind): Allowed {
  if (kind === ParameterKind.Variadic) return Allowed.Unpack | Allowed.Parts;
  return kind === ParameterKind.KeywordVariadic ? Allowed.Keywords | Allowed.Parts : Allowed.Types;
}

function implicitReceiver({ scope, detail }: FunctionDefinition): Type {
  const self = selfVariable(classWithIdentity(scope.identity), detail);
  return takesClass(detail) ? rawSubclassOf(self) : self;
}

function readParameter(
  cx: Inference,
  definition: FunctionDefinition,
  index: number,
  kind: ParameterKind,
): SignatureParameter {
  const { name, annotation, defaultValue } = definition.node.parameters[index];
  let written: Type = UNKNOWN;
  if (annotation !== null) written = readType(cx, annotation, allowedFor(kind));
  else if (index === 0 && hasReceiver(definition)) written = implicitReceiver(definition);
  if (annotation !== null && defaultValue?.kind === NodeKind.None && cx.file.settings().implicitOptional)
    written = unionOf([written, noneType()]);
  const unpacked = unpackedIn(written);
  return {
    kind,
    name: name.name,
    type: unpacked ?? written,
    isAnnotated: annotation !== null,
    isUnpacked: unpacked !== null,
    hasDefault: defaultValue !== null,
    defaultType: null,
    origin: definition.detail,
  };
}

function partOf(parameter: SignatureParameter | undefined): TypeVarType | null {
  return parameter?.type.kind === TypeKind.TypeVar && parameter.type.part !== VariablePart.Whole
    ? parameter.type
    : null;
}

/** Whether the parameters end in a well-formed `*args: P.args, **kwargs: P.kwargs`. Reports any other use of those. */
function endsInParamSpec(
  cx: Inference,
  { node, detail }: FunctionDefinition,
  parameters: readonly SignatureParameter[],
  at: number,
): boolean {
  const last = parameters.length - 1;
  const [args, kwargs] = [at < 0 ? null : partOf(parameters[at]), at === last ? null : partOf(parameters[last])];
  const nodeOf = (index: number) => node.parameters[index].annotation ?? node.parameters[index];
  const isSwapped = args?.part === VariablePart.Kwargs || kwargs?.part === VariablePart.Args;
  if (args?.part === VariablePart.Kwargs) reportInvalidForm(cx, nodeOf(at), `\`*args\` takes \`${args.name}.args\``);
  if (kwargs?.part === VariablePart.Args)
    reportInvalidForm(cx, nodeOf(last), `\`**kwargs\` takes \`${kwargs.name}.kwargs\``);
  if (isSwapped) return false;
  const name = (args ?? kwargs)?.name;
  let problem: string | null = null;
  if (args === null || kwargs === null || !isSameVariable(args, kwargs))
    problem = `\`${name}.args\` and \`${name}.kwargs\` have to be used together`;
  else if (at !== last - 1) problem = `No parameter can come between \`${name}.args\` and \`${name}.kwargs\``;
  else if (args.owner === detail && args.declaration.kind === IdentityKind.Call) {
    const mentions = (type: Type) => indexOfVariable(collectVariables(type), args) >= 0;
    if (!parameters.slice(0, at).some(({ type }) => mentions(type)))
      cx.report(
        "unbound-type-variable",
        nodeOf(at),
        `No other parameter, and nothing around the function, is generic in \`${name}\``,
      );
  }
  if (problem !== null) cx.report("invalid-paramspec", nodeOf(args === null ? last : at), problem);
  return problem === null;
}

/** Replaces the parts of a `ParamSpec` that are used wrongly. */
function tailOf(cx: Inference, definition: FunctionDefinition, parameters: SignatureParameter[]): Tail {
  const at = parameters.findIndex((each) => each.kind === ParameterKind.Variadic);
  const last = parameters.length === 0 ? undefined : parameters[parameters.length - 1];
  if ((at >= 0 && partOf(parameters[at]) !== null) || partOf(last) !== null) {
    if (endsInParamSpec(cx, definition, parameters, at)) return Tail.ParamSpec;
    for (const [index, each] of parameters.entries())
      if (partOf(each) !== null) parameters[index] = { ...each, type: UNKNOWN };
    return Tail.Plain;
  }
  const isGradual =
    at >= 0 &&
    last?.kind === ParameterKind.KeywordVariadic &&
    last.type.kind === TypeKind.Dynamic &&
    parameters[at].type.kind === TypeKind.Dynamic;
  return isGradual ? Tail.Gradual : Tail.Plain;
}

function boundVariables(
  definition: FunctionDefinition,
  parameters: readonly SignatureParameter[],
  returns: Type,
): readonly TypeVarType[] {
  const mentioned: TypeVarType[] =
    definition.node.typeParameters.length === 0 ? [] : [...writtenTypeParameters(definition)];
  for (const { type } of parameters) if (type.contains & Contains.TypeVar) collectVariables(type, mentioned);
  collectVariables(returns, mentioned);
  return mentioned.length === 0 ? NO_TYPES : compact(mentioned.filter((each) => each.owner === definition.detail));
}

function readHeader(outer: Inference, definition: FunctionDefinition): Header {
  const { node, scope, detail } = definition;
  const cx = outer.with({
    scope: (node.typeParameters.length > 0 && scope.unit.typeParameterScopeOf(node)) || scope,
    isDeferred: defersAnnotations(definition),
    variableOwner: detail,
  });
  const isUnchecked = node.decorators.length > 0 && (functionFlags(detail) & FunctionFlags.NoTypeCheck) !== 0;
  const privateCount = privatePrefixLength(definition);
  const parameters = node.parameters.map(({ parameterKind }, index) => {
    const parameter = readParameter(
      cx,
      definition,
      index,
      index < privateCount ? ParameterKind.PositionalOnly : parameterKind,
    );
    return isUnchecked && parameter.isAnnotated
      ? { ...parameter, type: UNKNOWN, isAnnotated: false, isUnpacked: false }
      : parameter;
  });
  const tail = tailOf(cx, definition, parameters);
  const written = node.returns && inferTypeExpression(cx, node.returns);
  const returns = written === null || isUnchecked ? UNKNOWN : written;
  const typeParameters = boundVariables(definition, parameters, returns);
  return {
    signature: makeSignature(parameters, returns, { typeParameters, tail, origin: detail }),
    hasReturnAnnotation: written !== null && !isUnchecked,
  };
}

export const headers = new Region<FunctionDefinition, Header>("functionHeader", readHeader, {
  initial: () => ({ signature: gradualSignature(DIVERGENT), hasReturnAnnotation: true }),
  equals: sameFields,
  widen: (before, after, round) => (round > LAST_ROUND_OF_SIGNATURE ? before : after),
});

/** Whether `...` may stand for a default, because the function only declares a signature. */
function mayElideDefaults(definition: FunctionDefinition): boolean {
  const { scope, detail } = definition;
  if (scope.unit.file.isStub || functionFlags(detail) & (FunctionFlags.Overload | FunctionFlags.Abstract)) return true;
  return (
    isInTypeCheckingBlock(definition) ||
    (scope.kind === ScopeKind.Class && hasClassFlag(classWithIdentity(scope.identity), ClassFlags.Protocol))
  );
}

function checkDefault(
  cx: Inference,
  definition: FunctionDefinition,
  node: Parameter,
  parameter: SignatureParameter | undefined,
): void {
  const { defaultValue } = node;
  if (defaultValue === null) return;
  const declared = parameter?.isAnnotated ? parameter.type : null;
  const findings = cx.findings.length;
  const isElided = defaultValue.kind === NodeKind.Ellipsis && mayElideDefaults(definition);
  const type = ask.inferExpression(cx, defaultValue, isElided ? null : declared);
  if (declared === null || isElided || isAssignable(type, declared) || wasExplainedSince(cx, findings)) return;
  // A call that leaves the argument out solves the type variables with the default.
  const isSolved = (each: TypeVarType) => each.owner === definition.detail || definition.detail.name === "__init__";
  const variables = isLenient(cx.file) ? collectVariables(declared).filter(isSolved) : NO_TYPES;
  const limits = variables.map((each) => (declared === each ? upperBoundOf(each) : gradualValue(each)));
  if (variables.length > 0 && isAssignable(type, substitute(declared, variables, limits))) return;
  cx.report(
    "invalid-parameter-default",
    node,
    () =>
      `The default of \`${node.name.name}\` has the type ${quoted(type, declared)}, which does not fit ${quoted(declared, type)}`,
  ).info(() => explainNotAssignable(type, declared));
}

/** The lazy parts of the header: type parameters, annotations and defaults. */
export function checkFunctionHeader(cx: Inference, definition: FunctionDefinition): void {
  const { node } = definition;
  if (node.decorators.length > 0) decoratorValues.check(cx, definition);
  if (node.typeParameters.length > 0) checkTypeParameters(cx, definition);
  const { parameters } = headers.check(cx, definition).signature;
  node.parameters.forEach((parameter, index) => {
    checkDefault(cx, definition, parameter, parameters[index]);
  });
}
