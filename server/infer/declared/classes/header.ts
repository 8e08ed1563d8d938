// The expressions in the header of a `class` statement: decorators, bases and keywords. Each is read only on demand.

import { IdentityKind } from "../../../binder/identity.js";
import { type ClassDefinition, DefinitionKind } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import { sameEntries, sameFields, sameItems, sameItemsBy } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { Query } from "../../../db/query.js";
import { LAST_ROUND_OF_BASES } from "../../../limits.js";
import { type Decorator, type Expression, NodeKind } from "../../../syntax/ast.js";
import { NO_TYPES, UNKNOWN } from "../../../types/base.js";
import { resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { GROWING_TYPE } from "../../../types/transform/widen.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { NodeRegion, Region } from "../../machinery/region.js";
import { checkTypeParameters } from "../annotations/variables/checks.js";
import { dynamicBases } from "./dynamic.js";

/** Null for a class that a call made. */
export function classDefinitionOf(cls: PyClass): ClassDefinition | null {
  if (cls.identity.kind !== IdentityKind.Class) return null;
  const definition = definitionWithIdentity(cls.identity);
  return definition?.kind === DefinitionKind.Class ? definition : null;
}

/** A base as written. The members of a starred tuple share its node, unless it is a display. */
export interface WrittenBase {
  readonly value: Type;
  readonly node: Expression;
}

/** The bases that an iterable gives; one of unknown length gives a single unknown base. */
export function spreadBases(node: Expression, type: Type): WrittenBase[] {
  const shape = tupleShapeOf(resolveAlias(type));
  if (shape === null || shape.variadic !== null) return [{ value: UNKNOWN, node }];
  const elements = node.kind === NodeKind.Tuple && node.elements.length === shape.prefix.length ? node.elements : null;
  return shape.prefix.map((value, index) => ({ value, node: elements?.[index] ?? node }));
}

function insideHeader(cx: Inference, { node, scope, detail }: ClassDefinition): Inference {
  return cx.with({
    scope: scope.unit.typeParameterScopeOf(node) ?? scope,
    isDeferred: cx.file.isStub,
    variableOwner: detail,
  });
}

function inferBases(cx: Inference, definition: ClassDefinition): readonly WrittenBase[] {
  const header = insideHeader(cx, definition);
  return flatMapped(definition.node.bases, (node) =>
    node.kind === NodeKind.Starred
      ? spreadBases(node.value, ask.inferExpression(header, node.value))
      : { value: ask.inferExpression(header, node), node },
  );
}

const bases = new Region<ClassDefinition, readonly WrittenBase[]>("classBases", inferBases, {
  initial: () => NO_TYPES,
  equals: (before, after) => sameItemsBy(before, after, sameFields),
  widen: (before, after, round) => (round > LAST_ROUND_OF_BASES ? before : after),
});

const keywords = new Region<ClassDefinition, readonly Type[]>(
  "classKeywordValues",
  (cx, definition) => {
    const header = insideHeader(cx, definition);
    return definition.node.keywords.map((keyword) => ask.inferExpression(header, keyword.value));
  },
  { initial: (definition) => definition.node.keywords.map(() => UNKNOWN), equals: sameItems },
);

const decorators = new NodeRegion<Decorator, Type>(
  "classDecorator",
  (cx, node) => ask.inferExpression(cx.with({ isDeferred: cx.file.isStub }), node.value),
  GROWING_TYPE,
);

export function writtenBases(definition: ClassDefinition): readonly WrittenBase[] {
  return definition.node.bases.length === 0 ? NO_TYPES : bases.get(definition);
}

/** One for each of the header's keywords, `**` ones included. */
export function keywordValues(definition: ClassDefinition): readonly Type[] {
  return definition.node.keywords.length === 0 ? NO_TYPES : keywords.get(definition);
}

export function classDecoratorValue(definition: ClassDefinition, node: Decorator): Type {
  return decorators.get(definition.scope, node);
}

/** The lazy parts of the header: type parameters, bases and keywords. */
export function checkClassHeader(cx: Inference, definition: ClassDefinition): void {
  const { node } = definition;
  for (const decorator of node.decorators) decorators.check(cx, decorator, definition.scope);
  if (node.typeParameters.length > 0) checkTypeParameters(cx, definition);
  if (node.bases.length > 0) bases.check(cx, definition);
  if (node.keywords.length > 0) keywords.check(cx, definition);
}

const baseValues = new Query(
  "explicitBases",
  (cls: PyClass): readonly Type[] => {
    // The stubs derive it from `Any`, which would make `NotImplemented` fit everywhere.
    if (cls.known === KnownClass.NotImplementedType) return NO_TYPES;
    const definition = classDefinitionOf(cls);
    if (definition !== null) return writtenBases(definition).map((base) => base.value);
    return ask.functionalBases(cls) ?? dynamicBases(cls);
  },
  {
    initial: () => NO_TYPES,
    equals: sameItems,
    widen: (before, after, round) => (round > LAST_ROUND_OF_BASES ? before : after),
  },
);

/** The values of the base expressions, starred ones spread. */
export function explicitBases(cls: PyClass): readonly Type[] {
  return baseValues.get(cls);
}

const NO_KEYWORDS: ReadonlyMap<string, Type> = new Map();

const keywordsByName = new Query(
  "classKeywords",
  (cls: PyClass): ReadonlyMap<string, Type> => {
    const definition = classDefinitionOf(cls);
    if (definition === null || definition.node.keywords.length === 0) return NO_KEYWORDS;
    const values = keywordValues(definition);
    const named = new Map<string, Type>();
    definition.node.keywords.forEach((keyword, index) => {
      if (keyword.name !== null) named.set(keyword.name.name, values[index]);
    });
    return named;
  },
  { initial: () => NO_KEYWORDS, equals: (before, after) => sameEntries(before, after) },
);

/** The values of the header's keywords, `metaclass` included. */
export function classKeywords(cls: PyClass): ReadonlyMap<string, Type> {
  return keywordsByName.get(cls);
}

const decoratorValues = new Query(
  "classDecorators",
  (cls: PyClass): readonly Type[] => {
    const definition = classDefinitionOf(cls);
    return definition?.node.decorators.map((node) => classDecoratorValue(definition, node)) ?? NO_TYPES;
  },
  { initial: () => NO_TYPES, equals: sameItems },
);

/** The values of the decorators, outermost first. */
export function classDecorators(cls: PyClass): readonly Type[] {
  return decoratorValues.get(cls);
}
