// `def` statements: their decorators, and the overloads that lead up to them.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind, type FunctionDefinition } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import { valueAt } from "../../../binder/values.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { type Decorator, NodeKind } from "../../../syntax/ast.js";
import { DIVERGENT, NO_TYPES, TypeKind } from "../../../types/base.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { widenInCycle } from "../../../types/transform/widen.js";
import type { Inference } from "../../machinery/context.js";
import { isPassedClass } from "../../machinery/framework-hooks.js";
import { ask } from "../../machinery/questions.js";
import { Region } from "../../machinery/region.js";
import { isTrusted } from "../annotations/setting.js";

export function functionDefinitionOf(fn: Identity): FunctionDefinition | null {
  const definition = definitionWithIdentity(fn);
  return definition?.kind === DefinitionKind.Function ? definition : null;
}

function isDeprecatedClass({ known }: PyClass): boolean {
  return known === KnownClass.Deprecated || known === KnownClass.ExtensionsDeprecated;
}

function inferDecorator(cx: Inference, { value }: Decorator): Type {
  // The stubs have hundreds of these, and checking their arguments would tell nothing.
  const callee = value.kind === NodeKind.Call && isTrusted(cx) ? ask.inferExpression(cx, value.callee) : null;
  return callee?.kind === TypeKind.ClassLiteral && isDeprecatedClass(callee.cls)
    ? instanceOf(callee.cls)
    : ask.inferExpression(cx, value);
}

export const decoratorValues = new Region<FunctionDefinition, readonly Type[]>(
  "functionDecorators",
  (cx, { node }) => node.decorators.map((decorator) => inferDecorator(cx, decorator)),
  {
    initial: ({ node }) => node.decorators.map(() => DIVERGENT),
    equals: sameItems,
    widen: (before, after, round) => after.map((type, index) => widenInCycle(before[index], type, round)),
  },
);

function flagsOfFunction(name: string): FunctionFlags {
  switch (name.replace("typing_extensions.", "typing.")) {
    case "typing.overload":
      return FunctionFlags.Overload;
    case "typing.final":
      return FunctionFlags.Final;
    case "typing.override":
      return FunctionFlags.Override;
    case "typing.no_type_check":
      return FunctionFlags.NoTypeCheck;
    case "typing.type_check_only":
      return FunctionFlags.TypeCheckOnly;
    case "abc.abstractmethod":
      return FunctionFlags.Abstract;
    default:
      return FunctionFlags.None;
  }
}

/** What a decorator that only marks a function says about it; `None` for one that has to be called. */
export function markedBy(decorator: Type): FunctionFlags {
  switch (decorator.kind) {
    case TypeKind.Function:
      return flagsOfFunction(libraryName(decorator.identity) ?? "");
    case TypeKind.Instance:
      return isDeprecatedClass(decorator.cls) ? FunctionFlags.Deprecated : FunctionFlags.None;
    case TypeKind.Union: {
      const flags = markedBy(decorator.members[0]);
      return decorator.members.every((member) => markedBy(member) === flags) ? flags : FunctionFlags.None;
    }
    case TypeKind.ClassLiteral: {
      const { known } = decorator.cls;
      if (known === KnownClass.ClassMethod) return FunctionFlags.ClassMethod;
      if (known === KnownClass.StaticMethod) return FunctionFlags.StaticMethod;
      if (known === KnownClass.AbstractClassMethod) return FunctionFlags.ClassMethod | FunctionFlags.Abstract;
      return known === KnownClass.AbstractStaticMethod
        ? FunctionFlags.StaticMethod | FunctionFlags.Abstract
        : FunctionFlags.None;
    }
    default:
      return FunctionFlags.None;
  }
}

function inferFlags(fn: Identity): FunctionFlags {
  const definition = functionDefinitionOf(fn);
  if (definition === null) return FunctionFlags.None;
  const { node } = definition;
  let flags = (node.isAsync ? FunctionFlags.Async : 0) | (node.body.hasYield ? FunctionFlags.Generator : 0);
  if (fn.parent?.kind === IdentityKind.Class) {
    if (fn.name === "__new__") flags |= FunctionFlags.StaticMethod;
    if (fn.name === "__init_subclass__" || fn.name === "__class_getitem__") flags |= FunctionFlags.ClassMethod;
  }
  if (node.decorators.length === 0) return flags;
  flags |= FunctionFlags.Decorated;
  for (const decorator of decoratorValues.get(definition)) {
    flags |= markedBy(decorator);
    if (decorator.kind === TypeKind.ClassLiteral && decorator.cls.known === KnownClass.AbstractProperty)
      flags |= FunctionFlags.Abstract;
  }
  if ((flags & FunctionFlags.ClassMethod) === 0 && !fn.file.isStub && isPassedClass(definition))
    flags |= FunctionFlags.ClassMethod;
  return flags;
}

const flagsOfFunctions = new Query("functionFlags", inferFlags, { initial: () => FunctionFlags.None });

export function functionFlags(fn: Identity): FunctionFlags {
  fn.functionFlags ??= flagsOfFunctions.answerFor(fn);
  return fn.functionFlags.get();
}

/** Whether a method's first parameter is a class. */
export function takesClass(method: Identity): boolean {
  return method.name === "__new__" || (functionFlags(method) & FunctionFlags.ClassMethod) !== 0;
}

const decoratorLists = new Query(
  "decoratorsOf",
  (fn: Identity): readonly Type[] => {
    const definition = functionDefinitionOf(fn);
    return definition?.node.decorators.length ? decoratorValues.get(definition) : NO_TYPES;
  },
  { initial: () => NO_TYPES, equals: sameItems },
);

/** The values of a function's decorators, outermost first. */
export function decoratorsOf(fn: Identity): readonly Type[] {
  return decoratorLists.get(fn);
}

/** The overload that a `def` directly follows on every path. */
function previousOverload({ place, before }: FunctionDefinition): Identity | null {
  if (place === null || place.definitions.length === 1) return null;
  const { definitions, mayBeUnset } = ask.sourcesOf(valueAt(place, before));
  const previous = definitions.findLast((each) => each.before.id < before.id);
  if (previous?.kind !== DefinitionKind.Function || previous.node.decorators.length === 0 || mayBeUnset) return null;
  return functionFlags(previous.detail) & FunctionFlags.Overload ? previous.detail : null;
}

const overloadLists = new Query(
  "overloadsOf",
  (fn: Identity): readonly Identity[] => {
    const definition = functionDefinitionOf(fn);
    const previous = definition && previousOverload(definition);
    const earlier: readonly Identity[] = previous === null ? NO_TYPES : overloadLists.get(previous);
    return functionFlags(fn) & FunctionFlags.Overload ? [...earlier, fn] : earlier;
  },
  { initial: () => NO_TYPES, equals: sameItems },
);

/** The `@overload`s that lead up to and include this `def`, and the implementation if this is one. */
export function overloadsOf(fn: Identity): {
  readonly overloads: readonly Identity[];
  readonly implementation: Identity | null;
} {
  const isAlone = fn.ordinal === 0 && (functionFlags(fn) & FunctionFlags.Overload) === 0;
  const overloads = isAlone ? NO_TYPES : overloadLists.get(fn);
  return { overloads, implementation: overloads.at(-1) === fn ? null : fn };
}

/** Whether any decorator does more than mark the function. */
export function isTransformed(definition: FunctionDefinition): boolean {
  return (
    definition.node.decorators.length > 0 &&
    decoratorValues.get(definition).some((each) => markedBy(each) === FunctionFlags.None)
  );
}
