// The rules for defining overloaded functions.

import type { Identity } from "../../../binder/identity.js";
import { DefinitionKind, type FunctionDefinition, ScopeKind } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import {
  asCallable,
  bindingsAtEnd,
  decoratedAlone,
  functionDefinitionOf,
  functionFlags,
  Inference,
  isInTypeCheckingBlock,
  isStubBody,
  metaclassOf,
  overloadSignatures,
  overloadsOf,
  takesClass,
} from "../../../infer/index.js";
import { NodeKind, type Statement } from "../../../syntax/ast.js";
import { intersect } from "../../../types/algebra/intersection.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, resolveAlias, subclassOf, unknownInstance, upperBoundOf } from "../../../types/hierarchy.js";
import { callableOf, FunctionFlags, type Signature, signatureWith } from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { semantics } from "../../../types/semantics.js";
import { gradualValue, Substitution } from "../../../types/transform/substitute.js";
import { asPromised } from "../classes/signatures.js";

/** Whether nothing needs to implement the overloads. */
function mayLackImplementation(overloads: readonly FunctionDefinition[]): boolean {
  const { scope } = overloads[0];
  if (scope.unit.file.isStub || overloads.every(isInTypeCheckingBlock)) return true;
  if (scope.kind !== ScopeKind.Class) return false;
  const cls = classWithIdentity(scope.identity);
  if (hasClassFlag(cls, ClassFlags.Protocol)) return true;
  const isAbstract = overloads.every((each) => functionFlags(each.detail) & FunctionFlags.Abstract);
  return isAbstract && isAssignable(metaclassOf(cls), subclassOf(knownInstance(KnownClass.ABCMeta)));
}

function checkBindingDecorators(cx: Inference, all: readonly FunctionDefinition[]): void {
  const last = all[all.length - 1];
  for (const [flag, name] of [
    [FunctionFlags.StaticMethod, "staticmethod"],
    [FunctionFlags.ClassMethod, "classmethod"],
  ] as const) {
    const lacking = all.filter((each) => (functionFlags(each.detail) & flag) === 0);
    if (lacking.length === 0 || lacking.length === all.length) continue;
    const finding = cx.report(
      "inconsistent-overload-decorator",
      last.node.name,
      `Only some definitions of \`${last.detail.name}\` have \`@${name}\``,
    );
    for (const each of lacking) finding.related(() => ({ file: cx.file, span: each.node.name }), "This one lacks it");
  }
}

function checkWholeFunctionDecorators(
  cx: Inference,
  overloads: readonly FunctionDefinition[],
  hasImplementation: boolean,
): void {
  const home = hasImplementation ? "the implementation" : "the first overload";
  for (const overload of overloads.slice(hasImplementation ? 0 : 1)) {
    for (const [flag, name] of [
      [FunctionFlags.Final, "final"],
      [FunctionFlags.Override, "override"],
    ] as const)
      if (functionFlags(overload.detail) & flag)
        cx.report("misplaced-overload-decorator", overload.node.name, `\`@${name}\` belongs on ${home}`);
  }
}

/** Variables differ from one `def` to the next, `Self` too. `valueFor` gives what a plain one is replaced with. */
function withoutVariables(signature: Signature, valueFor: (variable: TypeVarType) => Type): Signature {
  const { typeParameters } = signature;
  const values = typeParameters.map((each) => {
    if (each.variableKind === VariableKind.Self) return unknownInstance(classWithIdentity(each.declaration));
    return each.variableKind === VariableKind.TypeVar ? valueFor(each) : gradualValue(each);
  });
  return new Substitution(typeParameters, values).signature(signature);
}

/** Whatever suits, within the bound. Solving for it would take a guess, and a wrong guess would be a false error. */
function anyValueOf(variable: TypeVarType): Type {
  return intersect(upperBoundOf(variable), UNKNOWN);
}

/** The parameters that callers of an overload may fill: its variables stay open, and each constraint is a case. */
function casesOf(overload: Signature): readonly Signature[] {
  const constraintsOf = (variable: TypeVarType) =>
    variable.variableKind === VariableKind.TypeVar ? semantics.boundsOf(variable).constraints : [];
  const length = Math.max(1, ...overload.typeParameters.map((each) => constraintsOf(each).length));
  return Array.from({ length }, (_, at) =>
    withoutVariables(overload, (variable) => constraintsOf(variable)[at] ?? constraintsOf(variable)[0] ?? variable),
  );
}

function isSameClass(wanted: Type, given: Type): boolean {
  const bare = (type: Type) =>
    mapUnion(type, (each) => (each.kind === TypeKind.Instance ? unknownInstance(each.cls) : each));
  return isAssignable(bare(wanted), bare(given));
}

