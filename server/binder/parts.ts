// The parts of a file that a traced run notes its reads by, so that an edit in one body leaves the rest of a cache good.

import type { Dependency } from "../db/frame.js";
import { Attachment } from "../db/query.js";
import type { SourceFile } from "../project/model.js";
import type { Identity } from "./identity.js";

export class FilePart implements Dependency {
  readBy = 0;
  mark = 0;

  constructor(
    readonly file: SourceFile,
    /** Whose body it is. Null for the outline: all that a file means without a look into its functions. */
    readonly fn: Identity | null,
  ) {}

  changedSince(): boolean {
    return true;
  }
}

const outlines = new Attachment((file: SourceFile) => new FilePart(file, null));
const bodies = new Attachment((fn: Identity) => new FilePart(fn.file, fn));

export function outlinePart(file: SourceFile): FilePart {
  return outlines.get(file);
}

export function bodyPart(fn: Identity): FilePart {
  return bodies.get(fn);
}
