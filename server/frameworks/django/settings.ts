// `settings.NAME`, which is what the project's settings say, or else Django's default.

import { moduleIdentity } from "../../binder/identity.js";
import { identityOfDefinition, moduleScope, moduleUnit } from "../../binder/units.js";
import { sameEntries, sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { type ClassRules, publicSymbol } from "../../infer/index.js";
import { currentProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { Program, SourceFile } from "../../project/model.js";
import { slipsOf } from "../../project/vocabulary/slips.js";
import { inferredUnion } from "../../types/algebra/provenance.js";
import { NO_TYPES, UNKNOWN } from "../../types/base.js";
import { Provenance } from "../../types/kinds/sets.js";
import { isNone } from "../../types/known-classes.js";
import { promote } from "../../types/transform/promote.js";
import { isMentioned } from "../library.js";
import { settingsModules } from "./apps.js";

const settingsByName = new Query(
  "djangoSettings",
  (program: Program): ReadonlyMap<string, readonly SourceFile[]> => {
    const defaults = program.resolveModule("django.conf.global_settings", null)?.file;
    const holders = new Map<string, SourceFile[]>();
    for (const file of [...settingsModules(program), ...(defaults ? [defaults] : [])])
      for (const [name, { definitions }] of moduleUnit(file).root.symbols)
        if (name === name.toUpperCase() && definitions.length > 0)
          holders.set(name, [...(holders.get(name) ?? []), file]);
    return holders;
  },
  { equals: (a, b) => sameEntries(a, b, sameItems) },
);

function holdersOf(name: string): readonly SourceFile[] {
  return settingsByName.get(currentProgram()).get(name) ?? NO_TYPES;
}

export const SETTINGS_RULES: ClassRules = {
  instanceMember(_instance, name) {
    if (name !== name.toUpperCase()) return null;
    const own = holdersOf(name).filter(({ origin }) => !isLibrary(origin));
    const types = own.map((file) => promote(publicSymbol(moduleIdentity(file), name)?.type ?? UNKNOWN));
    // A deployment may fill in an empty value, and a reusable app has no settings at all.
    const isTelling = types.length > 0 && !types.some(isNone);
    return isTelling ? inferredUnion(types, Provenance.Possible) : holdersOf(name).length > 0 ? UNKNOWN : null;
  },
  write: (_instance, name) => (name === name.toUpperCase() ? { accepts: UNKNOWN } : null),
  memberNames: () => [...settingsByName.get(currentProgram()).keys()],
  memberOrigin(_cls, name) {
    const definition = holdersOf(name)
      .map((file) => moduleScope(file).symbols.get(name)?.definitions.at(-1))
      .at(0);
    return definition === undefined ? null : identityOfDefinition(definition);
  },
  rejects: (_instance, { attribute: { name } }) =>
    slipsOf(name).some((each) => holdersOf(each).length > 0) && !isMentioned(name),
};
