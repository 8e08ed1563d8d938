// Constructs that are legal only in some places: jumps, `yield`, `await`, `:=` and starred expressions.

import {
  type Await,
  type Comprehension,
  type Expression,
  type KeywordStatement,
  type Named,
  type Node,
  NodeKind,
  type Return,
  type Span,
  type Yield,
  type YieldFrom,
} from "../ast.js";
import { forEachChild } from "../visit.js";
import { Block, type Context, type Scope, ScopeKind } from "./scope.js";

export function checkJump(context: Context, statement: KeywordStatement): void {
  const keyword = statement.kind === NodeKind.Break ? "break" : "continue";
  const blocks = context.scope.blocks;
  const loop = blocks.lastIndexOf(Block.Loop);
  if (loop < 0) {
    context.report(`\`${keyword}\` is not inside a loop`, statement);
  } else if (blocks.includes(Block.StarHandler, loop)) {
    context.report(`\`${keyword}\` cannot leave an \`except*\` block`, statement);
  } else if (keyword === "continue" && context.options.pythonVersion < 8 && blocks.includes(Block.Finally, loop)) {
    context.report("`continue` cannot leave a `finally` block before Python 3.8", statement);
  }
}

export function checkReturn(context: Context, statement: Return): void {
  const scope = context.scope;
  if (scope.kind !== ScopeKind.Function) {
    context.report("`return` is not inside a function", statement);
  } else if (scope.blocks.includes(Block.StarHandler)) {
    context.report("`return` cannot leave an `except*` block", statement);
  } else if (scope.isAsync && scope.isGenerator && statement.value !== null) {
    context.report("An asynchronous generator cannot return a value", statement);
  }
}

function isRestricted(context: Context, scope: Scope, what: string, span: Span): boolean {
  if (scope.restriction !== null) context.report(`${what} is not allowed in ${scope.restriction}`, span);
  return scope.restriction !== null;
}

export function checkYield(context: Context, node: Yield | YieldFrom): void {
  const scope = context.scope;
  if (isRestricted(context, scope, "`yield`", node)) return;
  if (scope.isComprehension) {
    context.report("`yield` is not allowed in a comprehension", node);
  } else if (scope.kind === ScopeKind.Module || scope.kind === ScopeKind.Class) {
    context.report("`yield` is not inside a function", node);
  } else if (scope.isAsync && node.kind === NodeKind.YieldFrom) {
    context.report("`yield from` is not allowed in an asynchronous function", node);
  }
}

/** A generator expression may await anywhere, since that only makes it asynchronous. */
export function checkAsyncContext(context: Context, what: string, span: Span): void {
  let scope = context.scope;
  while (scope.kind === ScopeKind.Comprehension && scope.parent !== null) scope = scope.parent;
  if (scope.isAsync || scope.kind === ScopeKind.Generator) return;
  if (scope.kind === ScopeKind.Module && context.options.isNotebook) return;
  context.report(`${what} is not inside an asynchronous function`, span);
}

export function checkAwait(context: Context, node: Await): void {
  if (!isRestricted(context, context.scope, "`await`", node)) checkAsyncContext(context, "`await`", node);
}

export function checkAsyncComprehension(context: Context, node: Comprehension): void {
  if (node.kind === NodeKind.Generator || !node.clauses.some((clause) => clause.isAsync)) return;
  const { scope, options } = context;
  if (
    options.pythonVersion < 11 &&
    scope.kind === ScopeKind.Comprehension &&
    !scope.clauses.some((clause) => clause.isAsync)
  ) {
    context.report("An asynchronous comprehension cannot be inside a synchronous one before Python 3.11", node);
  } else {
    checkAsyncContext(context, "This asynchronous comprehension", node);
  }
}

export function checkNamed(context: Context, { target }: Named, isInIterable: boolean): void {
  if (isInIterable) {
    context.report("`:=` is not allowed in the iterable of a comprehension", target);
    return;
  }
  let scope = context.scope;
  for (; scope.isComprehension && scope.parent !== null; scope = scope.parent) {
    // A comprehension's own later targets conflict too, but those of one around it do not.
    const clauses = scope === context.scope ? scope.clauses : scope.clauses.slice(0, scope.activeClauses);
    if (target.kind === NodeKind.Name && clauses.some((clause) => binds(clause.target, target.name))) {
      context.report(`\`:=\` cannot rebind \`${target.name}\`, which a comprehension iterates with`, target);
      return;
    }
  }
  if (!isRestricted(context, scope, "`:=`", target) && scope !== context.scope && scope.kind === ScopeKind.Class) {
    context.report("`:=` is not allowed in a comprehension in a class body", target);
  }
}

function binds(target: Node, name: string): boolean {
  if (target.kind === NodeKind.Name) return target.name === name;
  if (target.kind === NodeKind.Attribute || target.kind === NodeKind.Subscript) return false;
  let isFound = false;
  forEachChild(target, (child) => {
    isFound ||= binds(child, name);
  });
  return isFound;
}

export function checkNotStarred(context: Context, value: Expression | null): void {
  if (value?.kind === NodeKind.Starred) context.report("A starred expression must be inside a tuple or a list", value);
}

export function checkUnpackingTarget(context: Context, elements: readonly Expression[]): void {
  let hasStar = false;
  for (const element of elements) {
    if (element.kind !== NodeKind.Starred) continue;
    if (hasStar) context.report("Only one target can be starred", element);
    hasStar = true;
  }
}
