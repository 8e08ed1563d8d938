// The findings for arguments that do not fit a signature.
//
// This folder explains failed calls. It does its work only once a failure is reported.

import { IdentityKind } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import { definitionWithIdentity, locateIdentity } from "../../../../binder/units.js";
import { LISTED_PARAMETERS } from "../../../../limits.js";
import { nearestName } from "../../../../project/config/suggest.js";
import type { Span } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { upperBoundOf } from "../../../../types/hierarchy.js";
import { acceptsKeyword, type Signature, type SignatureParameter } from "../../../../types/kinds/callables.js";
import { classWithIdentity } from "../../../../types/kinds/classes.js";
import { indexOfVariable } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { explainNotAssignable } from "../../../../types/relations/relate.js";
import { semantics } from "../../../../types/semantics.js";
import { copiesOf } from "../../../../types/solver/solver.js";
import { collectVariables } from "../../../../types/transform/map.js";
import { gradualValue, substitute } from "../../../../types/transform/substitute.js";
import { declaredBy } from "../../../declared/annotations/declarations.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { locateParameter } from "../../../declared/functions/signature.js";
import type { Finding, RuleName } from "../../../machinery/findings.js";
import { frameworkRules } from "../../../machinery/framework-hooks.js";
import { adviceOnMismatch } from "../../expected/advice.js";
import type { Passed } from "../arguments.js";
import { withKeywordsSpread } from "../binding/binding.js";
import { type Mismatch, MismatchKind, matchArguments } from "../binding/matching.js";
import type { Complaint } from "../outcome.js";

const RULES: Readonly<Record<MismatchKind, RuleName>> = {
  [MismatchKind.Missing]: "missing-argument",
  [MismatchKind.TooMany]: "too-many-positional-arguments",
  [MismatchKind.UnknownKeyword]: "unknown-argument",
  [MismatchKind.AlreadyAssigned]: "parameter-already-assigned",
  [MismatchKind.PositionalOnlyByName]: "positional-only-parameter-as-kwarg",
  [MismatchKind.WrongType]: "invalid-argument-type",
};

/** A callee without a name of its own goes by what the source calls it, or else by its type. */
export function nameOfCallee(callee: Type, written: string | null): string {
  const fn = callee.kind === TypeKind.BoundMethod ? callee.method : callee;
  if (fn.kind !== TypeKind.Function) {
    const name = classOfObject(callee)?.name ?? written;
    return name === null ? quoted(callee) : `\`${name}\``;
  }
  const { parent, name } = fn.identity;
  return parent?.kind === IdentityKind.Class ? `\`${parent.name}.${name}\`` : `\`${name}\``;
}

function nameOfParameter(parameter: SignatureParameter, signature: Signature): string {
  if (parameter.name !== null) return `\`${parameter.name}\``;
  const index = signature.parameters.indexOf(parameter);
  return index < 0 ? `of type ${quoted(parameter.type)}` : `${index + 1}`;
}

function namesOfParameters(parameters: readonly SignatureParameter[], signature: Signature): string {
  const names = parameters.slice(0, LISTED_PARAMETERS).map((parameter) => nameOfParameter(parameter, signature));
  return names.join(", ") + (parameters.length > names.length ? ` and ${parameters.length - names.length} more` : "");
}

/** The annotation behind a parameter whose type is all that a framework converts to it. */
function declaredField({ origin }: SignatureParameter): Type | null {
  const owner =
    origin?.kind === IdentityKind.Variable && origin.parent?.kind === IdentityKind.Class ? origin.parent : null;
  const definition =
    origin && owner && frameworkRules(classWithIdentity(owner))?.convertsArguments
      ? definitionWithIdentity(origin)
      : null;
  return definition?.kind === DefinitionKind.Annotated ? declaredBy(definition).type : null;
}

