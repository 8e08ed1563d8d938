// pytest: the parameters of tests and fixtures are given the fixtures of their names.
//
// This folder finds the fixture behind each parameter of a test, by pytest's rules of visibility.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { Definition, Scope } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity, identityOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import { type Framework, keywordValue, type Provider } from "../../infer/index.js";
import type { Call, Str } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { ancestorNamed, classNamed, instanceNamed, lastName } from "../library.js";
import { fixtureDecoratorOf, fixtureValue } from "./declarations.js";
import { parametrizedPlaces } from "./parametrize.js";
import { hasTestName, isTest, requestedFixtures, takesFixtures } from "./requests.js";
import { isOverriddenBelow, nearestFixture, visibleFixtures } from "./visibility.js";

/** `request` is no declared fixture, so its class stands in as its definition. */
function requestProvider(): Provider | null {
  const cls = classNamed("_pytest.fixtures.FixtureRequest");
  return cls && { name: "request", origin: cls.identity };
}

function findFixture(fn: Identity, name: string): Provider | null {
  return name === "request" ? requestProvider() : nearestFixture(fn, name);
}

function allFixtures(fn: Identity): readonly Provider[] {
  const request = takesFixtures(fn) ? requestProvider() : null;
  return request === null ? [] : [...visibleFixtures(fn), request];
}

/** `usefixtures("name")`, `getfixturevalue("name")`, and the `name="name"` of a fixture itself. */
function fixtureNamedBy(scope: Scope, call: Call, argument: Str): Provider | null {
  const callee = lastName(call.callee);
  const name = argument.value;
  if (callee === "getfixturevalue") return findFixture(scope.identity, name);
  if (callee === "usefixtures") return findFixture(scope.identity.child(IdentityKind.Function, callee, -1), name);
  if (!callee.endsWith("fixture") || keywordValue(call, "name") !== argument) return null;
  const decorated = scope.definitions.find((each) => fixtureDecoratorOf(each) === call);
  return decorated === undefined ? null : { name, origin: identityOfDefinition(decorated) };
}

function isTestCase({ parent }: Identity): boolean {
  return (
    parent?.kind === IdentityKind.Class &&
    ancestorNamed(classWithIdentity(parent), "unittest.case", "TestCase") !== null
  );
}

/** Without pytest, a `TestCase` is still run by `unittest`. */
function testArguments(definition: Definition): readonly string[] | null {
  if (definition.kind !== DefinitionKind.Function && definition.kind !== DefinitionKind.Class) return null;
  const { detail: identity } = definition;
  const members =
    definition.kind === DefinitionKind.Class ? (scopeWithIdentity(identity)?.definitions ?? []) : [definition];
  const test = members
    .flatMap((each) => (each.kind === DefinitionKind.Function ? each.detail : []))
    .find((each) => isTest(each) || (hasTestName(each) && isTestCase(each)));
  if (test === undefined) return null;
  const { file } = identity;
  const path: string[] = [];
  for (let each = identity; each.parent !== null; each = each.parent) path.unshift(each.name);
  if (isTestCase(test) && file.program.resolveModule("pytest", file) === null)
    return ["-m", "unittest", [file.moduleName(), ...path].join(".")];
  return ["-m", "pytest", [file.path, ...path].join("::")];
}

export const PYTEST: Framework = {
  testArguments,
  namesIn: parametrizedPlaces,
  injection: {
    providerFor: (fn, name) => (requestedFixtures(fn).includes(name) ? findFixture(fn, name) : null),
    providersFor: allFixtures,
    providerNamedBy: fixtureNamedBy,
    typeOf({ name, origin }, receiver) {
      if (isOverriddenBelow(receiver, name)) return UNKNOWN;
      if (origin.kind !== IdentityKind.Class) return fixtureValue(origin);
      const isFixture = fixtureDecoratorOf(definitionWithIdentity(receiver)) !== null;
      return instanceNamed(isFixture ? "_pytest.fixtures.SubRequest" : "_pytest.fixtures.FixtureRequest");
    },
  },
};
