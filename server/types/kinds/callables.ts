// Signatures, and the types of things that have them.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import { sameItems, sameItemsBy } from "../../db/equality.js";
import type { Answer } from "../../db/query.js";
import type { Slot } from "../../db/slots.js";
import { ParameterKind } from "../../syntax/ast.js";
import { ANY, Contains, containsOfAll, depthOfAll, NO_TYPES, type Summary, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mix, mixAll } from "../interning.js";
import type { Type } from "../model.js";
import { type TypeVarType, typeVariableWith, VariablePart } from "./variables.js";

export interface SignatureParameter {
  readonly kind: ParameterKind;
  /** Null for the nameless parameters of `Callable[[...], R]`. */
  readonly name: string | null;
  /** For `*args` and `**kwargs`, the type of each argument, unless `isUnpacked`. */
  readonly type: Type;
  /** False where the type is only implied: `Unknown`, or that of `self` or `cls`. */
  readonly isAnnotated: boolean;
  /** `type` describes all the arguments together: `*args: *Ts`, `*args: *tuple[...]`, `**kwargs: Unpack[TD]`. */
  readonly isUnpacked: boolean;
  readonly hasDefault: boolean;
  /** Set for synthesized parameters. A written default is inferred only on demand, through `origin`. */
  readonly defaultType: Type | null;
  /** The function that declares it, or the variable that it was synthesized from. */
  readonly origin: Identity | null;
}

export function makeParameter(
  kind: ParameterKind,
  name: string | null,
  type: Type,
  rest?: Partial<SignatureParameter>,
): SignatureParameter {
  return {
    kind,
    name,
    type,
    isAnnotated: rest?.isAnnotated ?? true,
    isUnpacked: rest?.isUnpacked ?? false,
    hasDefault: rest?.hasDefault ?? false,
    defaultType: rest?.defaultType ?? null,
    origin: rest?.origin ?? null,
  };
}

export function acceptsKeyword({ kind }: SignatureParameter): boolean {
  return kind === ParameterKind.PositionalOrKeyword || kind === ParameterKind.KeywordOnly;
}

/** How a parameter list ends. For all but `Plain`, it has a `*args` and a `**kwargs` that stand for the tail. */
export enum Tail {
  Plain,
  /** `...`, or `*args: Any, **kwargs: Any` as written: consistent with any parameters. */
  Gradual,
  /** `*args: P.args, **kwargs: P.kwargs` */
  ParamSpec,
  /** The top materialization of `...`: some parameters, of which nothing is known. */
  Top,
}

export class Signature implements Interned, Summary {
  slots: Slot | null = null;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;

  constructor(
    /** The variables that each call solves afresh. */
    readonly typeParameters: readonly TypeVarType[],
    readonly parameters: readonly SignatureParameter[],
    readonly tail: Tail,
    readonly returns: Type,
    /** The `def` that it comes from: for an overload, that overload. */
    readonly origin: Identity | null,
  ) {
    let hash = mix(returns.hash, origin?.hash ?? tail);
    let { contains, depth } = returns;
    for (let index = 0; index < parameters.length; index++) {
      const { type } = parameters[index];
      hash = mix(hash + 1, type.hash);
      contains |= type.contains;
      if (type.depth > depth) depth = type.depth;
    }
    this.hash = hash;
    this.contains = contains;
    this.depth = depth;
  }

  matches(other: Interned): other is this {
    return (
      other instanceof Signature &&
      other.returns === this.returns &&
      other.origin === this.origin &&
      other.tail === this.tail &&
      sameItems(other.typeParameters, this.typeParameters) &&
      sameItemsBy(other.parameters, this.parameters, isSameParameter)
    );
  }
}

function isSameParameter(a: SignatureParameter, b: SignatureParameter): boolean {
  return (
    a.type === b.type &&
    a.kind === b.kind &&
    a.name === b.name &&
    a.isAnnotated === b.isAnnotated &&
    a.isUnpacked === b.isUnpacked &&
    a.hasDefault === b.hasDefault &&
    a.defaultType === b.defaultType &&
    a.origin === b.origin
  );
}

type SignatureFields = Pick<Signature, "typeParameters" | "parameters" | "tail" | "returns" | "origin">;

export function makeSignature(
  parameters: readonly SignatureParameter[],
  returns: Type,
  rest?: Partial<SignatureFields>,
): Signature {
  return intern(
    new Signature(
      rest?.typeParameters ?? NO_TYPES,
      parameters,
      rest?.tail ?? Tail.Plain,
      returns,
      rest?.origin ?? null,
    ),
  );
}

export function signatureWith(signature: Signature, changes: Partial<SignatureFields>): Signature {
  return intern(
    new Signature(
      changes.typeParameters ?? signature.typeParameters,
      changes.parameters ?? signature.parameters,
      changes.tail ?? signature.tail,
      changes.returns ?? signature.returns,
      changes.origin === undefined ? signature.origin : changes.origin,
    ),
  );
}

