// What a file's function bodies mean to the code around them, found without binding them.

import { sameEntries, sameItems } from "../db/equality.js";
import { Query } from "../db/query.js";
import type { SourceFile } from "../project/model.js";
import type { Module } from "../syntax/ast.js";
import { type FunctionDef, NodeKind, type Statement } from "../syntax/ast.js";
import { DeferredClass } from "../syntax/parser/deferred.js";
import { framePart, namePart } from "./parts.js";

/** Visits the blocks directly inside a statement, except the body of a function. */
function forEachBlock(node: Statement, visit: (block: readonly Statement[]) => void): void {
  switch (node.kind) {
    case NodeKind.If:
      for (const clause of node.clauses) visit(clause.body);
      break;
    case NodeKind.While:
    case NodeKind.For:
      visit(node.body);
      visit(node.orElse);
      break;
    case NodeKind.With:
      visit(node.body);
      break;
    case NodeKind.ClassDef:
      // A class is deferred only if it has nothing to find.
      if (!(node instanceof DeferredClass)) visit(node.body);
      break;
    case NodeKind.Try:
      visit(node.body);
      for (const handler of node.handlers) visit(handler.body);
      visit(node.orElse);
      visit(node.finalBody);
      break;
    case NodeKind.Match:
      for (const matchCase of node.cases) visit(matchCase.body);
      break;
  }
}

export interface FileSummary {
  /** For each outermost function that has any, the names in its `global` statements, at any depth. */
  readonly globals: ReadonlyMap<FunctionDef, readonly string[]>;
  /** `a.b` and `a.b.c` for each `import a.b.c`. */
  readonly submodules: ReadonlySet<string>;
}

export function summarize(module: Module, isStub: boolean): FileSummary {
  const globals = new Map<FunctionDef, string[]>();
  const submodules = new Set<string>();
  let outermost: FunctionDef | null = null;
  const visit = (block: readonly Statement[]): void => {
    for (const node of block) {
      if (node.kind === NodeKind.FunctionDef) {
        if (isStub) continue;
        const outer = outermost;
        outermost ??= node;
        visit(node.body.statements);
        outermost = outer;
      } else if (node.kind === NodeKind.Global && outermost !== null) {
        globals.set(outermost, [
          ...new Set([...(globals.get(outermost) ?? []), ...node.names.map(({ name }) => name)]),
        ]);
      } else if (node.kind === NodeKind.Import) {
        for (const alias of node.names)
          for (let name = alias.name.name; name.includes("."); name = name.slice(0, name.lastIndexOf(".")))
            submodules.add(name);
      } else forEachBlock(node, visit);
    }
  };
  visit(module.statements);
  return { globals, submodules };
}

const summaries = new Query("fileSummary", (file: SourceFile) => summarize(file.parsed().module, file.isStub));

/** It is made as the module is bound, and so also covers the bodies that have been freed since. */
export function summaryOf(file: SourceFile): FileSummary {
  return summaries.get(file);
}

export function sameNames(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return a.size === b.size && sameItems([...a], [...b]);
}

const globalsOfBodies = new Query("globalsOfBodies", (file: SourceFile) => summaries.get(file).globals, {
  equals: (before, after) => sameEntries(before, after, sameItems),
  tracedAs: framePart,
});

const submodulesOfFile = new Query("importedSubmodules", (file: SourceFile) => summaries.get(file).submodules, {
  equals: sameNames,
  tracedAs: (file) => namePart(file, "import"),
});

export function globalsDeclaredByBodies(file: SourceFile): FileSummary["globals"] | null {
  return file.isStub ? null : globalsOfBodies.get(file);
}

/** The dotted names that `import` statements anywhere in the file make into attributes of their packages. */
export function importedSubmodules(file: SourceFile): ReadonlySet<string> {
  return submodulesOfFile.get(file);
}
