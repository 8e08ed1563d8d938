// The symbols that a file defines, and the search for them across a workspace. Both need only syntax.

import { Query } from "../../db/query.js";
import { checkCancelled } from "../../db/runtime.js";
import { forEachOwnStatement } from "../../infer/index.js";
import { MAX_SEARCH_RESULTS } from "../../limits.js";
import type { SourceFile } from "../../project/model.js";
import {
  type ClassDef,
  type Expression,
  type FunctionDef,
  type Identifier,
  type Module,
  type Name,
  NodeKind,
  type Span,
  type Statement,
} from "../../syntax/ast.js";
import { kindOfFunction, kindOfVariable } from "../cursor/kinds.js";
import { Matcher, type MatchQuality } from "../cursor/matcher.js";
import { spanOf } from "../cursor/text.js";
import type { NamedTarget, OutlineSymbol, SymbolKind, Workspace } from "../model.js";

/** The names and attributes that an assignment writes to. */
export function assignedTargets(statement: Statement): Expression[] {
  const leaves = (node: Expression): Expression[] => {
    if (node.kind === NodeKind.Tuple || node.kind === NodeKind.List) return node.elements.flatMap(leaves);
    return node.kind === NodeKind.Starred ? leaves(node.value) : [node];
  };
  if (statement.kind === NodeKind.Assign) return statement.targets.flatMap(leaves);
  return statement.kind === NodeKind.AnnotatedAssign ? [statement.target] : [];
}

function symbolsIn(statements: readonly Statement[], owner: Module | ClassDef | FunctionDef): OutlineSymbol[] {
  const symbols: OutlineSymbol[] = [];
  const variables = new Set<string>();
  const isInClass = owner.kind === NodeKind.ClassDef;
  const add = (name: Identifier | Name, kind: SymbolKind, whole: Span, children: readonly OutlineSymbol[] = []) => {
    if (name.name !== "") symbols.push({ name: name.name, kind, span: spanOf(name), whole: spanOf(whole), children });
  };
  forEachOwnStatement(statements, (node) => {
    if (node.kind === NodeKind.FunctionDef)
      add(node.name, kindOfFunction(node, isInClass), node, symbolsIn(node.body.statements, node));
    else if (node.kind === NodeKind.ClassDef) add(node.name, "class", node, symbolsIn(node.body, node));
    else if (node.kind === NodeKind.TypeAlias) add(node.name, "typeAlias", node);
    for (const target of owner.kind === NodeKind.FunctionDef ? [] : assignedTargets(node)) {
      if (target.kind !== NodeKind.Name || variables.has(target.name)) continue;
      variables.add(target.name);
      add(target, kindOfVariable(target.name, isInClass), node);
    }
  });
  return symbols;
}

const outlines = new Query("outline", (file: SourceFile): readonly OutlineSymbol[] =>
  file.program.remember("symbols", file, (module) => symbolsIn(module.statements, module)),
);

export function outline(file: SourceFile): readonly OutlineSymbol[] {
  return outlines.get(file);
}

/** Best matches first. */
export function searchSymbols(workspace: Workspace, query: string): NamedTarget[] {
  const matcher = new Matcher(query.trim());
  const found: { readonly target: NamedTarget; readonly quality: MatchQuality }[] = [];
  const collect = (file: SourceFile, symbols: readonly OutlineSymbol[], container: string): void => {
    for (const { name, kind, span, whole, children } of symbols) {
      const quality = matcher.qualityOf(name);
      if (quality !== null) found.push({ target: { file, name, kind, span, whole, container }, quality });
      if (children.length > 0) collect(file, children, `${container}.${name}`);
    }
  };
  for (const file of workspace.files()) {
    checkCancelled();
    collect(file, outline(file), file.moduleName());
  }
  found.sort((a, b) => a.quality - b.quality || a.target.name.length - b.target.name.length);
  return found.slice(0, MAX_SEARCH_RESULTS).map(({ target }) => target);
}
