// The syntax errors that need context: those that CPython raises in its symbol table and compiler, after parsing.

import type { FunctionBody, FunctionDef, Module } from "./ast.js";
import type { ParseError } from "./parsed.js";
import type { SemanticOptions } from "./semantic/scope.js";
import { Walker } from "./semantic/walker.js";

export type { SemanticOptions };

/** For a body that was parsed apart from its file, and has no `global` or `nonlocal` statement. */
export function isCleanBody(module: Module, fn: FunctionDef, body: FunctionBody, options: SemanticOptions): boolean {
  const walker = new Walker(module, options);
  walker.visitBody(fn, body);
  return walker.errors.length === 0;
}

/** The errors of a whole file, in source order. Function bodies found clean are not walked again after an edit. */
export function semanticSyntaxErrors(module: Module, options: SemanticOptions): readonly ParseError[] {
  const walker = new Walker(module, options);
  walker.visitAll(module.statements);
  return walker.errors.sort((first, second) => first.start - second.start);
}
