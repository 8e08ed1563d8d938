// Choosing the type arguments of a new collection from its elements and from what is expected of it.

import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { asPossible, inferredUnion } from "../../../types/algebra/provenance.js";
import { filterUnion, unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, TypeKind, UNKNOWN, Variance } from "../../../types/base.js";
import {
  asBase,
  hasClassFlag,
  ownInstance,
  resolveAlias,
  typeArguments,
  unknownInstance,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { ClassFlags, homogeneousTuple, instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { isAnyLiteralString } from "../../../types/kinds/literals.js";
import { Provenance } from "../../../types/kinds/sets.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { parameterVariance } from "../../../types/properties.js";
import { isAssignable, isSubtype } from "../../../types/relations/relate.js";
import { solveAssignment } from "../../../types/solver/solver.js";
import { promote, promoteSingletons } from "../../../types/transform/promote.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { withoutUnspecified } from "../../values/expected/alternatives.js";

/** What the expected type says about one type argument. */
export interface ArgumentContext {
  readonly type: Type;
  /** Whether the argument has to be this very type, and not just assignable to it. */
  readonly isExact: boolean;
}

/** One for each of the class's parameters; null if the class has nothing to do with `expected`. */
export function argumentContexts(cls: PyClass, expected: Type): readonly (ArgumentContext | null)[] | null {
  if (expected.kind !== TypeKind.Instance || expected.cls.known === KnownClass.Object) return null;
  if (expected.cls === cls) return typeArguments(expected).map((type) => ({ type, isExact: true }));
  const variables = classTypeParameters(cls);
  const own = ownInstance(cls);
  const base = asBase(own, expected.cls);
  if (base !== null) {
    return variables.map((variable) => {
      const at = base.args.indexOf(variable);
      return at < 0
        ? null
        : { type: expected.args[at], isExact: parameterVariance(expected.cls, at) !== Variance.Covariant };
    });
  }
  if (!hasClassFlag(expected.cls, ClassFlags.Protocol) || !isAssignable(unknownInstance(cls), expected)) return null;
  const solved = solveAssignment(variables, own, expected);
  return solved.map((type, index) => {
    if (type === null) return null;
    const narrowest = instanceOf(
      cls,
      solved.map((each, at) => (at === index ? NEVER : (each ?? UNKNOWN))),
    );
    return { type, isExact: !isAssignable(narrowest, expected) };
  });
}

/** The values that go into one type argument. */
export class Elements {
  private readonly types: Type[] = [];
  private readonly seen = new Set<Type>();
  private hasOtherTuples = false;

  /** `provenance` is that of the members, if no context says what they have to be. */
  constructor(
    private readonly context: ArgumentContext | null,
    private readonly provenance: Provenance,
  ) {}

  get expected(): Type | null {
    return this.context?.type ?? null;
  }

  /** `node` is the element's own expression, if it has one. */
  add(type: Type, node: Expression | null): void {
    if (node?.kind !== NodeKind.Tuple && !this.hasOtherTuples && type.kind !== TypeKind.Literal)
      this.hasOtherTuples = mayBeTuple(type);
    // Without a context every literal is promoted, so a long table adds each class only once.
    const kept = this.context === null ? promote(type) : type;
    if (this.seen.has(kept)) return;
    this.seen.add(kept);
    this.types.push(kept);
  }

  /** For a value that is put in later, whose expression is not at hand. */
  addStored(type: Type): void {
    const { hasOtherTuples } = this;
    this.add(type, null);
    if (type.kind === TypeKind.Instance && type.tuple?.variadic === null) this.hasOtherTuples = hasOtherTuples;
  }

  solve(): Type {
    const context = this.context;
    if (context === null) return this.types.length === 0 ? UNKNOWN : this.guess(this.types);
    if (this.types.length === 0) return withoutUnspecified(context.type);
    if (context.isExact) return this.solveExact(context.type);
    const guessed = this.guess(this.types.map(promote));
    if (
      guessed === promoteSingletons(guessed) &&
      isAssignable(guessed, context.type) &&
      !this.losesStaticness(guessed, context.type)
    )
      return guessed;
    return unionOf(this.types.map((type) => promoteWithin(type, context.type)));
  }

  private losesStaticness(guessed: Type, context: Type): boolean {
    return (guessed.contains & Contains.Dynamic) !== 0 && context.kind !== TypeKind.Dynamic;
  }

  private solveExact(context: Type): Type {
    if ((context.contains & Contains.Unspecified) === 0) {
      const misfits = this.types.filter((type) => !isAssignable(type, context));
      return misfits.length === 0 ? context : unionOf([context, ...misfits.map(promote)]);
    }
    const specified = filterUnion(context, (member) => (member.contains & Contains.Unspecified) === 0);
    if (specified === NEVER) return this.guess(this.types.map((type) => promoteWithin(type, context)));
    return unionOf([...this.types.filter((type) => !isSubtype(type, specified)).map(promote), specified]);
  }

  private guess(types: readonly Type[]): Type {
    const joined = this.hasOtherTuples ? types : joinTupleLengths(types);
    if (this.provenance === Provenance.Certain || this.context !== null) return promoteSingletons(unionOf(joined));
    const plain = joined.map((type) => (isAnyLiteralString(type) ? knownInstance(KnownClass.Str) : type));
    return withRoomForOthers(inferredUnion(plain, this.provenance));
  }
}

/** Where a placeholder is the only value seen, others will follow, and it need not be ruled out. */
export function withRoomForOthers(type: Type): Type {
  const promoted = promoteSingletons(type);
  return promoted === type ? type : asPossible(promoted);
}

/** What a record holds under a key that was given this value. */
export function recordItem(value: Type, isInferred: boolean): Type {
  return isInferred ? withRoomForOthers(promote(value)) : promoteSingletons(promote(value));
}

function promoteWithin(type: Type, limit: Type): Type {
  const promoted = promote(type);
  return promoted === type || isAssignable(promoted, limit) || !isAssignable(type, limit) ? promoted : type;
}

function mayBeTuple(type: Type): boolean {
  const resolved = resolveAlias(type);
  switch (resolved.kind) {
    case TypeKind.Instance:
      return resolved.tuple !== null;
    case TypeKind.Union:
      return resolved.members.some(mayBeTuple);
    case TypeKind.Intersection:
      return resolved.positive.some(mayBeTuple);
    case TypeKind.TypeVar:
      return mayBeTuple(upperBoundOf(resolved));
    case TypeKind.NewType:
      return mayBeTuple(newTypeBase(resolved.identity));
    default:
      return false;
  }
}

/** Tuples of one element type and several lengths are taken for sequences. The empty tuple is no evidence. */
function joinTupleLengths(types: readonly Type[]): readonly Type[] {
  if (types.length < 2) return types;
  const elementOf = (member: Type): Type | null =>
    member.kind === TypeKind.Instance &&
    member.tuple?.variadic === null &&
    member.args.length > 0 &&
    member.args.every((each) => each === member.args[0])
      ? member.args[0]
      : null;
  const distinct = [...new Set(types)];
  const elements = distinct.map(elementOf);
  const others = distinct.filter((member, index) => elements[index] === null && mayBeTuple(member) && member.depth > 0);
  return distinct.map((member, index) => {
    const element = elements[index];
    return element !== null && others.length === 0 && elements.indexOf(element) !== elements.lastIndexOf(element)
      ? homogeneousTuple(element)
      : member;
  });
}
