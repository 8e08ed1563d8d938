// What one syntactic pass over a scope's own statements finds.

import { type Scope, ScopeKind } from "../../../binder/model.js";
import { Attachment } from "../../../db/query.js";
import { type Expression, type Name, NodeKind, type Return, type Statement } from "../../../syntax/ast.js";

/** A name that is returned, or assigned to an annotated target, and so is expected to have a type. */
export interface TypedUse {
  readonly name: Name;
  /** Null for a `return`. */
  readonly target: Expression | null;
  /** Where it stands in a returned tuple. */
  readonly position: number | null;
}

export interface ScopeSummary {
  readonly typedUses: Map<string, TypedUse[]>;
  readonly returns: Return[];
}

/** Visits the statements of a block at any depth, but not those of nested functions and classes. */
export function forEachOwnStatement(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    switch (statement.kind) {
      case NodeKind.If:
        for (const clause of statement.clauses) forEachOwnStatement(clause.body, visit);
        break;
      case NodeKind.While:
      case NodeKind.For:
        forEachOwnStatement(statement.body, visit);
        forEachOwnStatement(statement.orElse, visit);
        break;
      case NodeKind.With:
        forEachOwnStatement(statement.body, visit);
        break;
      case NodeKind.Try:
        forEachOwnStatement(statement.body, visit);
        for (const handler of statement.handlers) forEachOwnStatement(handler.body, visit);
        forEachOwnStatement(statement.orElse, visit);
        forEachOwnStatement(statement.finalBody, visit);
        break;
      case NodeKind.Match:
        for (const matchCase of statement.cases) forEachOwnStatement(matchCase.body, visit);
        break;
    }
  }
}

export function statementsOf(scope: Scope): readonly Statement[] {
  const node = scope.node;
  if (node.kind === NodeKind.Module || node.kind === NodeKind.FunctionBody) return node.statements;
  return node.kind === NodeKind.ClassDef && scope.kind === ScopeKind.Class ? node.body : [];
}

function returnedNames({ value }: Return): readonly TypedUse[] {
  if (value?.kind === NodeKind.Name) return [{ name: value, target: null, position: null }];
  if (value?.kind !== NodeKind.Tuple || value.elements.some(({ kind }) => kind === NodeKind.Starred)) return [];
  return value.elements.flatMap((name, position) =>
    name.kind === NodeKind.Name ? [{ name, target: null, position }] : [],
  );
}

const summaries = new Attachment((scope: Scope) => {
  const summary: ScopeSummary = { typedUses: new Map(), returns: [] };
  const addUse = (use: TypedUse) => {
    const uses = summary.typedUses.get(use.name.name);
    if (uses === undefined) summary.typedUses.set(use.name.name, [use]);
    else uses.push(use);
  };
  forEachOwnStatement(statementsOf(scope), (statement) => {
    if (statement.kind === NodeKind.Return) {
      summary.returns.push(statement);
      returnedNames(statement).forEach(addUse);
    }

    if (statement.kind === NodeKind.AnnotatedAssign && statement.value?.kind === NodeKind.Name)
      addUse({ name: statement.value, target: statement.target, position: null });
  });
  return summary;
});

export function scopeSummary(scope: Scope): ScopeSummary {
  return summaries.get(scope);
}
