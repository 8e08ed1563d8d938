// What binding a unit gives: scopes, places and definitions. All of it is replaced when the unit's text changes.

import type { Keyed } from "../db/query.js";
import type { SourceFile } from "../project/model.js";
import type * as ast from "../syntax/ast.js";
import type { FlowNode } from "./flow.js";
import type { Identity } from "./identity.js";
import type { Values } from "./values.js";

/** The module with its outermost function bodies left out, or one of those bodies with all that it nests. */
export interface Unit extends Keyed {
  readonly file: SourceFile;
  readonly node: ast.Module | ast.FunctionBody;
  readonly root: Scope;
  /** In source order. A skimmed file's classes are added as they are first asked for. */
  readonly scopes: readonly Scope[];
  /** What a target, a name, an import alias or a `def`, `class` or `type` statement's name defines. */
  definitionAt(target: ast.Node): Definition | null;
  /** The scope of a class body, a nested function's body, a lambda, a comprehension or an alias's value. */
  scopeOf(node: ast.Node): Scope | null;
  /** The scope that holds a generic definition's type parameters. */
  typeParameterScopeOf(node: ast.FunctionDef | ast.ClassDef | ast.TypeAlias): Scope | null;
  /** The body of the class, function, alias, lambda or comprehension with this identity. */
  scopeNamed(identity: Identity): Scope | null;
  /** Where control stands as a statement starts or an expression is read. Null for the annotations of stubs. */
  flowAt(node: ast.Node): FlowNode | null;
  /** Whether a name is read inside a call that asks the checker for a type. */
  isInspected(node: ast.Name): boolean;
  /** Whether a call, awaited or not, is a whole statement. */
  isCallStatement(node: ast.Call): boolean;
}

export enum ScopeKind {
  Module,
  Class,
  Function,
  Lambda,
  Comprehension,
  TypeParameters,
  AliasValue,
}

export interface Scope extends Keyed {
  readonly kind: ScopeKind;
  readonly unit: Unit;
  /** Null at a unit's root. Scopes beyond it are reached through queries on `identity.parent`. */
  readonly parent: Scope | null;
  /** A scope of type parameters has the identity of what they belong to. */
  readonly identity: Identity;
  /** A function's scope has its body here, since the header may lie in another unit. */
  readonly node:
    | ast.Module
    | ast.ClassDef
    | ast.FunctionBody
    | ast.FunctionDef
    | ast.Lambda
    | ast.Comprehension
    | ast.TypeAlias;
  /** In source order. */
  definitions: Definition[];
  /** The plain names that the scope binds, declares or tracks, in order of appearance. */
  readonly symbols: Map<string, Place>;
  /** Where control stands in the parent as this scope is made. */
  readonly entry: FlowNode | null;
  /** Where control stands after the last statement. */
  end: FlowNode | null;
  /** Its `from m import *` statements, which may bind any name. */
  stars: FlowNode[];
  calls: ast.Call[];
  /** The attributes that it reads. */
  attributes: ast.Attribute[];
  /** The names in its `global` statements. */
  globals: ast.Identifier[];
}

export enum PlaceFlags {
  None = 0,
  /** Bound, declared or deleted here, and neither `global` nor `nonlocal`. */
  Local = 1,
  Global = 2,
  Nonlocal = 4,
  Declared = 8,
  Deleted = 16,
  /** A nested scope names it in a `global` or `nonlocal` statement. */
  Shared = 32,
}

/** A name, or a chain of attributes and literal subscripts from one, whose value is tracked through a scope. */
export interface Place extends Keyed {
  /** The name, or the whole chain as it would be written. */
  readonly name: string;
  /** In source order, reachable or not. */
  definitions: Definition[];
  readonly scope: Scope;
  /** For `a.b`, the place `a`. */
  readonly parent: Place | null;
  members: Map<string, Place> | null;
  flags: PlaceFlags;
  /** The flow nodes that bind, declare or narrow it, and the loops in which it is written; in order. */
  events: FlowNode[];
  /** Those of the events that may change its value. */
  writes: FlowNode[];
  /** What has been worked out about its bindings. */
  values: Values | null;
}

export enum DefinitionKind {
  Import,
  ImportFrom,
  StarImport,
  /** In a package's `__init__`, importing from a submodule also binds the submodule's name. */
  Submodule,
  Function,
  Class,
  TypeAlias,
  TypeParameter,
  Parameter,
  LambdaParameter,
  Assignment,
  Annotated,
  Augmented,
  Named,
  For,
  With,
  Comprehension,
  ExceptHandler,
  Capture,
}

