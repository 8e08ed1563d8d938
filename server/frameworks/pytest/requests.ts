// Which functions pytest calls, and which of their parameters it fills with fixtures.

import { basename } from "node:path";
import { type Identity, IdentityKind } from "../../binder/identity.js";
import { definitionWithIdentity, moduleUnit, scopeWithIdentity } from "../../binder/units.js";
import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { displayElements, functionDefinitionOf, functionFlags, hasReceiver, keywordValue } from "../../infer/index.js";
import { type Call, type Expression, NodeKind, type Parameter, ParameterKind } from "../../syntax/ast.js";
import { NO_TYPES } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { ancestorNamed, isWrittenTrue, lastName, writtenString, writtenValue } from "../library.js";
import { fixtureDecoratorOf } from "./declarations.js";

const TEST_FILE = /^(?:test_.*|.*_test|tests)\.py$/;

function isTest({ name, parent, file }: Identity): boolean {
  if (!name.startsWith("test") || !TEST_FILE.test(basename(file.path))) return false;
  if (parent?.kind !== IdentityKind.Class) return parent?.kind === IdentityKind.Module;
  return (
    parent.name.startsWith("Test") && ancestorNamed(classWithIdentity(parent), "unittest.case", "TestCase") === null
  );
}

/** Whether pytest supplies the function's arguments. */
export function takesFixtures(fn: Identity): boolean {
  return isTest(fn) || fixtureDecoratorOf(definitionWithIdentity(fn)) !== null;
}

/** The decorators and `pytestmark` values that apply to a function. */
function marksOf(fn: Identity): readonly Call[] {
  const marks: Expression[] = [];
  for (let owner: Identity | null = fn; owner !== null; owner = owner.parent) {
    const node = definitionWithIdentity(owner)?.node;
    if (node?.kind === NodeKind.FunctionDef || node?.kind === NodeKind.ClassDef)
      marks.push(...node.decorators.map(({ value }) => value));
    const shared = owner === fn ? null : writtenValue(scopeWithIdentity(owner), "pytestmark");
    if (shared !== null) marks.push(...(displayElements(shared) ?? [shared]));
  }
  const { root } = moduleUnit(fn.file);
  // A mark that several tests use is often kept in a variable.
  return marks
    .map((mark) => (mark.kind === NodeKind.Name && writtenValue(root, mark.name)) || mark)
    .filter((mark) => mark.kind === NodeKind.Call);
}

/** The names in a `parametrize` mark that get their values from it; null if they cannot be told. */
function parametrizedNames(mark: Call): readonly string[] | null {
  const written = mark.args.at(0) ?? keywordValue(mark, "argnames");
  const indirect = keywordValue(mark, "indirect");
  if (written === null || isWrittenTrue(indirect)) return [];
  const items = (displayElements(written) ?? [written]).map(writtenString);
  const throughFixtures = (indirect && displayElements(indirect))?.map(writtenString) ?? [];
  if (items.includes(null)) return null;
  return items
    .flatMap((item) => item?.split(",") ?? [])
    .map((name) => name.trim())
    .filter((name) => !throughFixtures.includes(name));
}

/** The parameters that Hypothesis fills. Strategies given by position go to the last ones. */
function drawnNames(given: Call, parameters: readonly Parameter[]): readonly string[] {
  const last = parameters.slice(Math.max(0, parameters.length - given.args.length));
  return [...last, ...given.keywords].flatMap((each) => each.name?.name ?? []);
}

/** Whether `@patch(...)` passes a mock as a positional argument, as it does unless it is given the replacement. */
function passesMock(mark: Call): boolean {
  const isOnObject = mark.callee.kind === NodeKind.Attribute && mark.callee.attribute.name === "object";
  const patch = isOnObject && mark.callee.kind === NodeKind.Attribute ? mark.callee.value : mark.callee;
  return lastName(patch) === "patch" && mark.args.length < (isOnObject ? 3 : 2) && keywordValue(mark, "new") === null;
}

function readRequests(fn: Identity): readonly string[] {
  const definition = functionDefinitionOf(fn);
  if (definition === null || !takesFixtures(fn)) return NO_TYPES;
  const marks = marksOf(fn);
  const given = new Set<string>();
  const { parameters } = definition.node;
  for (const mark of marks) {
    const kind = lastName(mark.callee);
    const names =
      kind === "parametrize" ? parametrizedNames(mark) : kind === "given" ? drawnNames(mark, parameters) : [];
    if (names === null) return NO_TYPES;
    for (const name of names) given.add(name);
  }
  return parameters
    .slice(Number(hasReceiver(definition)) + marks.filter(passesMock).length)
    .filter(
      ({ parameterKind: kind, defaultValue }) =>
        defaultValue === null && (kind === ParameterKind.PositionalOrKeyword || kind === ParameterKind.KeywordOnly),
    )
    .map(({ name }) => name.name)
    .filter((name) => !given.has(name));
}

const requests = new Query("pytestRequests", readRequests, { initial: () => NO_TYPES, equals: sameItems });

/** The parameters that stand for fixtures. */
export function requestedFixtures(fn: Identity): readonly string[] {
  const mayAsk = fn.name.startsWith("test") || (functionFlags(fn) & FunctionFlags.Decorated) !== 0;
  return mayAsk ? requests.get(fn) : NO_TYPES;
}
