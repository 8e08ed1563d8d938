// Calling a class: its metaclass's `__call__`, then `__new__`, then `__init__`, for as long as each makes an instance.

import { sameItemsBy } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { ANY, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import {
  asBase,
  defaultInstance,
  derivesFrom,
  hasClassFlag,
  instancesOf,
  ownInstance,
  resolveAlias,
  subclassOf,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { makeSignature, type Signature, signatureWith, Tail } from "../../../types/kinds/callables.js";
import {
  ClassFlags,
  type ClassLiteralType,
  classLiteral,
  type GenericAliasType,
  type Instance,
  instanceOf,
  type PyClass,
  type SubclassOfType,
} from "../../../types/kinds/classes.js";
import { indexOfVariable, isSameVariable, type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { gradualValue, ownValue, substitute } from "../../../types/transform/substitute.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { isLenient } from "../../machinery/evidence.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { applyDescriptor, isDescriptor } from "../members/descriptors.js";
import { classHit } from "../members/inherited.js";
import { valueBoundOf } from "../members/lookup.js";
import { bindSelf } from "../members/self.js";
import { isPlainPropertyClass } from "../members/wrappers.js";
import { customHook } from "../members/writes/write-plan.js";
import { ArgumentKind, type Passed, passedAs } from "./arguments.js";
import { invoke, invokeCandidates } from "./invoke.js";
import { refineConstruction } from "./known/results.js";
import { allOf, CallOutcome, CallStatus, type Complaint, succeeded } from "./outcome.js";
import {
  boundSignatures,
  type Candidate,
  isSameCandidate,
  receiverParameter,
  receiverVariable,
  withSelf,
} from "./receivers.js";

export type ClassObject = ClassLiteralType | GenericAliasType | SubclassOfType;

/** One method of the three. An ordinary function has candidates, which return what the call of the class does. */
export interface ConstructorStep {
  readonly method: Type;
  readonly candidates: readonly Candidate[] | null;
  readonly isDefinite: boolean;
}

export interface Construction {
  /** What is being made: with the class's own variables where the call has to solve them. */
  readonly made: Type;
  readonly instance: Instance;
  readonly metaclassCall: Type | null;
  readonly creator: ConstructorStep | null;
  readonly initializer: ConstructorStep | null;
}

interface Target {
  readonly callee: ClassObject;
  readonly made: Type;
  readonly instance: Instance;
  /** The class's type parameters, if it is called without arguments for them. */
  readonly open: readonly TypeVarType[];
}

/** What `self: Base[int]` says about the arguments of the class being made. */
function madeByAnnotation({ instance, open }: Target, annotation: Instance): Instance | null {
  if (annotation.cls === instance.cls) return annotation;
  const base = asBase(instance, annotation.cls);
  if (base === null) return null;
  return instanceOf(
    instance.cls,
    open.map((variable) => annotation.args[base.args.indexOf(variable)] ?? ownValue(variable)),
  );
}

function candidateFor(target: Target, written: Signature, isNew: boolean): Candidate {
  const { made, open, callee } = target;
  const first = receiverParameter(written);
  const variable = first && receiverVariable(first);
  const selves = written.typeParameters.filter(
    (each) => each.variableKind === VariableKind.Self || (variable !== null && isSameVariable(each, variable)),
  );
  const isImplicit = variable?.variableKind === VariableKind.Self && indexOfVariable(selves, variable) < 0;
  const signature = withSelf(written, isImplicit ? [...selves, variable] : selves, made);
  const annotation = first?.isAnnotated && variable === null ? resolveAlias(signature.parameters[0].type) : null;
  const described =
    open.length > 0 && !isNew && annotation?.kind === TypeKind.Instance ? madeByAnnotation(target, annotation) : null;
  const keepsReceiver =
    described === null && (first === null ? written.tail === Tail.Plain : annotation !== null && annotation !== made);
  const result = resolveAlias(signature.returns);
  // `__new__` is written for its own class, and makes whichever subclass it is given.
  const namesBase =
    result.kind === TypeKind.Instance &&
    result.cls !== target.instance.cls &&
    result.cls.identity === written.origin?.parent &&
    isLenient(result.cls.identity.file);
  const erased = substitute(
    made,
    open,
    open.map((each) => gradualValue(each)),
  );
  return {
    signature: signatureWith(signature, {
      parameters: keepsReceiver || first === null ? signature.parameters : signature.parameters.slice(1),
      returns: isNew && signature.returns !== UNKNOWN && !namesBase ? signature.returns : (described ?? made),
      typeParameters: [...open, ...signature.typeParameters],
    }),
    receiver: keepsReceiver ? (isNew ? callee : erased) : null,
  };
}

function stepFor(target: Target, name: "__new__" | "__init__"): ConstructorStep | null {
  const { instance, made, callee } = target;
  const lookup = classHit(instance, name, LookupPolicy.NoObjectFallback)?.lookup;
  if (lookup === undefined) return null;
  const isNew = name === "__new__";
  const { isDefinite } = lookup;
  // Beside an unknown base, a known method may or may not be the one that runs.
  const isDoubtful =
    lookup.type.kind === TypeKind.Intersection && lookup.type.positive.some((part) => part.kind === TypeKind.Dynamic);
  const callsItself = lookup.type.kind === TypeKind.SubclassOf && lookup.type.instance === instance;
  const method = isDoubtful || callsItself ? UNKNOWN : bindSelf(lookup.type, made);
  const isFunction =
    method.kind === TypeKind.Function || (method.kind === TypeKind.Callable && (isNew || isDescriptor(method)));
  if (!isFunction)
    return { method: applyDescriptor(method, isNew ? null : made, callee) ?? method, candidates: null, isDefinite };
  const signatures = method.kind === TypeKind.Function ? signaturesOf(method) : method.signatures;
  return { method, candidates: signatures.map((signature) => candidateFor(target, signature, isNew)), isDefinite };
}

function targetOf(callee: ClassObject): Target | null {
  if (callee.kind === TypeKind.ClassLiteral) {
    const instance = ownInstance(callee.cls);
    return { callee, made: instance, instance, open: classTypeParameters(callee.cls) };
  }
  const made = callee.instance;
  const instance = made.kind === TypeKind.TypeVar ? valueBoundOf(made) : made;
  return instance.kind === TypeKind.Instance ? { callee, made, instance, open: NO_TYPES } : null;
}

/** With neither method, `object` takes no arguments. */
function bareInitializer({ callee, made, open }: Target): ConstructorStep {
  const signature = makeSignature(NO_TYPES, made, { typeParameters: open });
  return { method: callee, candidates: [{ signature, receiver: null }], isDefinite: true };
}

function planConstruction(callee: ClassObject): Construction | null {
  const target = targetOf(callee);
  if (target === null) return null;
  const { made, instance } = target;
  const metaclass = metaclassInstanceOf(instance.cls);
  const metaclassCall = metaclass.kind === TypeKind.Instance ? customHook(metaclass, callee, "__call__") : null;
  // An enum's metaclass looks a member up, and makes nothing.
  if (metaclassCall !== null && hasClassFlag(instance.cls, ClassFlags.Enum))
    return { made, instance, metaclassCall, creator: null, initializer: null };
  const creator = stepFor(target, "__new__");
  const initializer =
    stepFor(target, "__init__") ?? (creator === null && metaclassCall === null ? bareInitializer(target) : null);
  return { made, instance, metaclassCall, creator, initializer };
}

function isSameStep(a: ConstructorStep | null, b: ConstructorStep | null): boolean {
  if (a === null || b === null) return a === b;
  return (
    a.method === b.method &&
    a.isDefinite === b.isDefinite &&
    sameItemsBy(a.candidates ?? NO_TYPES, b.candidates ?? NO_TYPES, isSameCandidate)
  );
}

const constructions = new Query("construction", planConstruction, {
  initial: () => null,
  equals: (a, b) =>
    a === null || b === null
      ? a === b
      : a.made === b.made &&
        a.metaclassCall === b.metaclassCall &&
        isSameStep(a.creator, b.creator) &&
        isSameStep(a.initializer, b.initializer),
});

/** Null where the class is not one known class. */
export function constructionOf(callee: ClassObject): Construction | null {
  return constructions.get(callee);
}

/** Whether a result goes on to the next step. An explicit `Any` does not; a missing annotation does. */
export function isInstanceResult(type: Type, cls: PyClass): boolean {
  const result = resolveAlias(type);
  switch (result.kind) {
    case TypeKind.Dynamic:
      return result !== ANY;
    case TypeKind.Instance:
      return derivesFrom(result.cls, cls);
    case TypeKind.TypeVar:
      return isInstanceResult(upperBoundOf(result), cls);
    case TypeKind.Union:
      return result.members.every((member) => isInstanceResult(member, cls));
    case TypeKind.Intersection:
      return result.positive.some((part) => isInstanceResult(part, cls));
    default:
      return false;
  }
}

/** What messages call a step: the class, unless both methods restrict the arguments and have to be told apart. */
function subjectOf(step: ConstructorStep, { creator, initializer, made, instance }: Construction): Type {
  const isOneOfTwo = creator !== null && initializer !== null && !takesAnything(creator, made);
  return isOneOfTwo && step.method.kind === TypeKind.Function ? step.method : classLiteral(instance.cls);
}

function runStep(
  plan: Construction,
  step: ConstructorStep,
  leading: Type | null,
  args: readonly Passed[],
  expected: Type | null,
  depth: number,
): CallOutcome {
  const all =
    leading === null || step.candidates !== null ? args : [passedAs(ArgumentKind.Positional, null, leading), ...args];
  const outcome =
    step.candidates === null
      ? invoke(step.method, all, null, depth + 1)
      : invokeCandidates(subjectOf(step, plan), step.candidates, args, expected);
  if (step.isDefinite) return outcome;
  const complaint: Complaint = (cx, call) =>
    cx.report(
      "possibly-missing-implicit-call",
      call,
      "The constructor method that this calls exists on some paths only",
    );
  return new CallOutcome(outcome.status, outcome.returns, outcome.chosen, [complaint, ...outcome.complaints]);
}

/** Each of `__new__` and `__init__` may have solved some of the class's variables. */
function joinResults(created: Type, initialized: Type, fallback: Instance, isGuessed: boolean): Type {
  if (created.kind !== TypeKind.Instance || initialized.kind !== TypeKind.Instance || created === fallback)
    return initialized;
  const own = ownInstance(created.cls);
  const base = created.tuple === null ? asBase(own, initialized.cls) : null;
  if (base === null) return created;
  const unsolved = defaultInstance(created.cls).args;
  const solved = (at: number) => initialized.args[base.args.indexOf(own.args[at])];
  // `__new__` may know a variable from the expected type alone, which the arguments of `__init__` can contradict.
  const args = created.args.map((arg, at) => {
    const later = solved(at) ?? arg;
    return arg === unsolved[at] || (isGuessed && !isAssignable(later, arg)) ? later : arg;
  });
  return instanceOf(created.cls, args);
}

/** The usual `__new__(cls, *args: Any, **kwargs: Any) -> Self`, whose call can neither fail nor tell anything. */
function takesAnything({ candidates, isDefinite }: ConstructorStep, made: Type): boolean {
  if (!isDefinite || candidates?.length !== 1) return false;
  const { tail, parameters, returns } = candidates[0].signature;
  return tail === Tail.Gradual && parameters.length === 2 && returns === made;
}

/** The one signature that decides the call of a plain class of the program's own; null if more is involved. */
export function soleConstructor(callee: ClassLiteralType): Signature | null {
  const { cls } = callee;
  const plan = constructions.get(callee);
  if (
    plan === null ||
    plan.metaclassCall !== null ||
    cls.known !== KnownClass.None ||
    classTypeParameters(cls).length > 0
  )
    return null;
  if (hasClassFlag(cls, ClassFlags.Tuple) || isPlainPropertyClass(cls)) return null;
  const { creator, initializer, made } = plan;
  const steps = [creator, initializer].filter((each) => each !== null);
  const [step, other] =
    steps.length > 1 ? steps.filter((each) => each === initializer || !takesAnything(each, made)) : steps;
  if (step === undefined || other !== undefined || !step.isDefinite || step.candidates?.length !== 1) return null;
  const [{ signature, receiver }] = step.candidates;
  return receiver === null && signature.returns === made ? signature : null;
}

function constructUnknown(
  callee: ClassObject,
  args: readonly Passed[],
  expected: Type | null,
  depth: number,
): CallOutcome {
  if (callee.kind !== TypeKind.SubclassOf) return succeeded(instancesOf(callee) ?? UNKNOWN);
  const made = callee.instance;
  const bound = made.kind === TypeKind.TypeVar ? valueBoundOf(made) : null;
  return bound?.kind === TypeKind.Union
    ? invoke(subclassOf(bound), args, expected, depth + 1).returning(made)
    : succeeded(made);
}

export function construct(
  callee: ClassObject,
  args: readonly Passed[],
  expected: Type | null,
  depth: number,
): CallOutcome {
  const plan = constructions.get(callee);
  if (plan === null) return constructUnknown(callee, args, expected, depth);
  const { metaclassCall, creator, initializer, instance } = plan;
  const { cls } = instance;
  const fallback = callee.kind === TypeKind.ClassLiteral ? defaultInstance(cls) : instance;
  const plain = callee.kind === TypeKind.ClassLiteral ? fallback : plan.made;
  const outcomes: CallOutcome[] = [];
  let result: Type = plain;
  let isAmbiguous = false;
  for (const step of [metaclassCall, creator]) {
    if (
      step === null ||
      (step === creator && expected === null && initializer !== null && takesAnything(creator, plan.made))
    )
      continue;

    const outcome =
      "candidates" in step ? runStep(plan, step, callee, args, expected, depth) : invoke(step, args, null, depth + 1);
    outcomes.push(outcome);
    const returns =
      step === creator && creator.method.kind === TypeKind.Dynamic ? UNKNOWN : asMade(outcome.returns, plan);
    if (!isInstanceResult(returns, cls)) return allOf(outcomes, returns);
    if (returns.kind !== TypeKind.Dynamic) result = returns;
    else if (
      mayMakeOthers(
        step === creator ? creator.candidates?.map((each) => each.signature) : signaturesOfCall(metaclassCall),
        cls,
      )
    ) {
      if (outcome.status !== CallStatus.Ok) return allOf(outcomes, outcomes.length > 1 ? result : UNKNOWN);
      isAmbiguous = true;
    }
  }
  if (initializer !== null) {
    const outcome = runStep(plan, initializer, null, args, expected, depth);
    outcomes.push(outcome);
    const solves = initializer.candidates !== null && outcome.returns.kind === TypeKind.Instance;
    if (solves && result.kind === TypeKind.Instance)
      result = joinResults(
        result,
        outcome.returns,
        fallback,
        expected !== null && callee.kind === TypeKind.ClassLiteral,
      );
  }
  return refineConstruction(callee, cls, args, allOf(outcomes, isAmbiguous ? UNKNOWN : result));
}

/** For `type[T]`, a method that is declared to make the bound makes whichever subclass it is given. */
function asMade(returns: Type, { made, instance }: Construction): Type {
  return made.kind === TypeKind.TypeVar ? mapUnion(returns, (each) => (each === instance ? made : each)) : returns;
}

function signaturesOfCall(method: Type | null): readonly Signature[] | undefined {
  return method?.kind === TypeKind.BoundMethod ? boundSignatures(method) : undefined;
}

/** Whether some overload makes something other than an instance, so that an undecided call has no known result. */
function mayMakeOthers(signatures: readonly Signature[] | undefined, cls: PyClass): boolean {
  return (
    signatures !== undefined &&
    signatures.length > 1 &&
    signatures.some(({ returns }) => !isInstanceResult(returns, cls))
  );
}
