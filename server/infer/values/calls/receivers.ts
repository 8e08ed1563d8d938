// Binding the first parameter of a method.

import { sameItems } from "../../../db/equality.js";
import { Attachment, Query } from "../../../db/query.js";
import { ParameterKind } from "../../../syntax/ast.js";
import { compact } from "../../../syntax/empty.js";
import { Contains, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { instancesOf, resolveAlias } from "../../../types/hierarchy.js";
import {
  type BoundMethodType,
  FunctionFlags,
  type FunctionType,
  gradualSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
} from "../../../types/kinds/callables.js";
import { literalFallback } from "../../../types/kinds/literals.js";
import { indexOfVariable, type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { isSolvable, solveAssignment } from "../../../types/solver/solver.js";
import { collectVariables, signaturesOf } from "../../../types/transform/map.js";
import { gradualValue, Substitution, substitute } from "../../../types/transform/substitute.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { isDunder } from "../members/own.js";

/** A signature as a call sees it. */
export interface Candidate {
  readonly signature: Signature;
  /** The first argument, where the signature still has a parameter for it because its annotation has to be checked. */
  readonly receiver: Type | null;
}

export function isSameCandidate(a: Candidate, b: Candidate): boolean {
  return a.signature === b.signature && a.receiver === b.receiver;
}

export function receiverParameter(signature: Signature): SignatureParameter | null {
  const first = signature.parameters[0];
  return first !== undefined && first.kind <= ParameterKind.PositionalOrKeyword ? first : null;
}

/** `T` of `self: T` or of `cls: type[T]`. */
export function receiverVariable(parameter: SignatureParameter): TypeVarType | null {
  const type = parameter.type.kind === TypeKind.Alias ? resolveAlias(parameter.type) : parameter.type;
  const inner = type.kind === TypeKind.SubclassOf ? type.instance : type;
  return inner.kind === TypeKind.TypeVar ? inner : null;
}

function selfVariablesOf(signature: Signature): readonly TypeVarType[] {
  const own = signature.typeParameters.filter((each) => each.variableKind === VariableKind.Self);
  const first = receiverParameter(signature);
  const written = first && receiverVariable(first);
  return written?.variableKind === VariableKind.Self && indexOfVariable(own, written) < 0 ? [...own, written] : own;
}

/** What binding does to a signature whatever the receiver, worked out once. */
interface Unbound {
  readonly rest: Signature;
  /** Empty unless `rest` mentions them. */
  readonly selves: readonly TypeVarType[];
  /** The first parameter accepts any instance of the class. */
  readonly isPlain: boolean;
}

const unbound = new Attachment((signature: Signature): Unbound => {
  const first = receiverParameter(signature);
  const selves = selfVariablesOf(signature);
  const parameters = first === null ? signature.parameters : signature.parameters.slice(1);
  const typeParameters = signature.typeParameters.filter((each) => each.variableKind !== VariableKind.Self);
  const rest = signatureWith(signature, { parameters, typeParameters: compact(typeParameters) });
  const self = first?.type.kind === TypeKind.SubclassOf ? first.type.instance : first?.type;
  const isSelf = self?.kind === TypeKind.TypeVar && self.variableKind === VariableKind.Self;
  return {
    rest,
    selves: (rest.contains & Contains.Self) === 0 ? NO_TYPES : selves.slice(),
    isPlain:
      first === null
        ? signature.tail === Tail.Gradual
        : !first.isAnnotated || isSelf || self?.kind === TypeKind.Dynamic,
  };
});

export function withSelf(signature: Signature, selves: readonly TypeVarType[], selfType: Type): Signature {
  return selves.length === 0
    ? signature
    : new Substitution(
        selves,
        selves.map(() => selfType),
      ).signature(signature);
}

/** What `Self` stands for. A method that returns it makes another value, so a literal gives only its class. */
function selfTypeOf(method: FunctionType, receiver: Type): Type {
  const flags = functionFlags(method.identity);
  if ((flags & (FunctionFlags.ClassMethod | FunctionFlags.StaticMethod)) !== 0) return instancesOf(receiver) ?? UNKNOWN;
  if (receiver.kind !== TypeKind.Literal) return receiver;
  // An enum's method without arguments has nothing to choose another member by. Flags and operators make new ones.
  const keepsMember =
    receiver.enumClass !== null && !isDunder(method.identity.name) && signaturesOf(method)[0].parameters.length === 1;
  return keepsMember ? receiver : literalFallback(receiver);
}

export function boundCandidates({ method, receiver }: BoundMethodType): readonly Candidate[] {
  const signatures = signaturesOf(method);
  if (signatures.length === 1) return [candidateOf(signatures[0], method, receiver)];
  const candidates: Candidate[] = [];
  for (const signature of signatures)
    if (unbound.get(signature).isPlain || mayReceive(signature, receiver))
      candidates.push(candidateOf(signature, method, receiver));
  return candidates.length > 0 ? candidates : signatures.map((signature) => ({ signature, receiver }));
}

function candidateOf(signature: Signature, method: FunctionType, receiver: Type): Candidate {
  const { rest, selves, isPlain } = unbound.get(signature);
  if (!isPlain)
    return { signature: withSelf(signature, selfVariablesOf(signature), selfTypeOf(method, receiver)), receiver };
  return {
    signature: selves.length === 0 ? rest : withSelf(rest, selves, selfTypeOf(method, receiver)),
    receiver: null,
  };
}

/** Whether the annotation of the first parameter leaves room for the receiver, whatever its variables turn out to be. */
function mayReceive(signature: Signature, receiver: Type): boolean {
  const first = receiverParameter(signature);
  if (first === null) return true;
  const { typeParameters } = signature;
  return isAssignable(
    receiver,
    substitute(
      first.type,
      typeParameters,
      typeParameters.map((each) => gradualValue(each)),
    ),
  );
}

/** Drops the first parameter and binds `Self` to `selfType`. */
export function bindSignature(signature: Signature, receiver: Type, selfType: Type): Signature {
  const { rest, selves, isPlain } = unbound.get(signature);
  const bound = withSelf(rest, selves, selfType);
  const first = receiverParameter(signature);
  if (isPlain || first === null || bound.typeParameters.length === 0) return bound;
  const mentioned = collectVariables(first.type).filter((each) => indexOfVariable(bound.typeParameters, each) >= 0);
  if (mentioned.length === 0) return bound;
  const values = solveAssignment(mentioned, receiver, first.type);
  const solved = mentioned.filter((_each, index) => values[index] !== null);
  return new Substitution(
    solved,
    values.filter((value) => value !== null),
  ).signature(bound);
}

const signaturesOfMethods = new Query(
  "boundSignatures",
  ({ method, receiver }: BoundMethodType): readonly Signature[] => {
    const all = signaturesOf(method);
    const isFor = (each: Signature) =>
      isSolvable(each.typeParameters, receiver, receiverParameter(each)?.type ?? UNKNOWN);
    const fitting = all.length === 1 ? all : all.filter((each) => unbound.get(each).isPlain || isFor(each));
    const selfType = selfTypeOf(method, receiver);
    return fitting.map((signature) => bindSignature(signature, receiver, selfType));
  },
  { initial: () => [gradualSignature(UNKNOWN)], equals: sameItems },
);

/** A bound method's signatures, without the first parameter and with `Self` bound. Empty if no overload takes the receiver. */
export function boundSignatures(method: BoundMethodType): readonly Signature[] {
  return signaturesOfMethods.get(method);
}
