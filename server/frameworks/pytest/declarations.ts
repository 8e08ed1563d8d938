// The fixtures that one module or class declares or imports.

import { type Identity, IdentityKind, moduleIdentity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type ImportFromDefinition, type Scope } from "../../binder/model.js";
import { contains } from "../../binder/parts.js";
import {
  definitionWithIdentity,
  identityOfDefinition,
  moduleScope,
  moduleUnit,
  scopeWithIdentity,
} from "../../binder/units.js";
import { sameFields, sameItemsBy } from "../../db/equality.js";
import { Query, TableQuery } from "../../db/query.js";
import {
  assignedExpression,
  declaredReturnType,
  functionFlags,
  generatorTypesOf,
  Inference,
  inferExpression,
  keywordValue,
  moduleImportedFrom,
  type Provider,
  returnedTypes,
} from "../../infer/index.js";
import { Origin, type SourceFile } from "../../project/model.js";
import { type Expression, NodeKind } from "../../syntax/ast.js";
import { unionOf } from "../../types/algebra/union.js";
import { Contains, NEVER, TypeKind, UNKNOWN } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { collectVariables } from "../../types/transform/map.js";
import { promote } from "../../types/transform/promote.js";
import { GROWING_TYPE } from "../../types/transform/widen.js";
import { isDefinedIn, lastName, writtenString } from "../library.js";

const DECORATOR_PACKAGES: readonly string[] = ["_pytest", "pytest", "pytest_asyncio"];

/** Whether the expression is `fixture` or `fixture(...)`. */
function isFixtureDecorator(scope: Scope, node: Expression): boolean {
  const callee = node.kind === NodeKind.Call ? node.callee : node;
  if (!lastName(callee).endsWith("fixture")) return false;
  const value = inferExpression(Inference.silent(scope), callee);
  return value.kind === TypeKind.Function && DECORATOR_PACKAGES.some((name) => isDefinedIn(value.identity, name));
}

/** The decorator of a fixture's `def`, or the callee in `name = fixture(...)(function)`. */
export function fixtureDecoratorOf(definition: Definition | null): Expression | null {
  if (definition === null) return null;
  const { scope } = definition;
  if (definition.kind === DefinitionKind.Function)
    return definition.node.decorators.find(({ value }) => isFixtureDecorator(scope, value))?.value ?? null;
  const call = assignedExpression(definition);
  return call?.kind === NodeKind.Call && call.args.length === 1 && isFixtureDecorator(scope, call.callee)
    ? call.callee
    : null;
}

function givenFixtureName(decorator: Expression): string | null {
  return decorator.kind === NodeKind.Call ? writtenString(keywordValue(decorator, "name")) : null;
}

export const PROVIDER_LIST = {
  initial: (): readonly Provider[] => [],
  equals: (a: readonly Provider[], b: readonly Provider[]) => sameItemsBy(a, b, sameFields),
};

function importedFixtures(definition: ImportFromDefinition): readonly Provider[] {
  const importer = definition.scope.unit.file;
  const file = moduleImportedFrom(importer, definition.node)?.file;
  // Most of what a test imports is the code under test, which need not be bound for this.
  const mayHaveFixtures =
    file && file.origin !== Origin.StandardLibrary && (file.isPackage || contains(file, "fixture"));
  if (!mayHaveFixtures) return [];
  if (definition.kind === DefinitionKind.StarImport) return declaredFixtures(moduleIdentity(file));
  const { name, asName } = definition.detail;
  const fixture = exportedFixtures.get(file, name.name);
  if (fixture === null) return [];
  return [asName !== null && fixture.name === name.name ? { ...fixture, name: asName.name } : fixture];
}

function fixturesOfDefinition(definition: Definition): readonly Provider[] {
  if (definition.kind === DefinitionKind.ImportFrom || definition.kind === DefinitionKind.StarImport)
    return importedFixtures(definition);
  const decorator = fixtureDecoratorOf(definition);
  if (decorator === null) return [];
  return [
    { name: givenFixtureName(decorator) ?? definition.place?.name ?? "", origin: identityOfDefinition(definition) },
  ];
}

const exportedFixtures = new TableQuery(
  "pytestExportedFixture",
  (file: SourceFile, name: string): Provider | null => {
    const definition = moduleScope(file).symbols.get(name)?.definitions.at(-1);
    return (definition && fixturesOfDefinition(definition).at(0)) ?? null;
  },
  { initial: () => null, equals: (a, b) => a?.name === b?.name && a?.origin === b?.origin },
);

const fixtureLists = new Query(
  "pytestFixtures",
  (owner: Identity): readonly Provider[] => {
    const scope = owner.parent === null ? moduleUnit(owner.file).root : scopeWithIdentity(owner);
    return (scope?.definitions.flatMap(fixturesOfDefinition) ?? []).reverse();
  },
  PROVIDER_LIST,
);

/** Of a module or a class. A later one hides an earlier one, and so comes first. */
export function declaredFixtures(owner: Identity): readonly Provider[] {
  return fixtureLists.get(owner);
}

function functionOfFixture(origin: Identity): Identity | null {
  if (origin.kind === IdentityKind.Function) return origin;
  const definition = definitionWithIdentity(origin);
  const call = assignedExpression(definition ?? undefined);
  const value =
    definition && call?.kind === NodeKind.Call && inferExpression(Inference.silent(definition.scope), call.args[0]);
  return value && value.kind === TypeKind.Function ? value.identity : null;
}

function inferFixtureValue(origin: Identity): Type {
  const fn = functionOfFixture(origin);
  if (fn === null) return UNKNOWN;
  const isGenerator = (functionFlags(fn) & FunctionFlags.Generator) !== 0;
  const declared = declaredReturnType(fn);
  if (declared !== null) {
    const value = isGenerator ? (generatorTypesOf(declared)?.yields ?? UNKNOWN) : declared;
    return collectVariables(value).length > 0 ? UNKNOWN : value;
  }
  const scope = fn.file.isStub ? null : scopeWithIdentity(fn);
  if (scope === null) return UNKNOWN;
  const { returns, yields } = returnedTypes(scope);
  const value = unionOf(isGenerator ? yields : returns);
  // A fixture that gives nothing is often a placeholder, which other modules override.
  if (value === NEVER || isNone(value) || (value.contains & Contains.Self && value.kind === TypeKind.TypeVar))
    return UNKNOWN;
  return value.kind === TypeKind.Function ? value : promote(value);
}

const fixtureValues = new Query("pytestFixtureValue", inferFixtureValue, GROWING_TYPE);

/** What the fixture returns or yields. An asynchronous one is awaited by its plugin. */
export function fixtureValue(origin: Identity): Type {
  return fixtureValues.get(origin);
}
