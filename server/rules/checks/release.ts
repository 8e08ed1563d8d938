// Freeing what only a file's own check needed, while that is still cheap to collect.

import { basename } from "node:path";
import { type Identity, IdentityKind, moduleIdentity } from "../../binder/identity.js";
import type { Unit } from "../../binder/model.js";
import { globalsDeclaredByBodies } from "../../binder/summaries.js";
import { attributesAssignedIn, outermostFunctions, releaseBody, releaseBodyUnit } from "../../binder/units.js";
import { dropResults } from "../../db/query.js";
import { functionDefinitionOf } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { LateBody } from "../../syntax/parser/late-bodies.js";

const SELDOM_IMPORTED = /^test_|_test\.py$/;

/** The characters of a body that is likely too long for callers to infer its result. A wrong guess only costs a parse. */
const LONG_BODY = 1000;

/** Other files read the bodies that assign attributes or globals, and short ones whose results are inferred. */
function isReadFromOutside(fn: Identity): boolean {
  if (fn.parent?.kind === IdentityKind.Class && attributesAssignedIn(fn).length > 0) return true;
  const node = functionDefinitionOf(fn)?.node;
  if (node === undefined) return false;
  const isInferred = node.returns === null && fn.file.settings().inferReturnTypes;
  return (
    (isInferred && node.body.end - node.body.start < LONG_BODY) || globalsDeclaredByBodies(fn.file)?.has(node) === true
  );
}

/** The outermost functions whose bodies matter to their own file's check alone. */
export function selfContainedBodies(file: SourceFile): readonly Identity[] {
  return outermostFunctions(file).filter((fn) => !isReadFromOutside(fn));
}

/** Frees a body as soon as it has been checked, if it was parsed for that alone. */
export function releaseIfLate({ node, root }: Unit): void {
  if (node instanceof LateBody && !isReadFromOutside(root.identity)) releaseBody(root.identity);
}

export function releaseWhole(file: SourceFile): void {
  moduleIdentity(file).forEachInside(dropResults);
  file.release();
}

/** For a file that will not change. Whatever is needed after all is worked out again. */
export function releaseChecked(file: SourceFile): void {
  if (SELDOM_IMPORTED.test(basename(file.path))) {
    releaseWhole(file);
    return;
  }
  for (const fn of outermostFunctions(file)) {
    if (isReadFromOutside(fn)) releaseBodyUnit(fn);
    else releaseBody(fn);
  }
}
