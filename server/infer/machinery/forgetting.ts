// Freeing what was inferred about the names that a file no longer has.

import { IdentityKind, moduleIdentity } from "../../binder/identity.js";
import { evictUnused } from "../../db/query.js";
import type { SourceFile } from "../../project/model.js";
import { classWithIdentity } from "../../types/kinds/classes.js";

export function forgetUnused(file: SourceFile): void {
  evictUnused(file);
  moduleIdentity(file).forEachInside((identity) => {
    evictUnused(identity);
    if (identity.kind !== IdentityKind.Class) return;
    const cls = classWithIdentity(identity);
    for (const key of [cls, cls.plainInstance, cls.literal]) if (key !== null) evictUnused(key);
  });
}