/** `(prefix, ...) -> returns` */
export function gradualSignature(
  returns: Type,
  prefix: readonly SignatureParameter[] = NO_TYPES,
  argument: Type = ANY,
): Signature {
  const args = makeParameter(ParameterKind.Variadic, "args", argument);
  const kwargs = makeParameter(ParameterKind.KeywordVariadic, "kwargs", argument);
  return makeSignature([...prefix, args, kwargs], returns, { tail: Tail.Gradual });
}

/** `(prefix, **P) -> returns` */
export function paramSpecSignature(
  variable: TypeVarType,
  returns: Type,
  prefix: readonly SignatureParameter[] = NO_TYPES,
): Signature {
  const args = makeParameter(ParameterKind.Variadic, "args", typeVariableWith(variable, { part: VariablePart.Args }));
  const kwargs = makeParameter(
    ParameterKind.KeywordVariadic,
    "kwargs",
    typeVariableWith(variable, { part: VariablePart.Kwargs }),
  );
  return makeSignature([...prefix, args, kwargs], returns, { tail: Tail.ParamSpec });
}

/** The `ParamSpec` that a signature ends in. */
export function tailVariable(signature: Signature): TypeVarType | null {
  const last = signature.tail === Tail.ParamSpec ? signature.parameters.at(-1)?.type : undefined;
  return last?.kind === TypeKind.TypeVar ? typeVariableWith(last, { part: VariablePart.Whole }) : null;
}

/** Exactly one function object. With overloads, the identity is that of the last `def`. */
export class FunctionType implements TypeBase<TypeKind.Function> {
  slots: Slot | null = null;
  readonly kind = TypeKind.Function;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  /** Asked for at each use of a function, so kept here. */
  deprecation: Answer<string | null> | null = null;
  declared: Answer<readonly Signature[]> | null = null;
  constructor(
    readonly identity: Identity,
    /** Replaces the declared signatures once types have been substituted in them. Use `signaturesOf`. */
    readonly specialized: readonly Signature[] | null,
  ) {
    // Only a nested function or a method can mention variables that are not its own.
    const unseen = identity.parent?.kind === IdentityKind.Module ? Contains.Nothing : Contains.TypeVar | Contains.Self;
    this.hash = mix(mixAll(mix(identity.hash, 0), specialized ?? NO_TYPES), TypeKind.Function);
    this.contains = Contains.Promotable | (specialized === null ? Contains.Lazy | unseen : containsOfAll(specialized));
    this.depth = specialized === null ? 0 : depthOfAll(specialized) + 1;
  }

  matches(other: Interned): other is this {
    return (
      other instanceof FunctionType &&
      other.identity === this.identity &&
      sameItems(other.specialized ?? NO_TYPES, this.specialized ?? NO_TYPES)
    );
  }
}

export function functionType(identity: Identity, specialized: readonly Signature[] | null = null): FunctionType {
  return intern(new FunctionType(identity, specialized));
}

export class BoundMethodType implements TypeBase<TypeKind.BoundMethod> {
  slots: Slot | null = null;
  readonly kind = TypeKind.BoundMethod;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  constructor(
    readonly method: FunctionType,
    /** The first argument: the instance, or for a class method the class. */
    readonly receiver: Type,
  ) {
    this.hash = mix(mix(method.hash + 1, receiver.hash), TypeKind.BoundMethod);
    this.contains = method.contains | receiver.contains;
    this.depth = Math.max(method.depth, receiver.depth + 1);
  }

  matches(other: Interned): other is this {
    return other instanceof BoundMethodType && other.method === this.method && other.receiver === this.receiver;
  }
}

export function boundMethod(method: FunctionType, receiver: Type): BoundMethodType {
  return intern(new BoundMethodType(method, receiver));
}

export enum CallableKind {
  Regular,
  /** Known to be a function, so it binds like one and has a function's attributes. */
  FunctionLike,
  StaticMethodLike,
  ClassMethodLike,
  /** Not a value, but what a `ParamSpec` stands for. Return types mean nothing in it. */
  Parameters,
}

export class CallableType extends TypeBase<TypeKind.Callable> {
  constructor(
    /** More than one for overloads. */
    readonly signatures: readonly Signature[],
    readonly callableKind: CallableKind,
  ) {
    super(TypeKind.Callable, mixAll(callableKind, signatures), containsOfAll(signatures), depthOfAll(signatures) + 1);
  }

  matches(other: Interned): other is this {
    return (
      other instanceof CallableType &&
      other.callableKind === this.callableKind &&
      sameItems(other.signatures, this.signatures)
    );
  }
}

export function callableOf(signatures: readonly Signature[], callableKind = CallableKind.Regular): CallableType {
  return intern(new CallableType(signatures, callableKind));
}

/** What the decorators and the form of a `def` say about it. */
export enum FunctionFlags {
  None = 0,
  /** Also set where it is implicit, as for `__init_subclass__`. */
  ClassMethod = 1,
  /** Also set for `__new__`. */
  StaticMethod = 2,
  Overload = 4,
  Abstract = 8,
  Final = 16,
  Override = 32,
  NoTypeCheck = 64,
  Deprecated = 128,
  TypeCheckOnly = 256,
  Async = 512,
  Generator = 1024,
  Decorated = 2048,
}
