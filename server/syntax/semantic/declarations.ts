// The rules of `global` and `nonlocal`.

import { Access, type Identifier, type NameDeclaration, type Node, NodeKind } from "../ast.js";
import { forEachChild } from "../visit.js";
import { type Context, type NameUse, type Scope, ScopeKind } from "./scope.js";

export function checkDeclaration(context: Context, statement: NameDeclaration): void {
  const scope = context.scope;
  const keyword = statement.kind === NodeKind.Global ? "global" : "nonlocal";
  if (keyword === "nonlocal" && scope.kind === ScopeKind.Module) {
    context.report("`nonlocal` is not allowed at module level", statement);
    return;
  }
  for (const identifier of statement.names) {
    const name = identifier.name;
    const use = usesOf(scope).get(name);
    if (use === undefined) continue;
    if (declares(scope.parameters, name)) {
      context.report(`\`${name}\` is a parameter, so it cannot be ${keyword}`, identifier);
    } else if (use.first < statement.start) {
      context.report(`\`${name}\` is used before this \`${keyword}\` declaration`, identifier);
    } else if (use.declaration?.kind !== statement.kind) {
      context.report(`\`${name}\` cannot be both global and nonlocal`, identifier);
    } else if (keyword === "nonlocal") {
      checkEnclosingBinding(context, identifier);
    }
    if (use.declaration !== statement || scope.kind === ScopeKind.Module) continue;
    for (const target of use.annotations) {
      if (target.start > statement.start)
        context.report(`\`${name}\` is ${keyword}, so it cannot be annotated here`, target);
    }
  }
}

function declares(names: readonly Identifier[], name: string): boolean {
  return names.some((identifier) => identifier.name === name);
}

function checkEnclosingBinding(context: Context, identifier: Identifier): void {
  const name = identifier.name;
  for (let inner = context.scope; inner.parent !== null; inner = inner.parent) {
    if (inner.typeParameters.some((parameter) => parameter.name.name === name)) {
      context.report(`\`${name}\` is a type parameter, so it cannot be nonlocal`, identifier);
      return;
    }
    const outer = inner.parent;
    if (outer.kind === ScopeKind.Class && name === "__class__") return;
    if (outer.kind !== ScopeKind.Function) continue;
    const use = usesOf(outer).get(name);
    if (use?.declaration?.kind === NodeKind.Global) break;
    if (declares(outer.parameters, name) || (use?.isBound && use.declaration === null)) return;
  }
  context.report(`No enclosing function binds \`${name}\`, so it cannot be nonlocal`, identifier);
}

function usesOf(scope: Scope): Map<string, NameUse> {
  scope.uses ??= new UseCollector().collect(scope);
  return scope.uses;
}

/** Finds the names that one scope uses, leaving out those of the scopes inside it. */
class UseCollector {
  private readonly uses = new Map<string, NameUse>();

  collect(scope: Scope): Map<string, NameUse> {
    scope.statements.forEach(this.visit);
    return this.uses;
  }

  private useOf(name: string): NameUse {
    let use = this.uses.get(name);
    if (use === undefined) {
      use = { first: Number.POSITIVE_INFINITY, isBound: false, declaration: null, annotations: [] };
      this.uses.set(name, use);
    }
    return use;
  }

  private add(node: { readonly name: string; readonly start: number } | null, isBinding: boolean): void {
    if (node === null) return;
    const use = this.useOf(node.name);
    use.first = Math.min(use.first, node.start);
    use.isBound ||= isBinding;
  }

  /** A `:=` in a comprehension binds in the scope around it. */
  private readonly visitComprehension = (node: Node): void => {
    if (node.kind === NodeKind.Named) this.visit(node.target);
    if (node.kind !== NodeKind.Lambda) forEachChild(node, this.visitComprehension);
  };

  private readonly visit = (node: Node): void => {
    switch (node.kind) {
      case NodeKind.Name:
        this.add(node, node.access !== Access.Load);
        return;
      case NodeKind.Global:
      case NodeKind.Nonlocal:
        for (const { name } of node.names) this.useOf(name).declaration ??= node;
        return;
      case NodeKind.ImportAlias:
        // CPython lets an import come before the declaration.
        this.useOf(node.asName?.name ?? node.name.name.split(".")[0]).isBound = true;
        return;
      case NodeKind.AnnotatedAssign:
        if (node.target.kind === NodeKind.Name && node.target.start === node.start) {
          this.useOf(node.target.name).annotations.push(node.target);
        }
        break;
      case NodeKind.ClassDef:
        this.add(node.name, true);
        node.decorators.forEach(this.visit);
        if (node.typeParameters.length === 0) [...node.bases, ...node.keywords].forEach(this.visit);
        return;
      case NodeKind.FunctionDef:
        this.add(node.name, true);
        node.decorators.forEach(this.visit);
        node.parameters.forEach(this.visit);
        return;
      case NodeKind.Lambda:
        node.parameters.forEach(this.visit);
        return;
      case NodeKind.Parameter:
        if (node.defaultValue !== null) this.visit(node.defaultValue);
        return;
      case NodeKind.TypeAlias:
        this.add(node.name, true);
        return;
      case NodeKind.ListComprehension:
      case NodeKind.SetComprehension:
      case NodeKind.DictComprehension:
      case NodeKind.Generator:
        this.visit(node.clauses[0].iterable);
        this.visitComprehension(node);
        return;
      case NodeKind.ExceptHandler:
      case NodeKind.AsPattern:
      case NodeKind.StarPattern:
        this.add(node.name, true);
        break;
      case NodeKind.MappingPattern:
        this.add(node.rest, true);
        break;
    }
    forEachChild(node, this.visit);
  };
}
