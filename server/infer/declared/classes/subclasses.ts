// The classes that the project derives from a class.

import { DefinitionKind, type Unit } from "../../../binder/model.js";
import { bodyUnit, definitionWithIdentity, moduleUnit, outermostFunctions } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { SourceFile } from "../../../project/model.js";
import { Role } from "../../../project/vocabulary/words.js";
import { NodeKind } from "../../../syntax/ast.js";
import { NO_TYPES } from "../../../types/base.js";
import { derivesFrom, hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";

function classesWithBases(unit: Unit | null): readonly PyClass[] {
  return (unit?.scopes ?? []).flatMap(({ definitions }) =>
    definitions.flatMap((each) =>
      each.kind === DefinitionKind.Class && each.node.bases.length > 0 ? classWithIdentity(each.detail) : [],
    ),
  );
}

const derivedClassesIn = new Query(
  "derivedClassesIn",
  (file: SourceFile): readonly PyClass[] => {
    const text = file.text();
    const withClasses = outermostFunctions(file).filter((fn) => {
      const node = definitionWithIdentity(fn)?.node;
      return node?.kind === NodeKind.FunctionDef && /^\s*class\s/m.test(text.slice(node.body.start, node.body.end));
    });
    return [moduleUnit(file), ...withClasses.map(bodyUnit)].flatMap(classesWithBases);
  },
  { equals: sameItems },
);

/** The identifiers among a class's bases. */
const writtenBases = new Query(
  "writtenBases",
  ({ identity }: PyClass): readonly string[] => {
    const node = definitionWithIdentity(identity)?.node;
    const bases = node?.kind === NodeKind.ClassDef ? node.bases : [];
    return bases.flatMap(({ start, end }) =>
      identity.file
        .untracedText()
        .slice(start, end)
        .split(/[^\p{ID_Continue}]+/u),
    );
  },
  { equals: sameItems },
);

/** Where a base cannot be resolved, as when it is loaded by name at run time, its written name is all there is to go by. */
const subclassesIn = new TableQuery(
  "subclassesIn",
  (base: PyClass, file: SourceFile): readonly PyClass[] =>
    derivedClassesIn
      .get(file)
      .filter(
        (cls) =>
          cls !== base &&
          (derivesFrom(cls, base) ||
            (hasClassFlag(cls, ClassFlags.DynamicBase) && writtenBases.get(cls).includes(base.name))),
      ),
  { initial: () => NO_TYPES, equals: sameItems },
);

/** The nearest are tried first, and files are opened only until one passes. */
export function someDescendant(base: PyClass, test: (cls: PyClass) => boolean): boolean {
  const { file } = base.identity;
  if (isLibrary(file.origin)) return false;
  const seen = new Set([base]);
  const passesIn = (parent: PyClass, holder: SourceFile) =>
    subclassesIn.get(parent, holder).some((cls) => seen.size !== seen.add(cls).size && test(cls));
  for (const parent of seen) {
    if (passesIn(parent, parent.identity.file)) return true;
    if (file.program.vocabulary.filesWith(Role.Base, parent.name).some((each) => passesIn(parent, each))) return true;
  }
  return false;
}

/** Opens no file. A library's own subclasses are not known. */
export function mayBeDerivedFrom({ identity: { file, name } }: PyClass): boolean {
  return isLibrary(file.origin) || file.program.vocabulary.has(Role.Base, name);
}
