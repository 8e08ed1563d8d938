// Rules out what is called without being named: overrides, tests, and whatever a framework is handed.

import type { Definition } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import {
  argumentsToTest,
  bodyNames,
  classDefinitionOf,
  isDefinitionReachable,
  mroClasses,
  someDescendant,
} from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { Origin } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { hasWord, Role } from "../../project/vocabulary/words.js";
import { derivesFrom, hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { registrarOf } from "../behaviour/decorators.js";
import { definitionAtSite, siteAt } from "../cursor/site.js";
import type { UnusedCandidate } from "./usage.js";

/** The standard library calls these on any object that is passed as a file, a mapping, a handler or the like. */
const DUCK_TYPED = new Set(
  `read read1 readinto readline readlines write writelines flush close seek tell truncate fileno isatty readable writable
  seekable keys items values get send throw acquire release`.split(/\s+/),
);

/** What pytest, unittest and behave look up by name. */
const TEST_HOOKS =
  /^(?:pytest_\w+|(?:setup|teardown)_(?:module|function|class|method)|(?:setUp|tearDown)Module|load_tests|(?:before|after)_(?:all|feature|rule|scenario|step|tag))$/;

/** These bases call nothing that they do not define. */
const INERT_MODULES = /^(?:builtins|abc|typing|typing_extensions|enum|collections|_collections_abc|threading)$/;

/** Whether code outside the project may look at the class, and call its methods by their names. */
function hasOutsideBase(cls: PyClass): boolean {
  const isOutside = ({ identity: { file } }: PyClass) =>
    isLibrary(file.origin) && !INERT_MODULES.test(file.moduleName());
  return hasClassFlag(cls, ClassFlags.DynamicBase) || mroClasses(cls).some(isOutside);
}

function isCalledAsMember(cls: PyClass, name: string): boolean {
  const { file } = cls.identity;
  const overrides = (each: PyClass) =>
    mroClasses(each).some((base) => !derivesFrom(base, cls) && bodyNames(base).has(name));
  const isReachedIn = (each: PyClass) =>
    overrides(each) || (hasOutsideBase(each) && (!name.startsWith("_") || hasClassFlag(each, ClassFlags.DynamicBase)));
  // `_repr_html_` and `_missing_` are hooks, as the names with two underscores are.
  if (DUCK_TYPED.has(name) || /^_[^_].*_$/.test(name) || hasClassFlag(cls, ClassFlags.Protocol)) return true;
  if (isReachedIn(cls) || someDescendant(cls, isReachedIn)) return true;
  for (const words of file.program.vocabulary.importedBy(file)) if (hasWord(words, Role.Attribute, name)) return true;
  return false;
}

/** A project that uses these looks for classes that it does not name. */
const SCANNERS = ["__subclasses__", "getmembers"];

/** A class may be found through its base: by a framework, or by the project itself. */
function isFoundByBase(cls: PyClass): boolean {
  const { vocabulary } = cls.identity.file.program;
  const hasOwnBase = mroClasses(cls).some((base) => base !== cls && !isLibrary(base.identity.file.origin));
  const isFromPackage = mroClasses(cls).some(
    ({ identity: { file } }) => file.origin === Origin.SitePackages || topLevelOf(file.moduleName()) === "unittest",
  );
  return (
    isFromPackage ||
    hasClassFlag(cls, ClassFlags.DynamicBase) ||
    (hasOwnBase && SCANNERS.some((name) => vocabulary.has(Role.Attribute, name) || vocabulary.has(Role.Mention, name)))
  );
}

function isCalledUnnamed(definition: Definition, name: string): boolean {
  if (!isDefinitionReachable(definition) || registrarOf(definition) !== null || argumentsToTest(definition) !== null)
    return true;
  if (TEST_HOOKS.test(name)) return true;
  if (definition.kind === DefinitionKind.Class && isFoundByBase(classWithIdentity(definition.detail))) return true;
  const { scope } = definition;
  if (scope.kind !== ScopeKind.Class) return false;
  const cls = classWithIdentity(scope.identity);
  const owner = classDefinitionOf(cls);
  // A class inside another is mostly its options, as `Meta` and `Config` are.
  const isOptions = definition.kind === DefinitionKind.Class && owner !== null && registrarOf(owner) !== null;
  return isOptions || (owner !== null && argumentsToTest(owner) !== null) || isCalledAsMember(cls, name);
}

/** The members of a class that is itself unused are not listed again. */
export function confirmUnused(file: SourceFile, candidates: readonly UnusedCandidate[]): UnusedCandidate[] {
  const unused = candidates.filter(({ span, name }) => {
    const definition = definitionAtSite(siteAt(file, span.end));
    return (
      definition !== null &&
      !(definition.place?.definitions ?? [definition]).some((each) => isCalledUnnamed(each, name))
    );
  });
  const classes = unused.filter(({ kind }) => kind === "class").map(({ container, name }) => `${container}.${name}.`);
  return unused.filter(({ container }) => !classes.some((prefix) => `${container}.`.startsWith(prefix)));
}
