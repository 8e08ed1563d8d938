// Cuts the top level of a module into plain definitions, each of which bears on a few names, and all the rest.

import { topLevelOf } from "../../project/modules/names.js";
import type { FunctionDef, Import, ImportFrom, Node, Span, Statement } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { forEachChild } from "../../syntax/visit.js";

export interface Method {
  /** With the names of the classes around it. */
  readonly dotted: string;
  readonly node: FunctionDef;
}

export interface Piece extends Span {
  /** What it binds. */
  readonly names: readonly string[];
  /** What it means beyond its own text: its depth among `if` statements, or the module that it imports from. */
  readonly context: string;
  /** Null for a piece that is no plain definition. */
  readonly statement: Statement | null;
  /** The outermost functions in it. */
  readonly functions: readonly Method[];
}

function functionsIn(node: Node, prefix = "", found: Method[] = []): Method[] {
  if (node.kind === NodeKind.FunctionDef) found.push({ dotted: prefix + node.name.name, node });
  else if (node.kind > NodeKind.Missing) {
    const inner = node.kind === NodeKind.ClassDef ? `${prefix}${node.name.name}.` : prefix;
    forEachChild(node, (child) => functionsIn(child, inner, found));
  }
  return found;
}

function variablesIn(node: Node, found: string[] = []): string[] {
  if (node.kind === NodeKind.Name && node.access !== Access.Load) found.push(node.name);
  else if (node.kind !== NodeKind.FunctionBody) forEachChild(node, (child) => variablesIn(child, found));
  return found;
}

/** Null unless all that the statement does is to bind these names. */
function namesDefinedBy(node: Statement, text: string): readonly string[] | null {
  switch (node.kind) {
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias:
      return [node.name.name];
    case NodeKind.Assign:
    case NodeKind.AnnotatedAssign: {
      const targets = node.kind === NodeKind.Assign ? node.targets : [node.target];
      const names = targets.flatMap((each) => (each.kind === NodeKind.Name ? each.name : []));
      return names.length === targets.length && !text.slice(node.start, node.end).includes(":=") ? names : null;
    }
    default:
      return null;
  }
}

/** Each imported name is a piece, so that adding one to a list leaves the others alone. */
function importPieces(node: Import | ImportFrom, depth: number, isPackage: boolean): Piece[] | null {
  const source = node.kind === NodeKind.Import ? "" : ".".repeat(node.level) + (node.module?.name ?? "");
  if (source === "__future__" || node.names.some(({ name }) => name.name === "*")) return null;
  // In a package's `__init__`, importing from a submodule binds its name too.
  const implied = isPackage ? source.split(".").filter((part) => part !== "") : [];
  return node.names.map(({ start, end, name, asName }) => ({
    start,
    end,
    names: [asName?.name ?? topLevelOf(name.name), ...implied],
    context: `${depth} ${node.isLazy} ${source}`,
    statement: node,
    functions: [],
  }));
}

export function piecesOf({ module, text }: ParsedFile, isPackage: boolean): Piece[] {
  const pieces: Piece[] = [];
  const visit = (statements: readonly Statement[], depth: number): void => {
    for (const node of statements) {
      if (node.kind === NodeKind.If) {
        for (const [index, { start, test, body }] of node.clauses.entries()) {
          const names = test === null ? [] : variablesIn(test);
          pieces.push({
            start,
            end: test?.end ?? start,
            names,
            context: `${depth} ${index}`,
            statement: null,
            functions: [],
          });
          visit(body, depth + 1);
        }
        continue;
      }
      const isImport = node.kind === NodeKind.Import || node.kind === NodeKind.ImportFrom;
      const imports = isImport ? importPieces(node, depth, isPackage) : null;
      const isDocumentation = node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
      if (imports !== null) for (const piece of imports) pieces.push(piece);
      else if (!isDocumentation) {
        const defined = namesDefinedBy(node, text);
        const { start, end } = node;
        const names = defined ?? variablesIn(node);
        pieces.push({
          start,
          end,
          names,
          context: `${depth}`,
          statement: defined && node,
          functions: functionsIn(node),
        });
      }
    }
  };
  visit(module.statements, 0);
  return pieces;
}
