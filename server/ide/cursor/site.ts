// A node together with its ancestors and the scope in which it is evaluated.
//
// This folder tells what is at an offset and what it means, for all the features.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope, type Unit } from "../../binder/model.js";
import {
  bodyNode,
  bodyUnit,
  definitionWithIdentity,
  moduleUnit,
  outermostFunctions,
  scopeWithIdentity,
} from "../../binder/units.js";
import type { SourceFile } from "../../project/model.js";
import { type Node, NodeKind, type Span, type Statement, type Str } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { quotedAnnotation } from "./strings.js";
import { endOfCodeBefore, indentationAt, isFirstOnLine, isWordAt, startOfLine, touches } from "./text.js";

export class Site<N extends Node = Node> {
  constructor(
    readonly node: N,
    readonly parent: Site | null,
    readonly scope: Scope,
    /** The string annotation that the node was parsed from. */
    readonly quotedIn: Str | null,
    readonly isInAnnotation: boolean,
    /** Types are read from the check of the whole unit, which pays when most nodes are visited. */
    readonly prefersChecked: boolean,
  ) {}

  get file(): SourceFile {
    return this.scope.unit.file;
  }

  child<C extends Node>(node: C): Site<C> {
    const own: Node = this.node;
    const quotedIn = own.kind === NodeKind.Str ? own : this.quotedIn;
    const scope = quotedIn === null ? scopeOfChild(this, node) : this.scope;
    const isInAnnotation = this.isInAnnotation || quotedIn !== null || isAnnotationOf(own, node);
    return new Site(node, this, scope, quotedIn, isInAnnotation, this.prefersChecked);
  }

  /** The nearest of this site and its ancestors that passes a test. */
  closest(test: (site: Site) => boolean): Site | null {
    for (let site: Site | null = this; site !== null; site = site.parent) if (test(site)) return site;
    return null;
  }
}

export function isAnnotationOf(parent: Node, child: Node): boolean {
  switch (parent.kind) {
    case NodeKind.Parameter:
    case NodeKind.AnnotatedAssign:
      return child === parent.annotation;
    case NodeKind.FunctionDef:
      return child === parent.returns;
    case NodeKind.TypeAlias:
      return child === parent.value;
    case NodeKind.TypeParameter:
      return child !== parent.name;
    default:
      return false;
  }
}

/** The scope of a function's or a class's body. */
export function bodyScopeOf({ node, scope }: Site): Scope | null {
  const definition = node.kind === NodeKind.FunctionDef ? scope.unit.definitionAt(node.name) : null;
  return definition?.kind === DefinitionKind.Function ? scopeWithIdentity(definition.detail) : scope.unit.scopeOf(node);
}

function scopeOfChild(site: Site, child: Node): Scope {
  const { node, scope, parent } = site;
  switch (node.kind) {
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias: {
      if (child === node.name || child.kind === NodeKind.Decorator) return scope;
      const isBody =
        node.kind === NodeKind.TypeAlias
          ? child === node.value
          : child.kind === NodeKind.FunctionBody || isStatement(child);
      return (isBody ? bodyScopeOf(site) : scope.unit.typeParameterScopeOf(node)) ?? scope;
    }
    case NodeKind.Parameter:
      return child === node.defaultValue && parent !== null ? parent.scope : scope;
    case NodeKind.ComprehensionClause: {
      const isFirst = parent !== null && "clauses" in parent.node && parent.node.clauses[0] === node;
      return isFirst && child === node.iterable ? parent.scope : scope;
    }
    case NodeKind.Lambda:
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
      return scope.unit.scopeOf(node) ?? scope;
    default:
      return scope;
  }
}

export function isStatement(node: Node): node is Statement {
  return node.kind >= NodeKind.ExpressionStatement && node.kind <= NodeKind.Continue;
}

/** The last part of a name or a dotted name. */
export function finalName(node: Node): string | null {
  if (node.kind === NodeKind.Attribute) return node.attribute.name;
  return node.kind === NodeKind.Name ? node.name : null;
}

export function rootSite(file: SourceFile, prefersChecked = false): Site {
  const { node, root } = moduleUnit(file);
  return new Site(node, null, root, null, false, prefersChecked);
}

