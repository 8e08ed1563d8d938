// The mixins of views, forms and tests, which use the attributes of whichever class they are combined with.

import { moduleUnit } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import { type ClassRules, mroClasses } from "../../infer/index.js";
import { Origin, type SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { KnownClass } from "../../types/known-classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";

const SUPPLIED_PROTOCOLS: readonly string[] = ["__iter__", "__getitem__", "__len__", "__contains__"];

function suppliedByOthers(name: string, ordinary: Lookup | null): Type | null {
  return ordinary === null && (!name.startsWith("__") || SUPPLIED_PROTOCOLS.includes(name)) ? UNKNOWN : null;
}

export const MIXIN_RULES: ClassRules = {
  isPartial: true,
  instanceMember: (_instance, name, ordinary) => suppliedByOthers(name, ordinary),
  classMember: (_cls, _self, name, ordinary) => suppliedByOthers(name, ordinary),
};

/** A project's class that is named as a mixin and derives from nothing else, where Django is installed. */
export function isMixin(cls: PyClass): boolean {
  return (
    cls.name.endsWith("Mixin") &&
    isInApp(cls) &&
    mroClasses(cls).every(({ name, known }) => name.endsWith("Mixin") || known === KnownClass.Object)
  );
}

export function isInApp({ identity: { file } }: PyClass): boolean {
  if (file.origin === Origin.SitePackages) return false;
  return file.program.resolveModule("django", null)?.file?.origin === Origin.SitePackages && importsDjango.get(file);
}

/** An environment may have Django for another project's sake, so the module has to import it, or an app's models. */
const importsDjango = new Query("importsDjango", (file: SourceFile): boolean => {
  const isDjango = (module: string | undefined) => module !== undefined && /^django(\.|$)|(^|\.)models$/.test(module);
  return moduleUnit(file).node.statements.some(
    (node) =>
      (node.kind === NodeKind.ImportFrom && isDjango(node.module?.name)) ||
      (node.kind === NodeKind.Import && node.names.some((alias) => isDjango(alias.name.name))),
  );
});
