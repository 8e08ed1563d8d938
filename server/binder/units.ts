// The binder's queries: the current unit, scope and definition for a file or an identity.

import type { SourceFile } from "../project/model.js";
import type { Call, Span } from "../syntax/ast.js";
import type { Identity } from "./identity.js";
import type { AnnotatedDefinition, AssignmentDefinition, Definition, Scope, Unit } from "./model.js";

export function moduleUnit(file: SourceFile): Unit {
  throw new Error("moduleUnit is not built");
}
/** The unit of an outermost function. The same object for as long as the function's text is the same. */
export function bodyUnit(fn: Identity): Unit | null {
  throw new Error("bodyUnit is not built");
}
/** The outermost functions of a file, in source order. */
export function outermostFunctions(file: SourceFile): readonly Identity[] {
  throw new Error("outermostFunctions is not built");
}
/** Null once an edit has removed it. */
export function scopeWithIdentity(identity: Identity): Scope | null {
  throw new Error("scopeWithIdentity is not built");
}
/** Changes whenever the unit that holds it does; other units should read it through a query with a stable result. */
export function definitionWithIdentity(identity: Identity): Definition | null {
  throw new Error("definitionWithIdentity is not built");
}
export function identityOfDefinition(definition: Definition): Identity {
  throw new Error("identityOfDefinition is not built");
}
/** Named after the call's first argument if that is a string, else after the assigned name. */
export function identityOfCall(scope: Scope, call: Call): Identity {
  throw new Error("identityOfCall is not built");
}
export interface CallSite {
  readonly scope: Scope;
  readonly node: Call;
  /** The assignment, if the call is all of its value and a plain name its target. */
  readonly definition: AssignmentDefinition | AnnotatedDefinition | null;
}
export function callWithIdentity(identity: Identity): CallSite | null {
  throw new Error("callWithIdentity is not built");
}
/** The name of a definition, or the call. For secondary spans and navigation. */
export function locateIdentity(identity: Identity): { readonly file: SourceFile; readonly span: Span } | null {
  throw new Error("locateIdentity is not built");
}
/** The names `x` in the `first_parameter.x` targets of a method, nested eager scopes included. Does not bind it. */
export function attributesAssignedIn(method: Identity): ReadonlySet<string> {
  throw new Error("attributesAssignedIn is not built");
}
