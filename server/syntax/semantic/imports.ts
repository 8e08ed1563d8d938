// Where `__future__`, star and lazy imports may appear.

import { type Import, type ImportFrom, type Module, NodeKind, type Statement } from "../ast.js";
import { type Context, checkBindable, ScopeKind } from "./scope.js";

const FUTURE_FEATURES = new Set([
  "absolute_import",
  "annotations",
  "barry_as_FLUFL",
  "division",
  "generator_stop",
  "generators",
  "nested_scopes",
  "print_function",
  "unicode_literals",
  "with_statement",
]);

function isFutureImport(statement: ImportFrom): boolean {
  return statement.level === 0 && statement.module?.name === "__future__";
}

/** The `__future__` imports that are in their proper place, with at most a docstring before them. */
export function leadingFutureImports({ statements }: Module): readonly ImportFrom[] {
  const imports: ImportFrom[] = [];
  for (let index = isDocstring(statements[0]) ? 1 : 0; index < statements.length; index++) {
    const statement = statements[index];
    if (statement.kind !== NodeKind.ImportFrom || statement.isLazy || !isFutureImport(statement)) break;
    imports.push(statement);
  }
  return imports;
}

function isDocstring(statement: Statement | undefined): boolean {
  return statement?.kind === NodeKind.ExpressionStatement && statement.value.kind === NodeKind.Str;
}

export function checkImport(context: Context, statement: Import | ImportFrom, leading: readonly ImportFrom[]): void {
  const { scope, options } = context;
  const isTopLevel = scope.kind === ScopeKind.Module;
  if (statement.isLazy && (!isTopLevel || scope.tryDepth > 0)) {
    context.report("A lazy import belongs at module level, outside any `try`", statement);
  }
  for (const alias of statement.names) checkBindable(context, alias.asName ?? alias.name);
  if (statement.kind === NodeKind.Import) return;
  if (statement.names.some((alias) => alias.name.name === "*")) {
    if (!isTopLevel) context.report("`import *` is allowed only at module level", statement);
    else if (statement.isLazy) context.report("`import *` cannot be lazy", statement);
  }
  if (!isFutureImport(statement)) return;
  if (statement.isLazy) {
    context.report("A `__future__` import cannot be lazy", statement);
  } else if (!leading.includes(statement) && !(options.isNotebook && isTopLevel)) {
    context.report("A `__future__` import must come before all other statements", statement);
  }
  for (const { name } of statement.names) {
    if (!FUTURE_FEATURES.has(name.name)) context.report(`\`${name.name}\` is not a \`__future__\` feature`, name);
  }
}
