// What one syntactic pass over a scope's own statements finds.

import { type Scope, ScopeKind } from "../../../binder/model.js";
import { Attachment } from "../../../db/query.js";
import {
  type AugmentedAssign,
  type Call,
  type Expression,
  type Name,
  NodeKind,
  type Return,
  type Statement,
} from "../../../syntax/ast.js";

export enum NameUseKind {
  MethodCall,
  ItemAssignment,
  Extension,
  Return,
  Declaration,
}

/** A statement that may tell what a collection holds. */
export type NameUse = { readonly name: Name } & (
  | { readonly kind: NameUseKind.MethodCall; readonly call: Call; readonly method: string }
  | { readonly kind: NameUseKind.ItemAssignment; readonly index: Expression; readonly value: Expression }
  | { readonly kind: NameUseKind.Extension; readonly node: AugmentedAssign }
  | { readonly kind: NameUseKind.Return /** Where it stands in a returned tuple. */; readonly position: number | null }
  | { readonly kind: NameUseKind.Declaration; readonly target: Expression }
);

export interface ScopeSummary {
  readonly uses: Map<string, NameUse[]>;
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

function useIn(statement: Statement): NameUse | null {
  switch (statement.kind) {
    case NodeKind.ExpressionStatement: {
      const call = statement.value;
      if (
        call.kind !== NodeKind.Call ||
        call.callee.kind !== NodeKind.Attribute ||
        call.callee.value.kind !== NodeKind.Name
      )
        return null;
      return { name: call.callee.value, kind: NameUseKind.MethodCall, call, method: call.callee.attribute.name };
    }
    case NodeKind.Assign: {
      const target = statement.targets[0];
      if (target.kind !== NodeKind.Subscript || target.value.kind !== NodeKind.Name) return null;
      return { name: target.value, kind: NameUseKind.ItemAssignment, index: target.index, value: statement.value };
    }
    case NodeKind.AugmentedAssign:
      return statement.target.kind === NodeKind.Name && (statement.operator === "+" || statement.operator === "|")
        ? { name: statement.target, kind: NameUseKind.Extension, node: statement }
        : null;

    case NodeKind.AnnotatedAssign:
      return statement.value?.kind === NodeKind.Name
        ? { name: statement.value, kind: NameUseKind.Declaration, target: statement.target }
        : null;
    default:
      return null;
  }
}

function returnedNames({ value }: Return): readonly NameUse[] {
  if (value?.kind === NodeKind.Name) return [{ name: value, kind: NameUseKind.Return, position: null }];
  if (value?.kind !== NodeKind.Tuple || value.elements.some(({ kind }) => kind === NodeKind.Starred)) return [];
  return value.elements.flatMap((name, position) =>
    name.kind === NodeKind.Name ? [{ name, kind: NameUseKind.Return, position }] : [],
  );
}

const summaries = new Attachment((scope: Scope) => {
  const summary: ScopeSummary = { uses: new Map(), returns: [] };
  const addUse = (use: NameUse) => {
    const uses = summary.uses.get(use.name.name);
    if (uses === undefined) summary.uses.set(use.name.name, [use]);
    else uses.push(use);
  };
  forEachOwnStatement(statementsOf(scope), (statement) => {
    if (statement.kind === NodeKind.Return) {
      summary.returns.push(statement);
      returnedNames(statement).forEach(addUse);
    }

    const use = useIn(statement);
    if (use !== null) addUse(use);
  });
  return summary;
});

export function scopeSummary(scope: Scope): ScopeSummary {
  return summaries.get(scope);
}