/** `owner` is what the sentence calls the callee. */
export function describeMismatch(mismatch: Mismatch, owner: string, signature: Signature): string {
  const { argument, parameters, types } = mismatch;
  const names = namesOfParameters(parameters, signature);
  switch (mismatch.kind) {
    case MismatchKind.Missing:
      return `The call of ${owner} has no argument for the parameter${parameters.length > 1 ? "s" : ""} ${names}`;
    case MismatchKind.TooMany:
      return `The call of ${owner} has more positional arguments than it takes`;
    case MismatchKind.UnknownKeyword:
      return argument?.name
        ? `${owner} has no parameter named \`${argument.name}\``
        : `${owner} takes no \`**kwargs\` for the extra items`;
    case MismatchKind.AlreadyAssigned:
      return `The parameter ${names} of ${owner} gets more than one argument`;
    case MismatchKind.PositionalOnlyByName:
      return `The parameter ${names} of ${owner} cannot be passed by keyword`;
    case MismatchKind.WrongType:
      return `The parameter ${names} of ${owner} takes ${quoted(declaredField(parameters[0]) ?? types[1], types[0])}, but is given ${quoted(types[0], types[1])}`;
  }
}

function explainVariable(given: Type, wanted: Type): readonly string[] {
  if (wanted.kind !== TypeKind.TypeVar) return explainNotAssignable(given, wanted);
  const { bound, constraints } = semantics.boundsOf(wanted);
  if (bound !== null) return [`\`${wanted.name}\` has the upper bound ${quoted(bound)}`];
  return constraints.length === 0
    ? NO_TYPES
    : [`\`${wanted.name}\` must be one of ${constraints.map((each) => quoted(each)).join(", ")}`];
}

/** What an argument has to be, with the variables that the call has not settled left open. */
function demandOf({ types: [, wanted], parameters: [{ type }] }: Mismatch): Type {
  const open = copiesOf(
    collectVariables(type).filter((each) => each.copy !== 0),
    0,
  );
  if (wanted.kind === TypeKind.TypeVar && indexOfVariable(open, wanted) >= 0) return upperBoundOf(wanted);
  return substitute(
    wanted,
    open,
    open.map((each) => gradualValue(each)),
  );
}

/** The keyword that was most likely meant, among those that the call does not use already. */
function suggestKeyword(name: string, signature: Signature, args: readonly Passed[]): string | readonly string[] {
  const { parameters } = withKeywordsSpread(signature);
  const { pairs } = matchArguments(parameters, args);
  const free = parameters.filter((each) => acceptsKeyword(each) && !pairs.some((pair) => pair.parameter === each));
  const nearest = nearestName(
    name,
    free.flatMap((each) => each.name ?? []),
  );
  return nearest === null ? NO_TYPES : `Did you mean \`${nearest}\`?`;
}

/** What is underlined; null if no argument is to blame. */
export function blamedSpan({ kind, argument }: Mismatch): Span | null {
  return (kind === MismatchKind.UnknownKeyword ? argument?.keyword : null) ?? argument?.node ?? null;
}

/** Adds where the parameter is, which part of a type failed, and what to do. */
export function explainMismatch(
  finding: Finding,
  mismatch: Mismatch,
  signature: Signature,
  args: readonly Passed[],
): void {
  const { kind, argument, parameters, types } = mismatch;
  const { origin } = signature;
  if (parameters.length > 0) finding.related(() => locateParameter(parameters[0]), "The parameter");
  else if (origin !== null) finding.related(() => locateIdentity(origin), "Defined here");
  if (kind === MismatchKind.WrongType) {
    finding.wanted = types[1];
    finding.info(() => explainVariable(types[0], types[1])).help(() => adviceOnMismatch(types[0], demandOf(mismatch)));
  }
  const name = kind === MismatchKind.UnknownKeyword ? argument?.name : null;
  if (name) finding.help(() => suggestKeyword(name, signature, args));
}

export function complaintAbout(
  mismatch: Mismatch,
  callee: Type,
  signature: Signature,
  args: readonly Passed[],
): Complaint {
  return (cx, call, written = null) => {
    const message = () => describeMismatch(mismatch, nameOfCallee(callee, written), signature);
    const finding = cx.report(RULES[mismatch.kind], blamedSpan(mismatch) ?? call, message);
    if (mismatch.kind === MismatchKind.UnknownKeyword) finding.about(mismatch.argument?.node ?? call);
    explainMismatch(finding, mismatch, signature, args);
  };
}
