// Names for things that survive a reparse: a file, a path of scopes, a name and an ordinal. Never a node or an offset.

import type { Answer } from "../db/query.js";
import { Attachment, type Keyed } from "../db/query.js";
import type { Slot } from "../db/slots.js";
import type { SourceFile } from "../project/model.js";

export enum IdentityKind {
  Module,
  Class,
  Function,
  /** A lambda or a comprehension. */
  Anonymous,
  /** A `type` statement. */
  Alias,
  TypeParameter,
  /** A call that makes something with an identity of its own, such as `TypeVar("T")` or `NamedTuple("P", ...)`. */
  Call,
  /** Any other definition of a name. */
  Variable,
}

let created = 0;

export class Identity implements Keyed {
  slots: Slot | null = null;
  /** For hash tables only: it depends on the order of creation, so nothing may be sorted by it. */
  readonly hash = ++created;
  /** Asked for at each call of a function, so kept here. */
  functionFlags: Answer<number> | null = null;
  /** The newest of each name, from which the others are linked. */
  private children: Map<string, Identity> | null = null;
  private namesake: Identity | null = null;

  constructor(
    readonly file: SourceFile,
    /** The enclosing module, class, function or anonymous scope; for a type parameter, what it belongs to. */
    readonly parent: Identity | null,
    readonly kind: IdentityKind,
    readonly name: string,
    /** Counts the earlier siblings of the same kind and name. */
    readonly ordinal: number,
  ) {}

  /** Visits this one and all that have ever been inside it, whether or not they still exist. */
  forEachInside(visit: (identity: Identity) => void): void {
    visit(this);
    if (this.children === null) return;
    for (const newest of this.children.values())
      for (let child: Identity | null = newest; child !== null; child = child.namesake) child.forEachInside(visit);
  }

  child(kind: IdentityKind, name: string, ordinal: number): Identity {
    this.children ??= new Map();
    const newest = this.children.get(name) ?? null;
    for (let known = newest; known !== null; known = known.namesake)
      if (known.kind === kind && known.ordinal === ordinal) return known;
    const child = new Identity(this.file, this, kind, name, ordinal);
    child.namesake = newest;
    this.children.set(name, child);
    return child;
  }
}

const roots = new Attachment((file: SourceFile) => new Identity(file, null, IdentityKind.Module, "", 0));

export function moduleIdentity(file: SourceFile): Identity {
  return roots.get(file);
}
