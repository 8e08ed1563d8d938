// What a scope's names are to the code outside it.

import type { Identity } from "../../binder/identity.js";
import type { Definition, Scope } from "../../binder/model.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";

export interface SymbolState {
  /** From the declarations that reach the end of the scope. A bare `Final` or `ClassVar` has the type `Unknown`. */
  readonly declared: Lookup | null;
  /** From the bindings that reach the end of the scope. */
  readonly bound: Lookup | null;
  readonly declarations: readonly Definition[];
  readonly bindings: readonly Definition[];
}

export function symbolAtEnd(scope: Scope, name: string): SymbolState {
  throw new Error("symbolAtEnd is not built");
}
/** The same without inferring the bindings, which a declared type makes unnecessary. */
export function definitionsAtEnd(
  scope: Scope,
  name: string,
): Pick<SymbolState, "declarations" | "bindings"> & { readonly isDefinitelyBound: boolean } {
  throw new Error("definitionsAtEnd is not built");
}
/** The declared type if there is one, else the bound one; not promoted. `scope` is a module's or a class's identity. */
export function publicSymbol(scope: Identity, name: string): Lookup | null {
  throw new Error("publicSymbol is not built");
}
/** A name as imported from a module of the standard library. */
export function librarySymbol(module: string, name: string): Type | null {
  throw new Error("librarySymbol is not built");
}
/** Follows re-exports without running inference. */
export function findLibraryClass(module: string, name: string): PyClass | null {
  throw new Error("findLibraryClass is not built");
}
