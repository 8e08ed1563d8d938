// What a method's annotations owe to the methods that it overrides, and to Python's own protocols.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { FunctionDefinition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import {
  bodyNames,
  declaredReturnType,
  declaredSignature,
  findLibraryClass,
  functionDefinitionOf,
  functionFlags,
  isPrivateName,
  mroOf,
  ownMemberDefinitions,
} from "../../infer/index.js";
import { ParameterKind } from "../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { specializeFor, subclassOf } from "../../types/hierarchy.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { classWithIdentity, type Instance, instanceOf } from "../../types/kinds/classes.js";
import { rawUnion } from "../../types/kinds/sets.js";
import { typeVariable, VariableKind } from "../../types/kinds/variables.js";
import { KnownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { collectVariables } from "../../types/transform/map.js";

/** Each class has a signature of its own for these. */
const UNRELATED = new Set(["__init__", "__new__", "__init_subclass__", "__post_init__"]);

/** What Python demands of the results of these methods. */
const RESULTS: ReadonlyMap<string, KnownClass> = new Map(
  (
    [
      [
        KnownClass.NoneType,
        "init post_init init_subclass del setattr delattr setitem delitem set delete set_name setstate",
      ],
      [KnownClass.Str, "str repr format"],
      [KnownClass.Int, "len hash int index sizeof"],
      [KnownClass.Bool, "bool contains eq ne instancecheck subclasscheck"],
      [KnownClass.Bytes, "bytes"],
    ] as const
  ).flatMap(([known, names]) => names.split(" ").map((name) => [`__${name}__`, known] as const)),
);

export interface Overridden {
  readonly identity: Identity;
  /** The base that has it, with the subclass's type arguments. */
  readonly base: Instance;
}

/** The nearest first. */
export function overriddenBy(method: Identity): Overridden[] {
  if (method.parent?.kind !== IdentityKind.Class || UNRELATED.has(method.name) || isPrivateName(method.name)) return [];
  return mroOf(classWithIdentity(method.parent))
    .slice(1)
    .flatMap((base) => {
      if (base.kind !== TypeKind.Instance || !bodyNames(base.cls).has(method.name)) return [];
      const functions = ownMemberDefinitions(base.cls, method.name).filter(
        (each) => each.kind === DefinitionKind.Function,
      );
      // A property's getter and setter each answer to their like.
      const like =
        functions.length === 1 && method.ordinal === 0
          ? functions[0]
          : functions.find(({ detail }) => detail.ordinal === method.ordinal);
      return like === undefined || functionFlags(like.detail) & FunctionFlags.Overload
        ? []
        : [{ identity: like.detail, base }];
    });
}

/** `Unknown` where the base has a contract that cannot be copied. */
function inheritedAs(type: Type, { base }: Overridden, method: Identity): Type {
  const specialized = specializeFor(type, base);
  if (specialized.kind === TypeKind.TypeVar && specialized.variableKind === VariableKind.Self && method.parent !== null)
    return typeVariable(method.parent, VariableKind.Self, method);
  return collectVariables(specialized).every(({ owner }) => owner === method.parent) ? specialized : UNKNOWN;
}

/** Null where nothing is promised. */
export function promisedResult({ detail, node }: FunctionDefinition, overridden: readonly Overridden[]): Type | null {
  for (const each of overridden) {
    const declared = declaredReturnType(each.identity);
    const isAlike = functionDefinitionOf(each.identity)?.node.isAsync === node.isAsync;
    if (declared !== null) return isAlike ? inheritedAs(declared, each, detail) : UNKNOWN;
  }
  const known = detail.parent?.kind === IdentityKind.Class ? RESULTS.get(detail.name) : undefined;
  return known === undefined ? null : knownInstance(known);
}

function protocolParameter(method: string, index: number): Type | null {
  if (method === "__getattr__") return knownInstance(KnownClass.Str);
  if (method !== "__exit__" && method !== "__aexit__") return null;
  const exception = knownInstance(KnownClass.BaseException);
  const traceback = findLibraryClass("types", "TracebackType");
  const type = [subclassOf(exception), exception, traceback && instanceOf(traceback)][index - 1];
  return type ? rawUnion([type, noneType()]) : null;
}

export function promisedParameter(
  { detail, node }: FunctionDefinition,
  index: number,
  overridden: readonly Overridden[],
): Type | null {
  const { name, parameterKind } = node.parameters[index];
  const isStarred = parameterKind === ParameterKind.Variadic || parameterKind === ParameterKind.KeywordVariadic;
  for (const each of overridden) {
    const { parameters } = declaredSignature(each.identity);
    const isByPosition =
      parameters[index]?.kind === ParameterKind.PositionalOnly && parameterKind <= ParameterKind.PositionalOrKeyword;
    const like = isByPosition
      ? parameters[index]
      : parameters.find((other) => (isStarred ? other.kind === parameterKind : other.name === name.name));
    if (like?.isAnnotated) return like.isUnpacked ? UNKNOWN : inheritedAs(like.type, each, detail);
  }
  return detail.parent?.kind === IdentityKind.Class && !isStarred ? protocolParameter(detail.name, index) : null;
}
