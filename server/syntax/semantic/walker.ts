// One pass over the tree that tracks scopes and blocks, and hands each construct to its check.
//
// This folder finds the syntax errors that need context, such as `return` outside a function. It assumes only a tree.

import {
  Access,
  type AnnotatedAssign,
  type ClassDef,
  type Comprehension,
  type For,
  type FunctionBody,
  type FunctionDef,
  type ImportFrom,
  type Lambda,
  type Module,
  type Node,
  NodeKind,
  type Parameter,
  type Span,
  type Try,
  type TypeParameter,
  type While,
} from "../ast.js";
import type { ParseError } from "../parsed.js";
import { forEachChild } from "../visit.js";
import { checkDeclaration } from "./declarations.js";
import { checkImport, leadingFutureImports } from "./imports.js";
import { checkMatch } from "./patterns.js";
import {
  checkAsyncComprehension,
  checkAsyncContext,
  checkAwait,
  checkJump,
  checkNamed,
  checkNotStarred,
  checkReturn,
  checkUnpackingTarget,
  checkYield,
} from "./placement.js";
import { Block, type Context, checkBindable, checkDistinct, Scope, ScopeKind, type SemanticOptions } from "./scope.js";

const GENERIC_DEFINITION = "the header of a generic definition";

/** The outermost bodies that had no error, each with a digest of the surroundings in which that was so. */
const cleanBodies = new WeakMap<FunctionBody, number>();

export class Walker implements Context {
  readonly errors: ParseError[] = [];
  scope: Scope;
  private readonly futureImports: readonly ImportFrom[];
  /** Null where annotations are ordinary expressions. */
  private readonly annotationRestriction: string | null;
  private iterableDepth = 0;

  constructor(
    module: Module,
    readonly options: SemanticOptions,
  ) {
    this.scope = new Scope(ScopeKind.Module, null, module.statements);
    this.futureImports = leadingFutureImports(module);
    const isDeferred =
      options.isStub ||
      options.pythonVersion >= 14 ||
      this.futureImports.some(({ names }) => names.some((alias) => alias.name.name === "annotations"));
    this.annotationRestriction = isDeferred ? "an annotation" : null;
  }

  report(message: string, { start, end }: Span): void {
    this.errors.push({ start, end, message });
  }

  visitAll(nodes: readonly Node[]): void {
    for (let index = 0; index < nodes.length; index++) this.visit(nodes[index]);
  }

  private readonly visitChild = (node: Node): void => this.visit(node);

  private visit(node: Node): void {
    switch (node.kind) {
      case NodeKind.Name:
        if (node.access !== Access.Load) checkBindable(this, node);
        return;
      case NodeKind.Attribute:
        if (node.access === Access.Store) checkBindable(this, node.attribute);
        this.visit(node.value);
        return;
      case NodeKind.Call:
        this.visit(node.callee);
        this.visitAll(node.args);
        this.visitAll(node.keywords);
        return;
      case NodeKind.Str:
      case NodeKind.Int:
      case NodeKind.None:
      case NodeKind.Bool:
        return;
      case NodeKind.Keyword:
        checkBindable(this, node.name);
        this.visit(node.value);
        return;
      case NodeKind.Tuple:
      case NodeKind.List:
        if (node.access === Access.Store) checkUnpackingTarget(this, node.elements);
        this.visitAll(node.elements);
        return;
      case NodeKind.Assign:
        for (const target of node.targets) checkNotStarred(this, target);
        checkNotStarred(this, node.value);
        break;
      case NodeKind.ExpressionStatement:
      case NodeKind.AugmentedAssign:
        checkNotStarred(this, node.value);
        break;
      case NodeKind.Return:
        checkReturn(this, node);
        checkNotStarred(this, node.value);
        break;
      case NodeKind.FunctionDef:
        this.visitFunction(node);
        return;
      case NodeKind.ClassDef:
        this.visitClass(node);
        return;
      case NodeKind.Lambda:
        this.visitLambda(node);
        return;
      case NodeKind.AnnotatedAssign:
        this.visitAnnotatedAssign(node);
        return;
      case NodeKind.ListComprehension:
      case NodeKind.SetComprehension:
      case NodeKind.DictComprehension:
      case NodeKind.Generator:
        this.visitComprehension(node);
        return;
      case NodeKind.For:
      case NodeKind.While:
        this.visitLoop(node);
        return;
      case NodeKind.Try:
        this.visitTry(node);
        return;
      case NodeKind.TypeAlias:
        checkBindable(this, node.name);
        this.visitTypeParameters(node.typeParameters);
        this.visitRestricted(node.value, "a type alias");
        return;
      case NodeKind.Import:
      case NodeKind.ImportFrom:
        checkImport(this, node, this.futureImports);
        return;
      case NodeKind.Global:
      case NodeKind.Nonlocal:
        checkDeclaration(this, node);
        return;
      case NodeKind.Break:
      case NodeKind.Continue:
        checkJump(this, node);
        return;
      case NodeKind.With:
        if (node.isAsync) checkAsyncContext(this, "`async with`", keywordOf(node));
        for (const item of node.items) checkNotStarred(this, item.target);
        break;
      case NodeKind.Yield:
      case NodeKind.YieldFrom:
        checkYield(this, node);
        checkNotStarred(this, node.value);
        break;
      case NodeKind.Await:
        checkAwait(this, node);
        break;
      case NodeKind.Named:
        checkNamed(this, node, this.iterableDepth > 0);
        break;
      case NodeKind.Match:
        checkMatch(this, node);
        break;
    }
    forEachChild(node, this.visitChild);
  }

  private visitRestricted(node: Node | null, restriction: string | null): void {
    if (node === null) return;
    this.scope.restriction = restriction;
    this.visit(node);
    this.scope.restriction = null;
  }

