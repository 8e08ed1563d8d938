// The abstract methods that a class leaves unimplemented.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import {
  type Definition,
  DefinitionKind,
  type FunctionDefinition,
  type Place,
  type Scope,
} from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameEntries } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { NodeKind, type Statement } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { classKindFlags } from "../../declared/classes/hierarchy.js";
import { mroOf } from "../../declared/classes/mro.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { bodyMember, ownClassMember } from "../members/own.js";

function raisesNotImplemented(scope: Scope, statement: Statement): boolean {
  if (statement.kind !== NodeKind.Raise || statement.exception === null) return false;
  const raised = resolveAlias(ask.inferExpression(Inference.silent(scope), statement.exception));
  return (
    (raised.kind === TypeKind.Instance ? raised.cls : classOfObject(raised))?.known === KnownClass.NotImplementedError
  );
}

function isPlaceholder(statement: Statement): boolean {
  if (statement.kind !== NodeKind.ExpressionStatement) return statement.kind === NodeKind.Pass;
  return statement.value.kind === NodeKind.Ellipsis || statement.value.kind === NodeKind.Str;
}

const trivialBodies = new Query(
  "hasTrivialBody",
  (fn: Identity): boolean => {
    const scope = scopeWithIdentity(fn);
    if (scope?.node.kind !== NodeKind.FunctionBody) return false;
    const rest = scope.node.statements.filter((statement) => !isPlaceholder(statement));
    return rest.length === 0 || (rest.length === 1 && raisesNotImplemented(scope, rest[0]));
  },
  { initial: () => false },
);

/** Whether a body has only placeholders and a docstring, or does nothing but raise `NotImplementedError`. */
export function hasTrivialBody(fn: Identity): boolean {
  return trivialBodies.get(fn);
}

function isAbstractFunction(fn: Identity, isInProtocol: boolean): boolean {
  const flags = functionFlags(fn);
  if ((flags & FunctionFlags.Abstract) !== 0) return true;
  return isInProtocol && !fn.file.isStub && ((flags & FunctionFlags.Overload) !== 0 || hasTrivialBody(fn));
}

/** The `def`s behind a binding: a property has one for each accessor. */
export function functionsBehind(binding: FunctionDefinition): readonly Identity[] {
  const type = binding.node.decorators.length === 0 ? null : ask.definitionType(binding);
  if (type?.kind !== TypeKind.Property) return [binding.detail];
  return [type.getter, type.setter, type.deleter].flatMap((accessor) =>
    accessor?.kind === TypeKind.Function ? accessor.identity : [],
  );
}

/** Unlike an instance variable, it cannot be given its value by code that the checker does not follow. */
function isUnsetClassVariable(protocol: PyClass, name: string, place: Place): boolean {
  const member = place.definitions.some((each) => each.kind === DefinitionKind.Annotated)
    ? bodyMember(protocol, name)
    : null;
  return member !== null && !member.isBound && (member.lookup.qualifiers & Qualifiers.ClassVar) !== 0;
}

const NO_METHODS: ReadonlyMap<string, Identity> = new Map();

const ABSTRACT_OPTIONS = {
  initial: () => NO_METHODS,
  equals: (before: ReadonlyMap<string, Identity>, after: ReadonlyMap<string, Identity>) => sameEntries(before, after),
};

const declaredAbstract = new Query(
  "ownAbstractMethods",
  (cls: PyClass): ReadonlyMap<string, Identity> => {
    const scope = cls.identity.kind === IdentityKind.Class ? scopeWithIdentity(cls.identity) : null;
    if (scope === null) return NO_METHODS;
    const isProtocol = (classKindFlags(cls) & ClassFlags.Protocol) !== 0;
    const mayBeAbstract = (each: Definition): each is FunctionDefinition =>
      each.kind === DefinitionKind.Function && (isProtocol || each.node.decorators.length > 0);
    const methods = new Map<string, Identity>();
    for (const [name, place] of scope.symbols) {
      if (isProtocol && !cls.identity.file.isStub && isUnsetClassVariable(cls, name, place))
        methods.set(name, cls.identity);
      if (!place.definitions.some((each) => mayBeAbstract(each) && isAbstractFunction(each.detail, isProtocol)))
        continue;
      const abstract = ask
        .definitionsAtEnd(scope, name)
        .bindings.filter(mayBeAbstract)
        .flatMap(functionsBehind)
        .find((fn) => isAbstractFunction(fn, isProtocol));
      if (abstract !== undefined) methods.set(name, abstract);
    }
    return methods;
  },
  ABSTRACT_OPTIONS,
);

/** A bare annotation implements nothing, unless it is a `ClassVar`, which something else is trusted to fill in. */
function implementsMember(cls: PyClass, name: string): boolean {
  const member = bodyMember(cls, name);
  if (member === null) return ownClassMember(cls, name) !== null;
  return member.isBound || (member.lookup.qualifiers & Qualifiers.ClassVar) !== 0;
}

const unimplemented = new Query(
  "abstractMethods",
  (cls: PyClass): ReadonlyMap<string, Identity> => {
    const methods = new Map<string, Identity>();
    const mro = mroOf(cls);
    for (let index = mro.length - 1; index >= 0; index--) {
      const entry = mro[index];
      if (entry.kind === TypeKind.Dynamic) methods.clear();
      if (entry.kind !== TypeKind.Instance || entry.cls.known === KnownClass.Object) continue;
      const own = declaredAbstract.get(entry.cls);
      // The stubs of concrete built-in classes leave out some of what their abstract bases ask for.
      if (entry.cls.identity.file.moduleName() === "builtins") methods.clear();
      for (const name of methods.keys()) if (!own.has(name) && implementsMember(entry.cls, name)) methods.delete(name);
      for (const [name, fn] of own) methods.set(name, fn);
    }
    return methods.size === 0 ? NO_METHODS : methods;
  },
  ABSTRACT_OPTIONS,
);

/** The abstract methods that are left unimplemented, with the `def` of each. A protocol's variable comes with the protocol. */
export function abstractMethodsOf(cls: PyClass): ReadonlyMap<string, Identity> {
  return unimplemented.get(cls);
}