export interface DefinitionOf<K extends DefinitionKind, N, Target = ast.Identifier, Detail = null> extends Keyed {
  readonly kind: K;
  readonly scope: Scope;
  /** Null for a target that is not tracked, such as `f().x`. */
  readonly place: Place | null;
  /** The construct that defines. */
  readonly node: N;
  /** What is written to. */
  readonly target: Target;
  readonly detail: Detail;
  /** Where control stands just before it takes effect. */
  readonly before: FlowNode;
  readonly placement: Placement;
}

export enum Placement {
  None = 0,
  /** Inside a branch, a loop or a `try` of its scope. */
  Conditional = 1,
  /** Under an `if TYPE_CHECKING` of its unit. */
  TypeChecking = 2,
}

export type AssignTarget = ast.Name | ast.Attribute | ast.Subscript;

/** The detail is the whole target, which differs from `target` when a value is unpacked. */
type Unpacking<K extends DefinitionKind, N> = DefinitionOf<K, N, AssignTarget, ast.Expression>;

export type ImportDefinition = DefinitionOf<DefinitionKind.Import, ast.Import, ast.Identifier, ast.ImportAlias>;
export type ImportFromDefinition = DefinitionOf<
  DefinitionKind.ImportFrom | DefinitionKind.StarImport | DefinitionKind.Submodule,
  ast.ImportFrom,
  ast.Identifier,
  ast.ImportAlias
>;
export type FunctionDefinition = DefinitionOf<DefinitionKind.Function, ast.FunctionDef, ast.Identifier, Identity>;
export type ClassDefinition = DefinitionOf<DefinitionKind.Class, ast.ClassDef, ast.Identifier, Identity>;
export type AliasDefinition = DefinitionOf<DefinitionKind.TypeAlias, ast.TypeAlias, ast.Identifier, Identity>;
export type TypeParameterDefinition = DefinitionOf<
  DefinitionKind.TypeParameter,
  ast.TypeParameter,
  ast.Identifier,
  Identity
>;
/** The detail is the parameter's index. */
export type ParameterDefinition = DefinitionOf<DefinitionKind.Parameter, ast.FunctionBody, ast.Identifier, number>;
export type LambdaParameterDefinition = DefinitionOf<
  DefinitionKind.LambdaParameter,
  ast.Lambda,
  ast.Identifier,
  number
>;
export type AssignmentDefinition = Unpacking<DefinitionKind.Assignment, ast.Assign>;
export type AnnotatedDefinition = DefinitionOf<DefinitionKind.Annotated, ast.AnnotatedAssign, AssignTarget>;
export type AugmentedDefinition = DefinitionOf<DefinitionKind.Augmented, ast.AugmentedAssign, AssignTarget>;
/** The detail is the scope that evaluates the value: inside a comprehension, not the one that gets the name. */
export type NamedDefinition = DefinitionOf<DefinitionKind.Named, ast.Named, ast.Name, Scope>;
export type ForDefinition = Unpacking<DefinitionKind.For, ast.For>;
export type WithDefinition = DefinitionOf<DefinitionKind.With, ast.With, AssignTarget, ast.WithItem>;
export type ComprehensionDefinition = Unpacking<DefinitionKind.Comprehension, ast.ComprehensionClause>;
export type HandlerDefinition = DefinitionOf<DefinitionKind.ExceptHandler, ast.ExceptHandler, ast.Identifier, ast.Try>;
export type CaptureDefinition = DefinitionOf<DefinitionKind.Capture, ast.Match, ast.Identifier, ast.MatchCase>;

/** Every name, attribute or subscript that is written to has one, tracked or not. */
export type Definition =
  | ImportDefinition
  | ImportFromDefinition
  | FunctionDefinition
  | ClassDefinition
  | AliasDefinition
  | TypeParameterDefinition
  | ParameterDefinition
  | LambdaParameterDefinition
  | AssignmentDefinition
  | AnnotatedDefinition
  | AugmentedDefinition
  | NamedDefinition
  | ForDefinition
  | WithDefinition
  | ComprehensionDefinition
  | HandlerDefinition
  | CaptureDefinition;

export enum PredicateKind {
  /** An expression was truthy. The binder splits `and`, `or` and `not` into branches where it can. */
  Test,
  /** A case's pattern matched the subject. */
  Pattern,
}

export interface TestPredicate extends Keyed {
  readonly kind: PredicateKind.Test;
  readonly scope: Scope;
  readonly node: ast.Expression;
}

export interface PatternPredicate extends Keyed {
  readonly kind: PredicateKind.Pattern;
  readonly scope: Scope;
  readonly node: ast.Match;
  readonly caseIndex: number;
}

/** A condition that control flow branches on. */
export type Predicate = TestPredicate | PatternPredicate;

export function isSoleTarget(definition: AssignmentDefinition): boolean {
  return definition.node.targets.length === 1 && definition.detail === definition.target;
}