/** The module's unit, and those of the outermost functions that touch a span. */
export function unitsOf(file: SourceFile, span: Span | null = null): Unit[] {
  const isWanted = (fn: Identity) => span === null || touches(definitionWithIdentity(fn)?.node ?? span, span);
  return [
    moduleUnit(file),
    ...outermostFunctions(file)
      .filter(isWanted)
      .flatMap((fn) => bodyUnit(fn) ?? []),
  ];
}

/** For visiting all of a file in a batch. Hollow bodies are filled in, until the file is released. */
export function wholeFileSite(file: SourceFile): Site {
  for (const fn of outermostFunctions(file)) {
    const definition = definitionWithIdentity(fn);
    if (definition?.kind === DefinitionKind.Function) definition.node.body = bodyNode(fn) ?? definition.node.body;
  }
  return rootSite(file, true);
}

/** The children in source order. That of a string annotation is its content. */
function forEachPart(site: Site, visit: (child: Node) => void): void {
  const { node } = site;
  if (node.kind !== NodeKind.Str) forEachChild(node, visit);
  else {
    const content = quotedAnnotation(site, node);
    if (content !== null) visit(content);
  }
}

/** The innermost node at an offset. A cursor just after a word is on that word. */
export function siteAt(file: SourceFile, offset: number, prefersChecked = false): Site {
  const { text } = file.parsed();
  const isAfterWord = isWordAt(text, offset - 1) && !isWordAt(text, offset);
  for (let site = rootSite(file, prefersChecked); ; ) {
    const around: Node[] = [];
    forEachPart(site, (child) => {
      if (child.start <= offset && offset <= child.end) around.push(child);
    });
    if (around.length === 0) return site;
    site = site.child(around[isAfterWord ? 0 : around.length - 1]);
  }
}

/** Visits a site and all below it that touch a span, except below those for which `visit` gives false. */
export function walk(site: Site, visit: (site: Site) => unknown, span: Span | null = null): void {
  if (visit(site) === false) return;
  forEachPart(site, (child) => {
    if (span === null || touches(child, span)) walk(site.child(child), visit, span);
  });
}

/** Whether a node or any below it passes a test. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  let isFound = test(node);
  if (!isFound)
    forEachChild(node, (child) => {
      isFound ||= someNode(child, test);
    });
  return isFound;
}

/** What the name or target at a site defines. */
export function definitionAtSite({ node, parent, scope }: Site): Definition | null {
  const parameter = parent?.node;
  const owner = parent?.parent;
  if (parameter?.kind === NodeKind.Parameter && parameter.name === node && owner?.node.kind === NodeKind.FunctionDef) {
    const copy = owner.node.body.parameterNames[owner.node.parameters.indexOf(parameter)];
    return bodyScopeOf(owner)?.unit.definitionAt(copy) ?? null;
  }
  return scope.unit.definitionAt(node);
}

/** The site of the statement or clause that makes a definition. */
export function siteOfDefinition({ scope, target, node }: Definition): Site | null {
  return siteAt(scope.unit.file, target.end).closest((site) => site.node === node);
}

/** The site of what is written at the cursor or, in blank space, of the construct that the cursor continues. */
export function siteAround(file: SourceFile, offset: number): { readonly site: Site; readonly scope: Scope } {
  const parsed = file.parsed();
  const exact = siteAt(file, offset);
  const isBlock = (node: Node) =>
    node.kind === NodeKind.Module || node.kind === NodeKind.FunctionBody || isCompound(node);
  if (!isBlock(exact.node)) return { site: exact, scope: exact.scope };
  const before = siteAt(file, endOfCodeBefore(parsed, offset));
  if (!isFirstOnLine(parsed.text, offset)) return { site: before, scope: before.scope };
  const column = offset - startOfLine(parsed.text, offset);
  const site =
    before.closest(({ node }) => isCompound(node) && indentationAt(parsed.text, node.start).length < column) ??
    rootSite(file);
  return { site, scope: bodyScopeOf(site) ?? site.scope };
}

/** Whether a node has a header and an indented block. */
export function isCompound({ kind }: Node): boolean {
  const isClause = kind === NodeKind.IfClause || kind === NodeKind.ExceptHandler || kind === NodeKind.MatchCase;
  return isClause || (kind >= NodeKind.If && kind <= NodeKind.ClassDef);
}
