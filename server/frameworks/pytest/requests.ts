// Which functions pytest calls, and which of their parameters it fills with fixtures.

import { basename } from "node:path";
import picomatch from "picomatch";
import { type Identity, IdentityKind } from "../../binder/identity.js";
import { DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity, moduleScope, moduleUnit, scopeWithIdentity } from "../../binder/units.js";
import { sameEntries, sameItems } from "../../db/equality.js";
import { Query, TableQuery } from "../../db/query.js";
import { displayElements, functionDefinitionOf, functionFlags, hasReceiver, keywordValue } from "../../infer/index.js";
import { readPytestSettings } from "../../project/config/pytest.js";
import { childPath } from "../../project/files/paths.js";
import { Origin, type Program, type SourceFile } from "../../project/model.js";
import { type Call, type Expression, NodeKind, type Parameter, ParameterKind } from "../../syntax/ast.js";
import { NO_TYPES } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { ancestorNamed, isWrittenTrue, lastName, writtenString, writtenValue } from "../library.js";
import { fixtureDecoratorOf } from "./declarations.js";
import { modulesVisibleFrom } from "./visibility.js";

const DEFAULT_PATTERNS = {
  // Django's apps have a `tests.py`.
  python_files: ["test_*.py", "*_test.py", "tests.py"],
  python_classes: ["Test"],
  python_functions: ["test"],
};

const settingsOf = new Query(
  "pytestSettings",
  (program: Program) => readPytestSettings((name) => program.file(childPath(program.projectRoot, name)).text()),
  { equals: (a, b) => sameEntries(a, b, sameItems) },
);

/** A pattern for a class or a function that has no wildcard is a prefix. */
const matchers = new TableQuery("pytestMatcher", (program: Program, setting: keyof typeof DEFAULT_PATTERNS) => {
  const patterns = settingsOf.get(program).get(setting) ?? DEFAULT_PATTERNS[setting];
  const globs = patterns.map((each) =>
    setting === "python_files" || /[*?[]/.test(each) ? basename(each) : `${each}*`,
  );
  return { matches: picomatch([...globs].filter((each) => each !== "")) };
});

const testFiles = new Query(
  "isTestFile",
  ({ program, path, origin }: SourceFile) =>
    origin !== Origin.StandardLibrary && matchers.get(program, "python_files").matches(basename(path)),
);

export function hasTestName({ name, file }: Identity): boolean {
  return testFiles.get(file) && matchers.get(file.program, "python_functions").matches(name);
}

export function isTest(fn: Identity): boolean {
  const { parent, file } = fn;
  if (!hasTestName(fn)) return false;
  if (parent?.kind !== IdentityKind.Class) return parent?.kind === IdentityKind.Module;
  return (
    matchers.get(file.program, "python_classes").matches(parent.name) &&
    ancestorNamed(classWithIdentity(parent), "unittest.case", "TestCase") === null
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

/** The names that a `pytest_generate_tests` in the module or a `conftest.py` may give values to, in place of a fixture. */
const generatedNames = new Query(
  "pytestGeneratedNames",
  (file: SourceFile): readonly string[] =>
    modulesVisibleFrom(file).flatMap((each) => {
      const hook = moduleScope(each).symbols.get("pytest_generate_tests")?.definitions.at(-1);
      const calls = hook?.kind === DefinitionKind.Function ? (scopeWithIdentity(hook.detail)?.calls ?? []) : [];
      return calls.flatMap((call) => (lastName(call.callee) === "parametrize" ? (parametrizedNames(call) ?? []) : []));
    }),
  { equals: sameItems },
);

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
  for (const name of generatedNames.get(fn.file)) given.add(name);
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
  const mayAsk = hasTestName(fn) || (functionFlags(fn) & FunctionFlags.Decorated) !== 0;
  return mayAsk ? requests.get(fn) : NO_TYPES;
}
