// What a module offers to those who import it.

import { moduleIdentity } from "../../../binder/identity.js";
import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { placeOfName } from "../../../binder/values.js";
import { TableQuery } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { ANY, UNKNOWN } from "../../../types/base.js";
import { isNone } from "../../../types/known-classes.js";
import { found, type Lookup, withType } from "../../../types/lookup.js";
import { GROWING_LOOKUP } from "../../../types/transform/widen.js";
import { moduleImportedFrom } from "../../declared/imported-modules.js";
import { isLenient, unionOfSeen } from "../../machinery/evidence.js";
import { typeOfBindings } from "../flow/evaluate.js";
import { dunderAll } from "./dunder-all.js";
import { configuredConstant } from "./library.js";
import { moduleGetattr, submoduleOf } from "./modules.js";
import { bindingsAtEnd, publicLookup } from "./symbols.js";

export enum Presence {
  Never,
  Sometimes,
  Always,
}

/** In a stub, an import is private unless it is marked as meant for others. */
function isExported(definition: Definition, name: string): boolean {
  if (definition.kind !== DefinitionKind.Import && definition.kind !== DefinitionKind.ImportFrom) return true;
  const { file } = definition.scope.unit;
  const { name: imported, asName } = definition.detail;
  if (!file.isStub || asName?.name === imported.name) return true;
  return isSubmoduleIdiom(definition) || dunderAll(file)?.has(name) === true;
}

/** `from . import name` in a package's `__init__`. */
function isSubmoduleIdiom(definition: Definition): boolean {
  const { file } = definition.scope.unit;
  if (definition.kind !== DefinitionKind.ImportFrom || !file.isPackage || definition.detail.asName !== null)
    return false;
  return moduleImportedFrom(file, definition.node)?.file === file;
}

function presenceOf(file: SourceFile, name: string, isWanted: (definition: Definition) => boolean): Presence {
  const { definitions, mayBeUnset } = bindingsAtEnd(placeOfName(moduleScope(file), name));
  const exported = definitions.filter((each) => isWanted(each) && isExported(each, name));
  if (exported.length === 0) return Presence.Never;
  return mayBeUnset || exported.length < definitions.length ? Presence.Sometimes : Presence.Always;
}

/** Whether the module binds and exports a name. Infers nothing about its type. */
export function exportPresence(file: SourceFile, name: string): Presence {
  return presenceOf(file, name, () => true);
}

const exportedSymbols = new TableQuery(
  "exportedSymbol",
  (file: SourceFile, name: string): Lookup | null => {
    const place = placeOfName(moduleScope(file), name);
    if (place === null) return null;
    if (file.isStub && place.definitions.some((each) => !isExported(each, name))) {
      const { definitions } = bindingsAtEnd(place);
      const exported = definitions.filter((each) => isExported(each, name));
      if (exported.length === 0) return null;
      if (exported.length < definitions.length) return found(typeOfBindings(exported, place), false);
    }
    const symbol = configuredConstant(moduleIdentity(file), name) ?? publicLookup(place);
    // A variable that is only ever seen to be `None` is filled by code that is not seen.
    const isPlaceholder = symbol !== null && !symbol.isDeclared && isNone(symbol.type) && isLenient(file);
    return isPlaceholder ? withType(symbol, unionOfSeen([symbol.type, UNKNOWN], file)) : symbol;
  },
  GROWING_LOOKUP,
);

export function exportedSymbol(file: SourceFile, name: string): Lookup | null {
  return exportedSymbols.get(file, name);
}

/** It starts from `Never`, so that modules which star-import each other do not make up names. */
const starPresences = new TableQuery(
  "starPresence",
  (file: SourceFile, name: string): Presence => {
    const all = dunderAll(file);
    if (all === null ? name.startsWith("_") : !all.has(name)) return Presence.Never;
    const isImplicit = (each: Definition) => each.kind === DefinitionKind.Submodule || isSubmoduleIdiom(each);
    const presence = presenceOf(file, name, (each) => all !== null || !file.isStub || !isImplicit(each));
    // A listed name may be a submodule, or be made in a way that cannot be followed.
    const isListedOnly =
      presence === Presence.Never && all !== null && !moduleScope(file).symbols.get(name)?.definitions.length;
    return isListedOnly ? Presence.Always : presence;
  },
  {
    initial: () => Presence.Never,
    widen: (before, after, round) => (round > 2 && before > after ? before : after),
  },
);

/** Whether a `from m import *` binds a name. */
export function starPresence(star: Definition, name: string): Presence {
  const { file } = star.scope.unit;
  const source = star.kind === DefinitionKind.StarImport ? moduleImportedFrom(file, star.node)?.file : null;
  return source && source !== file ? starPresences.get(source, name) : Presence.Never;
}

/** What a `from m import *` binds to a name, given that it does. */
export function starredSymbol(star: Definition, name: string): Lookup | null {
  const { file } = star.scope.unit;
  const module = star.kind === DefinitionKind.StarImport ? moduleImportedFrom(file, star.node) : null;
  if (!module?.file) return null;
  if (file.settings().replacesImportWithAny(module.name)) return found(ANY);
  return exportedSymbol(module.file, name) ?? submoduleOf(module, name, file) ?? moduleGetattr(module, name);
}
