// The parts of a file that a traced run notes its reads by, so that an edit leaves the rest of a cache good.

import type { Dependency } from "../db/frame.js";
import { Attachment, TableQuery } from "../db/query.js";
import { recordRead } from "../db/runtime.js";
import { isLibrary } from "../project/files/source-file.js";
import type { SourceFile } from "../project/model.js";
import type { Identity } from "./identity.js";
import type { Place } from "./model.js";

export enum PartKind {
  /** All that a file means without a look into its functions. */
  Outline = "O",
  /** Of that, what is no plain definition of a name: tests, calls, loops. Any name's value may depend on it. */
  Frame = "F",
  /** The top-level statements that bear on one name, also where there are none. */
  Name = "N",
  /** An outermost function's body. */
  Body = "B",
  /** Whether it has a given text anywhere, or with none given, any text at all. */
  Contains = "C",
}

/** Keywords are no names, so these stand for all statements of a kind. */
export type StatementKeyword = "class" | "from" | "import";

export class FilePart implements Dependency {
  readBy = 0;
  mark = 0;

  constructor(
    readonly file: SourceFile,
    readonly kind: PartKind,
    /** The name, or the function whose body it is. */
    readonly subject: string | Identity,
  ) {}

  changedSince(): boolean {
    return true;
  }
}

const outlines = new Attachment((file: SourceFile) => new FilePart(file, PartKind.Outline, ""));
const frames = new Attachment((file: SourceFile) => new FilePart(file, PartKind.Frame, ""));
const names = new Attachment((_file: SourceFile) => new Map<string, FilePart>());
const bodies = new Attachment((fn: Identity) => new FilePart(fn.file, PartKind.Body, fn));

export function framePart(file: SourceFile): FilePart {
  return frames.get(file);
}

export function bodyPart(fn: Identity): FilePart {
  return bodies.get(fn);
}

export function namePart(file: SourceFile, name: string, known = names.get(file)): FilePart {
  let part = known.get(name);
  if (part === undefined) {
    part = new FilePart(file, PartKind.Name, name);
    known.set(name, part);
  }
  return part;
}

export function isTraced({ program, origin }: SourceFile): boolean {
  return program.isBatch && program.recordsReads && !isLibrary(origin);
}

export function noteOutline(file: SourceFile): void {
  if (isTraced(file)) recordRead(outlines.get(file));
}

export function containsText(text: string, wanted: string): boolean {
  return text !== "" && text.includes(wanted);
}

const searches = new TableQuery("contains", (file: SourceFile, wanted: string) => {
  if (isTraced(file)) recordRead(new FilePart(file, PartKind.Contains, wanted));
  return containsText(file.untracedText(), wanted);
});

/** An edit that leaves the answer as it is repeats no work. */
export function contains(file: SourceFile, wanted: string): boolean {
  return searches.get(file, wanted);
}

/** A module's names in a traced run. Each lookup is noted, whether or not it finds anything. */
export class TracedSymbols extends Map<string, Place> {
  private readonly parts: Map<string, FilePart>;
  /** The binder's own lookups do not count. */
  isBound = false;

  constructor(private readonly file: SourceFile) {
    super();
    this.parts = names.get(file);
  }

  override get(name: string): Place | undefined {
    if (this.isBound) recordRead(namePart(this.file, name, this.parts));
    return super.get(name);
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }
}
