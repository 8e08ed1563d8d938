// What a framework can tell the checker. Every part is optional, and null always leaves the ordinary answer in place.

import type { Identity } from "../../binder/identity.js";
import type { Definition, Scope } from "../../binder/model.js";
import type { Attribute, Call, Expression, Str } from "../../syntax/ast.js";
import type { SignatureParameter } from "../../types/kinds/callables.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "./context.js";
import type { DataclassField, DataclassFlags } from "./dataclass-model.js";
import type { NamePlace } from "./namespaces.js";

/** What an assignment to an attribute has to be, or why there can be none. */
export type SpecialWrite =
  { readonly accepts: Type; readonly narrows?: boolean } | { readonly readOnlyBecause: string };

/** How the classes that a framework builds differ from what their source says. */
export interface ClassRules {
  /** An attribute of an instance, given what ordinary lookup found. */
  instanceMember?(instance: Instance, name: string, ordinary: Lookup | null): Type | null;
  /** An attribute of the class object. `self` is what that object's instances are. */
  classMember?(cls: PyClass, self: Type, name: string, ordinary: Lookup | null): Type | null;
  /** The names that those two may add. */
  memberNames?(cls: PyClass): readonly string[];
  /** The definition that an added attribute comes from. */
  memberOrigin?(cls: PyClass, name: string): Identity | null;
  write?(instance: Instance, name: string): SpecialWrite | null;
  /** For a dataclass: its options, given those that its transformer or decorator states. */
  dataclassFlags?(cls: PyClass, stated: DataclassFlags): DataclassFlags;
  /** For a dataclass: its own fields, given those that the standard rules find. */
  dataclassFields?(cls: PyClass, fields: readonly DataclassField[]): readonly DataclassField[];
  /** For a dataclass: the parameters of `__init__` after `self`. Here null means that it inherits the method. */
  initializer?(cls: PyClass): readonly SignatureParameter[] | null;
  /** The constructor takes more than its fields' types, so a message should give the declared ones. */
  readonly convertsArguments?: boolean;
  /** Whether a name that only `__getattr__` answers to is a mistake. */
  rejects?(instance: Instance, node: Attribute, scope: Scope): boolean;
  /** Whether a class stands for this one, though it does not derive from it. */
  isProvidedBy?(cls: PyClass, wanted: PyClass): boolean;
  checkConstruction?(cx: Inference, node: Call, cls: PyClass): void;
}

/** Something that a framework passes to whichever function asks for it by name. */
export interface Provider {
  readonly name: string;
  /** The definition that registers it. */
  readonly origin: Identity;
}

export interface Injection {
  /** What a function's parameter of this name is given. */
  providerFor(fn: Identity, name: string): Provider | null;
  /** All that a function could ask for. */
  providersFor(fn: Identity): readonly Provider[];
  /** What a string among a call's arguments names. */
  providerNamedBy(scope: Scope, call: Call, argument: Str): Provider | null;
  typeOf(provider: Provider, receiver: Identity): Type;
}

/** A name that a framework makes out of another. */
export interface DerivedName {
  spell(original: string): string;
  /** The definition that its uses lead to. */
  readonly origin: Identity;
}

/** The type of a part of the call that is being looked at. */
export type TypeOf = (node: Expression) => Type;

export interface Framework {
  rulesFor?(cls: PyClass): ClassRules | null;
  /** The bases of a class that one of its calls made. */
  basesOf?(cls: PyClass): readonly Type[] | null;
  /** The result of a call to a library's function or class, given the ordinary one. */
  callResult?(cx: Inference, node: Call, callee: Type, ordinary: Type): Type | null;
  /** An attribute that is read or written by the framework's convention, on a value whose type lacks it. */
  undeclaredAttribute?(cx: Inference, node: Attribute, receiver: Type): Type | null;
  /** The places in a call, and in its arguments, where names are written that the framework looks up. */
  namesIn?(scope: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] | null;
  /** An item whose ordinary type is unknown or a union. */
  itemResult?(container: Type, index: Type): Type | null;
  /** What a decorator makes of a function. `callee` is the decorator, or what is called to get it. */
  decorated?(callee: Type, decorator: Expression, fn: Type): Type | null;
  /** Whether that decorator makes a class method of a function whose first parameter is `cls`. */
  passesClass?(callee: Type): boolean;
  /** A docstring that a library attaches at run time. */
  docstringOf?(definition: Definition): string | null;
  /** The names that have to change when a definition's does. */
  derivedNames?(definition: Definition): readonly DerivedName[] | null;
  /** The interpreter's arguments that run a test, or a class of tests. */
  testArguments?(definition: Definition): readonly string[] | null;
  readonly injection?: Injection;
}
