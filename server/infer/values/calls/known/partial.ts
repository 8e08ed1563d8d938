// `functools.partial`, with the signature that is left once some arguments are given.

import { type Call, ParameterKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { resolveAlias } from "../../../../types/hierarchy.js";
import {
  callableOf,
  gradualSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
} from "../../../../types/kinds/callables.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import { indexOfVariable } from "../../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { applySolution, copiesOf } from "../../../../types/solver/solver.js";
import { collectVariables } from "../../../../types/transform/map.js";
import { gradualValue, ownValue, Substitution, substitute } from "../../../../types/transform/substitute.js";
import type { Inference } from "../../../machinery/context.js";
import { ArgumentKind, type Passed, Presence } from "../arguments.js";
import { type Prepared, prepare } from "../binding/binding.js";
import { GenericCall } from "../binding/generic.js";
import { type Mismatch, MismatchKind, matchArguments, type Pair } from "../binding/matching.js";
import { isPacked } from "../binding/packed.js";
import { asCallable } from "../callables.js";
import { complaintAbout } from "../complaints/mismatches.js";
import { constructionOf } from "../constructors.js";
import type { Candidate } from "../receivers.js";

function remainingOf({ types: [remaining] }: KnownValue): readonly Signature[] {
  return remaining.kind === TypeKind.Callable ? remaining.signatures : [gradualSignature(UNKNOWN)];
}

/** `types` holds the remaining callable and the one that is wrapped. */
const PARTIAL: ValueBehaviour = {
  name: "partial",
  fallback(value) {
    const results = remainingOf(value).map(({ returns, typeParameters }) =>
      substitute(
        returns,
        typeParameters,
        typeParameters.map((each) => gradualValue(each)),
      ),
    );
    return knownInstance(KnownClass.Partial, [unionOf(results)]);
  },
  display: ({ types }) => ["partial[", types[0], "]"],
  signatures: remainingOf,
  member: ({ types }, name) => (name === "func" ? types[1] : name === "__call__" ? types[0] : null),
};

/** A parameter given by keyword keeps a default. Like those after it, it can then be passed only by keyword. */
function remainingParameters({ signature, matching }: Prepared): readonly SignatureParameter[] {
  const remaining: SignatureParameter[] = [];
  let isPastKeyword = false;
  for (const parameter of signature.parameters) {
    const given = matching.pairs.find((pair) => pair.parameter === parameter)?.argument;
    const isVariadic = parameter.kind === ParameterKind.Variadic || parameter.kind === ParameterKind.KeywordVariadic;
    if (isVariadic) {
      if (!isPastKeyword || parameter.kind === ParameterKind.KeywordVariadic) remaining.push(parameter);
    } else if (given === undefined) {
      remaining.push(isPastKeyword ? { ...parameter, kind: ParameterKind.KeywordOnly } : parameter);
    } else if (given.kind === ArgumentKind.Keyword) {
      isPastKeyword ||= parameter.kind === ParameterKind.PositionalOrKeyword;
      remaining.push({
        ...parameter,
        kind: ParameterKind.KeywordOnly,
        hasDefault: true,
        defaultType: given.finalType(),
      });
    }
  }
  return remaining;
}

interface Applied {
  readonly signature: Signature;
  readonly mismatches: readonly Mismatch[];
}

function applyPartially(written: Signature, args: readonly Passed[]): Applied {
  const prepared = prepare({ signature: written, receiver: null }, args);
  const { signature, matching } = prepared;
  const isRest = ({ parameter }: Pair) =>
    parameter.isUnpacked ||
    (signature.tail === Tail.ParamSpec && signature.parameters.indexOf(parameter) >= signature.parameters.length - 2);
  const call = new GenericCall(prepared, false);
  call.checkPairs(matching.pairs.filter((pair) => !isRest(pair)));
  const variables = signature.typeParameters;
  const remaining = signatureWith(signature, { parameters: remainingParameters(prepared), typeParameters: NO_TYPES });
  const solution = call.solution(callableOf([remaining]));
  const originals = copiesOf(variables, 0);
  const later = remaining.parameters.flatMap(({ type }) => collectVariables(type));
  const isOpen = (index: number) => solution.valueAt(index) === null && indexOfVariable(later, variables[index]) >= 0;
  const values = variables.map((variable, index) =>
    isOpen(index)
      ? ownValue(originals[index])
      : applySolution(ownValue(variable), call.bounds, solution, variables.length, UNKNOWN),
  );
  const solved = new Substitution(variables, values).signature(remaining);
  const open = originals.filter((_each, index) => isOpen(index));
  return {
    signature: signatureWith(solved, { typeParameters: [...solved.typeParameters, ...open] }),
    mismatches: [...matching.mismatches.filter(({ kind }) => kind !== MismatchKind.Missing), ...call.mismatches],
  };
}

function isUncertain({ kind, presence }: Passed): boolean {
  return (kind === ArgumentKind.Starred || kind === ArgumentKind.DoubleStarred) && presence === Presence.Certain;
}

/** A class whose `__new__` and `__init__` both restrict the arguments has no one signature to reduce. */
function hasTwoSignatures(wrapped: Type): boolean {
  const plan = wrapped.kind === TypeKind.ClassLiteral ? constructionOf(wrapped) : null;
  const isStrict = ({ signature }: Candidate) =>
    signature.parameters.every(({ kind }) => kind !== ParameterKind.Variadic);
  return plan?.initializer !== null && (plan?.creator?.candidates?.some(isStrict) ?? false);
}

function partialOf(cx: Inference, node: Call, wrapped: Type, args: readonly Passed[]): Type | null {
  const callable = wrapped.kind === TypeKind.Dynamic ? null : asCallable(wrapped);
  if (callable?.kind !== TypeKind.Callable || args.some(isUncertain) || hasTwoSignatures(wrapped)) return null;
  // How much of an unpacked `*args` is left depends on what its variable is solved to.
  if (callable.signatures.some(({ parameters }) => matchArguments(parameters, args).pairs.some(isPacked))) return null;
  const applied = callable.signatures.map((signature) => applyPartially(signature, args));
  const fitting = applied.filter(({ mismatches }) => mismatches.length === 0);
  const isShaped = ({ mismatches }: Applied) => mismatches.every(({ kind }) => kind === MismatchKind.WrongType);
  const fitsSome = (split: readonly Passed[]) =>
    callable.signatures.some((each) => applyPartially(each, split).mismatches.length === 0);
  const splitsArgument =
    fitting.length === 0 &&
    args.some((argument, at) =>
      membersOf(argument.finalType()).every((member) => fitsSome(args.with(at, argument.narrowedTo(member)))),
    );
  if (fitting.length === 0 && !(splitsArgument && applied.some(isShaped))) {
    const nearest = applied.find(isShaped) ?? applied[0];
    for (const mismatch of nearest.mismatches) complaintAbout(mismatch, wrapped, nearest.signature, args)(cx, node);
    if (applied.length > 1) return knownInstance(KnownClass.Partial, [UNKNOWN]);
  }

  if (args.some(({ presence }) => presence !== Presence.Certain)) return null;
  const kept = fitting.length > 0 ? fitting : applied.length === 1 ? applied : applied.filter(isShaped);
  return knownValue(PARTIAL, [callableOf(kept.map(({ signature }) => signature)), wrapped]);
}

/** Null where nothing better is known than the stub says. */
export function inferPartial(cx: Inference, node: Call, [first, ...rest]: readonly Passed[]): Type | null {
  if (first?.kind !== ArgumentKind.Positional) return null;
  const partials = membersOf(resolveAlias(first.finalType())).map((wrapped) => partialOf(cx, node, wrapped, rest));
  return partials.every((each) => each !== null) ? unionOf(partials) : null;
}
