// Reading the fields that a class body declares.

import { IdentityKind } from "../../../binder/identity.js";
import { type AnnotatedDefinition, type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../../binder/units.js";
import { TableQuery } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { mroOf } from "../../declared/classes/mro.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";

export function bodyScopeOf(cls: PyClass): Scope | null {
  return cls.identity.kind === IdentityKind.Class ? scopeWithIdentity(cls.identity) : null;
}

/** The reachable `name: annotation` statements of a class body, in source order. */
export function annotationsIn(scope: Scope): readonly AnnotatedDefinition[] {
  return scope.definitions.filter(
    (each): each is AnnotatedDefinition =>
      each.kind === DefinitionKind.Annotated && each.target.kind === NodeKind.Name && ask.isDefinitionReachable(each),
  );
}

/** As in `__annotations__`: a repeated name keeps its first position and its last annotation. */
export function annotationsByName(scope: Scope): ReadonlyMap<string, AnnotatedDefinition> {
  return new Map(annotationsIn(scope).map((each) => [nameOfDefinition(each), each]));
}

export function hasValue(definition: Definition): boolean {
  return definition.kind !== DefinitionKind.Annotated || definition.node.value !== null;
}

/** The definitions that may give the name its value in the finished class. */
export function valuesOfName(scope: Scope, name: string): readonly Definition[] {
  return scope.symbols.has(name) ? ask.definitionsAtEnd(scope, name).bindings.filter(hasValue) : [];
}

/** The expression that is the whole of a definition's value. */
export function assignedExpression(definition: Definition | undefined): Expression | null {
  if (definition?.kind === DefinitionKind.Annotated) return definition.node.value;
  const isWhole = definition?.kind === DefinitionKind.Assignment && definition.detail === definition.target;
  return isWhole ? definition.node.value : null;
}

/** A bare `Final` takes its type from the value. */
export function annotatedType(definition: AnnotatedDefinition): Type {
  return declaredBy(definition).type ?? (hasValue(definition) ? promote(ask.definitionType(definition)) : UNKNOWN);
}

/** The type of a default that is a plain literal, the only sort that signatures show. */
export function literalDefault(scope: Scope, node: Expression | null): Type | null {
  switch (node?.kind) {
    case NodeKind.Str:
    case NodeKind.Bytes:
    case NodeKind.Int:
    case NodeKind.Bool:
    case NodeKind.None:
      return ask.inferExpression(Inference.silent(scope), node);
    default:
      return null;
  }
}

const writtenNames = new TableQuery(
  "bindsInBody",
  (cls: PyClass, name: string) => {
    const scope = bodyScopeOf(cls);
    return scope !== null && valuesOfName(scope, name).length > 0;
  },
  { initial: () => false },
);

/** Whether the class statement itself gives the name a value. */
export function bindsInBody(cls: PyClass, name: string): boolean {
  return writtenNames.get(cls, name);
}

/** The classes in the MRO, the class itself first, in terms of its own type parameters. */
export function lineageOf(cls: PyClass): readonly Instance[] {
  return mroOf(cls).filter((base) => base.kind === TypeKind.Instance);
}

export function isLibraryClass(cls: PyClass): boolean {
  return cls.identity.file.origin === Origin.StandardLibrary;
}

/** The class of a class object, or the `C` of `type[C]`. */
export function classOrBaseOf(type: Type): PyClass | null {
  if (type.kind !== TypeKind.SubclassOf) return classOfObject(type);
  return type.instance.kind === TypeKind.Instance ? type.instance.cls : null;
}