  private visitIn(scope: Scope, nodes: readonly Node[]): void {
    const outer = this.scope;
    this.scope = scope;
    this.visitAll(nodes);
    this.scope = outer;
  }

  private visitBlock(block: Block, nodes: readonly Node[]): void {
    this.scope.blocks.push(block);
    this.visitAll(nodes);
    this.scope.blocks.pop();
  }

  private visitAnnotatedAssign({ target, annotation, value }: AnnotatedAssign): void {
    this.visit(target);
    this.visitRestricted(annotation, this.annotationRestriction);
    checkNotStarred(this, value);
    if (value !== null) this.visit(value);
  }

  private visitTypeParameters(parameters: readonly TypeParameter[]): void {
    checkDistinct(this, parameters, "type parameter");
    let hasDefault = false;
    for (const parameter of parameters) {
      if (parameter.defaultValue !== null) hasDefault = true;
      else if (hasDefault)
        this.report("This type parameter needs a default, because an earlier one has one", parameter);
      this.visitRestricted(parameter.bound, "the bound of a type parameter");
      this.visitRestricted(parameter.defaultValue, "the default of a type parameter");
    }
  }

  private visitDefaults(parameters: readonly Parameter[]): void {
    checkDistinct(this, parameters, "parameter");
    for (const { defaultValue } of parameters) if (defaultValue !== null) this.visit(defaultValue);
  }

  private visitFunction(node: FunctionDef): void {
    checkBindable(this, node.name);
    this.visitAll(node.decorators);
    this.visitDefaults(node.parameters);
    const isGeneric = node.typeParameters.length > 0;
    if (isGeneric) this.visitTypeParameters(node.typeParameters);
    const restriction = isGeneric ? GENERIC_DEFINITION : this.annotationRestriction;
    for (const { annotation } of node.parameters) this.visitRestricted(annotation, restriction);
    this.visitRestricted(node.returns, restriction);
    this.visitFunctionBody(node);
  }

  visitBody({ isAsync, typeParameters }: FunctionDef, body: FunctionBody): void {
    const scope = new Scope(ScopeKind.Function, this.scope, body.statements);
    scope.isAsync = isAsync;
    scope.isGenerator = body.hasYield;
    scope.parameters = body.parameterNames;
    scope.typeParameters = typeParameters;
    this.visitIn(scope, body.statements);
  }

  private visitFunctionBody(node: FunctionDef): void {
    const { body, isAsync } = node;
    if (body.statements.length === 0) return;
    const surroundings =
      (this.options.pythonVersion << 3) |
      (this.annotationRestriction === null ? 0 : 4) |
      (this.scope.kind === ScopeKind.Class ? 2 : 0) |
      (isAsync ? 1 : 0);
    const isUnit = body.nodeCount > 0;
    if (isUnit && cleanBodies.get(body) === surroundings) return;
    const errorCount = this.errors.length;
    this.visitBody(node, body);
    if (isUnit && this.errors.length === errorCount) cleanBodies.set(body, surroundings);
  }

  private visitLambda(node: Lambda): void {
    this.visitDefaults(node.parameters);
    this.visitIn(new Scope(ScopeKind.Lambda, this.scope), [node.body]);
  }

  private visitClass(node: ClassDef): void {
    checkBindable(this, node.name);
    this.visitAll(node.decorators);
    this.visitTypeParameters(node.typeParameters);
    const restriction = node.typeParameters.length > 0 ? GENERIC_DEFINITION : null;
    for (const base of node.bases) this.visitRestricted(base, restriction);
    for (const keyword of node.keywords) this.visitRestricted(keyword, restriction);
    const scope = new Scope(ScopeKind.Class, this.scope, node.body);
    scope.typeParameters = node.typeParameters;
    this.visitIn(scope, node.body);
  }

  private visitComprehension(node: Comprehension): void {
    checkAsyncComprehension(this, node);
    const outer = this.scope;
    const scope = new Scope(node.kind === NodeKind.Generator ? ScopeKind.Generator : ScopeKind.Comprehension, outer);
    scope.clauses = node.clauses;
    for (const clause of node.clauses) {
      // The first iterable is evaluated outside the comprehension.
      this.iterableDepth++;
      this.visit(clause.iterable);
      this.iterableDepth--;
      this.scope = scope;
      scope.activeClauses++;
      checkNotStarred(this, clause.target);
      this.visit(clause.target);
      this.visitAll(clause.conditions);
    }
    if (node.key !== null) this.visit(node.key);
    this.visit(node.element);
    this.scope = outer;
  }

  private visitLoop(node: For | While): void {
    if (node.kind === NodeKind.While) {
      this.visit(node.test);
    } else {
      if (node.isAsync) checkAsyncContext(this, "`async for`", keywordOf(node));
      checkNotStarred(this, node.target);
      checkNotStarred(this, node.iterable);
      this.visit(node.target);
      this.visit(node.iterable);
    }
    this.visitBlock(Block.Loop, node.body);
    this.visitAll(node.orElse);
  }

  private visitTry({ body, handlers, orElse, finalBody, isStar }: Try): void {
    this.scope.tryDepth++;
    this.visitAll(body);
    for (const handler of handlers) {
      checkBindable(this, handler.name);
      if (handler.type === null && handler !== handlers.at(-1)) {
        const span = { start: handler.start, end: handler.start + "except".length };
        this.report("An `except` without a type must be the last one", span);
      }
    }
    if (isStar) this.visitBlock(Block.StarHandler, handlers);
    else this.visitAll(handlers);
    this.visitAll(orElse);
    this.visitBlock(Block.Finally, finalBody);
    this.scope.tryDepth--;
  }
}

function keywordOf({ start }: Span): Span {
  return { start, end: start + "async".length };
}
