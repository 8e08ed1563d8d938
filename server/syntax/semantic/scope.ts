// What the checks of context-dependent syntax know about their surroundings.

import type { ComprehensionClause, Identifier, NameDeclaration, Span, Statement } from "../ast.js";
import type { PythonVersion } from "../parsed.js";

export interface SemanticOptions {
  readonly pythonVersion: PythonVersion;
  /** Allows `await` at the top level, and `__future__` imports in any cell. */
  readonly isNotebook?: boolean;
  readonly isStub?: boolean;
}

export enum ScopeKind {
  Module,
  Class,
  Function,
  Lambda,
  Comprehension,
  Generator,
}

/** What a `break`, `continue` or `return` would have to leave. */
export enum Block {
  Loop,
  StarHandler,
  Finally,
}

/** How a scope uses one name. */
export interface NameUse {
  /** The offset of the first use that a `global` or `nonlocal` must come before. */
  first: number;
  isBound: boolean;
  declaration: NameDeclaration | null;
  readonly annotations: Span[];
}

const NONE: readonly never[] = [];

export class Scope {
  isAsync = false;
  isGenerator = false;
  parameters: readonly Identifier[] = NONE;
  typeParameters: readonly { readonly name: Identifier }[] = NONE;
  clauses: readonly ComprehensionClause[] = NONE;
  /** How many of the clauses have bound their targets. */
  activeClauses = 0;
  readonly blocks: Block[] = [];
  tryDepth = 0;
  /** The lazily evaluated construct being walked, if any, where `yield`, `await` and `:=` are not allowed. */
  restriction: string | null = null;
  /** Filled in only for the rare scope that needs it. */
  uses: Map<string, NameUse> | null = null;

  constructor(
    readonly kind: ScopeKind,
    readonly parent: Scope | null,
    readonly statements: readonly Statement[] = NONE,
  ) {}

  get isComprehension(): boolean {
    return this.kind >= ScopeKind.Comprehension;
  }
}

export interface Context {
  readonly scope: Scope;
  readonly options: SemanticOptions;
  report(message: string, span: Span): void;
}

/** `__debug__` is a constant to the compiler. */
export function checkBindable(context: Context, name: (Span & { readonly name: string }) | null): void {
  if (name?.name === "__debug__") context.report("`__debug__` is a constant and cannot be bound or deleted", name);
}

export function checkDistinct(context: Context, items: readonly { readonly name: Identifier }[], what: string): void {
  for (let index = 0; index < items.length; index++) {
    const name = items[index].name;
    checkBindable(context, name);
    for (let earlier = 0; earlier < index; earlier++) {
      if (items[earlier].name.name !== name.name || name.name === "") continue;
      context.report(`The ${what} \`${name.name}\` is repeated`, name);
      break;
    }
  }
}
