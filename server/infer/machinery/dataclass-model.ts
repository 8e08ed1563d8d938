// The fields and options of a dataclass, which frameworks may adjust.

import type { Identity } from "../../binder/identity.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";

export enum FieldKind {
  Stored,
  InitVar,
  /** Not a field, but it hides an inherited one. */
  ClassVar,
}

export interface DataclassField {
  readonly name: string;
  readonly kind: FieldKind;
  readonly type: Type;
  /** What the field's converter takes, if it has one. */
  readonly converted: Type | null;
  /** Its name as a parameter. */
  readonly alias: string;
  readonly isInInit: boolean;
  readonly isKeywordOnly: boolean;
  readonly hasDefault: boolean;
  readonly defaultType: Type | null;
  readonly owner: PyClass;
  readonly origin: Identity;
}

export enum DataclassFlags {
  None = 0,
  Init = 1,
  Eq = 2,
  Order = 4,
  UnsafeHash = 8,
  Frozen = 16,
  MatchArgs = 32,
  KwOnly = 64,
  Slots = 128,
  WeakrefSlot = 256,
  /** Made by `dataclasses.dataclass`, whose behaviour at run time is known. */
  Standard = 512,
  /** Made by a base class or a metaclass. */
  Inherited = 1024,
  /** It and its subclasses are free to be frozen or not, as is the class that names a transforming metaclass. */
  Root = 2048,
  Default = Init | Eq | MatchArgs,
}