/** A receiver without an annotation is whatever the overload says that it is. */
function withOpenReceiver(signature: Signature): Signature {
  const parameters = signature.parameters.map((each) => (each.isAnnotated ? each : { ...each, type: UNKNOWN }));
  return signatureWith(signature, { parameters });
}

function mismatchOf(overload: Signature, implementation: Signature): string | null {
  const [wanted, given] = [withoutVariables(overload, anyValueOf), withoutVariables(implementation, anyValueOf)];
  const parametersOnly = (signature: Signature) => callableOf([signatureWith(signature, { returns: UNKNOWN })]);
  if (!casesOf(overload).every((each) => isAssignable(parametersOnly(given), parametersOnly(each))))
    return "The implementation does not take all the arguments that this overload does";
  const isGuardAsBool =
    resolveAlias(wanted.returns).kind === TypeKind.Guard && resolveAlias(given.returns).kind === TypeKind.Guard;
  // One implementation can seldom spell what each of several generic overloads returns.
  const isGeneric = overload.typeParameters.some((each) => each.variableKind !== VariableKind.Self);
  return isGuardAsBool ||
    isAssignable(wanted.returns, given.returns) ||
    (isGeneric && isSameClass(wanted.returns, given.returns))
    ? null
    : "The implementation's return type does not allow for this overload's";
}

function checkImplementation(
  cx: Inference,
  overloads: readonly FunctionDefinition[],
  implementation: FunctionDefinition,
): void {
  const decorated = decoratedAlone(Inference.silent(cx.scope), implementation);
  const callable = asCallable(decorated);
  const { name } = implementation.node;
  if (callable === null) {
    cx.report(
      "inconsistent-overload-implementation",
      name,
      () => `The decorators turn the implementation into ${quoted(decorated)}, which cannot be called`,
    );
    return;
  }
  // A difference in how they bind has its own finding.
  if (overloads.some((each) => takesClass(each.detail) !== takesClass(implementation.detail))) return;
  const alternatives = membersOf(callable).filter((member) => member.kind === TypeKind.Callable);
  for (const overload of overloads) {
    const problems = overloadSignatures(overload.detail).flatMap((wanted) =>
      alternatives.flatMap(({ signatures }) => {
        const mismatches = signatures.map((given) =>
          mismatchOf(asPromised(wanted), asPromised(withOpenReceiver(given))),
        );
        return mismatches.includes(null) ? [] : (mismatches[0] ?? []);
      }),
    );
    if (problems.length > 0)
      cx.report("inconsistent-overload-implementation", overload.node.name, problems[0]).related(
        () => ({ file: cx.file, span: name }),
        "The implementation",
      );
  }
}

const uselessStatements = new Query("uselessOverloadBody", (overload: Identity): Statement | null => {
  const body = scopeWithIdentity(overload)?.node;
  if (body?.kind !== NodeKind.FunctionBody || isStubBody(body)) return null;
  return body.statements.find((statement) => !isStubBody({ ...body, statements: [statement] })) ?? null;
});

function continuesSeries(definition: FunctionDefinition): boolean {
  const all = definition.place?.definitions ?? [];
  return all
    .slice(all.indexOf(definition) + 1)
    .some(
      (each) => each.kind === DefinitionKind.Function && overloadsOf(each.detail).overloads.includes(definition.detail),
    );
}

/** Checks a series of overloads when it is given the `def` that ends it. */
export function checkOverloads(cx: Inference, definition: FunctionDefinition): void {
  const series = overloadsOf(definition.detail);
  if (series.overloads.length === 0) return;
  const { name } = definition.detail;
  if (series.implementation === null) {
    const useless = uselessStatements.get(definition.detail);
    if (useless !== null)
      cx.report("useless-overload-body", useless, `The body of an overload of \`${name}\` never runs`).help(
        "Replace it with `...`",
      );
    if (continuesSeries(definition)) return;
  }
  const overloads = series.overloads.flatMap((each) => functionDefinitionOf(each) ?? []);
  const first = overloads[0].node.name;
  if (overloads.length === 1) cx.report("single-overload", first, `\`${name}\` has only one overload`);
  if (series.implementation !== null) checkImplementation(cx, overloads, definition);
  else if (!mayLackImplementation(overloads) && bindingsAtEnd(definition.place).definitions.includes(definition))
    cx.report(
      "missing-overload-implementation",
      first,
      `The overloads of \`${name}\` have no implementation, so calling it fails`,
    ).help("Follow them with a `def` that has no `@overload`");
  checkBindingDecorators(cx, series.implementation === null ? overloads : [...overloads, definition]);
  checkWholeFunctionDecorators(cx, overloads, series.implementation !== null);
}
