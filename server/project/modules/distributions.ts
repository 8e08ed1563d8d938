// Which installed distribution a file came with, by the records that installers leave beside it.

import { join } from "node:path";
import { distributionName } from "../config/dependencies.js";
import { Origin, type SourceFile } from "../model.js";
import type { DeclaredDependencies } from "../settings.js";
import { topLevelOf } from "./names.js";
import type { SearchRoot } from "./search-root.js";

const RECORDED_SOURCE = /^[^,"\r\n]+\.pyi?(?=,)/gm;

export class Distributions {
  /** By path. Null where several have installed the same file. */
  private readonly owners = new Map<string, string | null>();

  constructor(roots: readonly SearchRoot[]) {
    for (const root of roots.filter(({ origin }) => origin === Origin.SitePackages)) {
      for (const folder of root.listing(root.path).entries.keys()) {
        if (!folder.endsWith(".dist-info")) continue;
        const name = distributionName(folder.split("-")[0]);
        for (const [recorded] of root.text(join(root.path, folder, "RECORD")).matchAll(RECORDED_SOURCE)) {
          const path = join(root.path, recorded);
          this.owners.set(path, this.owners.has(path) ? null : name);
        }
      }
    }
  }

  /** The owner of a file that the importer has no declared right to; null if it has one, or the owner is unclear. */
  undeclaredOwner(path: string, importer: SourceFile, declared: DeclaredDependencies): string | null {
    const owner = this.owners.get(path) ?? null;
    if (owner === null || owner === declared.name || declared.runtime.includes(owner)) return null;
    // Tests and tools may use what only developers install. The package that is shipped may not.
    const isShipped = distributionName(topLevelOf(importer.moduleName())) === declared.name;
    return !isShipped && declared.development.includes(owner) ? null : owner;
  }
}
