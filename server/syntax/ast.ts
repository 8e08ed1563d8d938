// The syntax tree. Nodes are plain data and hold no semantic results.
//
// A file is cut into units: the body of each outermost `def` is one, and all the rest is the module unit.
// Node ids are dense within their unit, so an unchanged unit keeps its nodes and side arrays across edits.
// Its offsets are then moved in place: hold on to nodes, never to their offsets.

export enum NodeKind {
  // Expressions
  Name,
  Attribute,
  Call,
  Subscript,
  Str,
  Bytes,
  Int,
  Float,
  Complex,
  Bool,
  None,
  Ellipsis,
  FString,
  TString,
  Tuple,
  List,
  Set,
  Dict,
  ListComprehension,
  SetComprehension,
  DictComprehension,
  Generator,
  Binary,
  Unary,
  BoolOperation,
  Compare,
  Conditional,
  Named,
  Lambda,
  Await,
  Yield,
  YieldFrom,
  Starred,
  Slice,
  Missing,
  // Statements
  ExpressionStatement,
  Assign,
  AnnotatedAssign,
  AugmentedAssign,
  Return,
  If,
  While,
  For,
  With,
  Try,
  Match,
  FunctionDef,
  ClassDef,
  TypeAlias,
  Import,
  ImportFrom,
  Raise,
  Assert,
  Delete,
  Global,
  Nonlocal,
  Pass,
  Break,
  Continue,
  // Patterns
  ValuePattern,
  SingletonPattern,
  SequencePattern,
  MappingPattern,
  ClassPattern,
  StarPattern,
  AsPattern,
  OrPattern,
  // Parts
  Module,
  Identifier,
  Keyword,
  Interpolation,
  DictItem,
  ComprehensionClause,
  Parameter,
  TypeParameter,
  FunctionBody,
  Decorator,
  IfClause,
  WithItem,
  ExceptHandler,
  MatchCase,
  KeywordPattern,
  ImportAlias,
}

/** A half-open range of UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
}

interface Base<K extends NodeKind> extends Span {
  readonly kind: K;
  /** Dense within the node's unit. `DETACHED` for the nodes of a parsed string annotation. */
  readonly id: number;
}

export const DETACHED = -1;

export enum Access {
  Load,
  Store,
  Delete,
}

export type BinaryOperator = "+" | "-" | "*" | "@" | "/" | "//" | "%" | "**" | "<<" | ">>" | "|" | "^" | "&";
export type UnaryOperator = "not" | "+" | "-" | "~";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

/** A name that is not an expression. NFKC-normalized; empty where the source lacks it. */
export interface Identifier extends Base<NodeKind.Identifier> {
  readonly name: string;
}

export interface Name extends Base<NodeKind.Name> {
  readonly name: string;
  access: Access;
}
export interface Attribute extends Base<NodeKind.Attribute> {
  readonly value: Expression;
  readonly attribute: Identifier;
  access: Access;
}
export interface Keyword extends Base<NodeKind.Keyword> {
  /** Null for `**value`. */
  readonly name: Identifier | null;
  readonly value: Expression;
}
export interface Call extends Base<NodeKind.Call> {
  readonly callee: Expression;
  /** Positional arguments, `Starred` ones included. */
  readonly args: readonly Expression[];
  readonly keywords: readonly Keyword[];
}
export interface Subscript extends Base<NodeKind.Subscript> {
  readonly value: Expression;
  /** `x[*a]` has a one-element tuple here, as in CPython. */
  readonly index: Expression;
  access: Access;
}
export enum StringFlags {
  None = 0,
  Raw = 1,
  TripleQuoted = 2,
  Concatenated = 4,
  /** The value differs from the source between the quotes. */
  Escaped = 8,
  Unterminated = 16,
}
export interface Str extends Base<NodeKind.Str> {
  readonly value: string;
  readonly flags: StringFlags;
}
export interface Bytes extends Base<NodeKind.Bytes> {
  /** One character per byte. */
  readonly value: string;
}
export interface Int extends Base<NodeKind.Int> {
  /** A bigint only beyond the safe integers. */
  readonly value: number | bigint;
}
export interface Float extends Base<NodeKind.Float> {
  readonly value: number;
}
export type Complex = Base<NodeKind.Complex>;
export interface Bool extends Base<NodeKind.Bool> {
  readonly value: boolean;
}
export type None = Base<NodeKind.None>;
export type Ellipsis = Base<NodeKind.Ellipsis>;
export interface Interpolation extends Base<NodeKind.Interpolation> {
  readonly value: Expression;
  /** Written `{value=}`. */
  readonly isDebug: boolean;
  readonly conversion: string | null;
  readonly format: readonly (string | Interpolation)[] | null;
}
export interface FString extends Base<NodeKind.FString> {
  readonly parts: readonly (string | Interpolation)[];
}
export interface TString extends Base<NodeKind.TString> {
  readonly parts: readonly (string | Interpolation)[];
}
export interface Tuple extends Base<NodeKind.Tuple> {
  readonly elements: readonly Expression[];
  readonly isParenthesized: boolean;
  access: Access;
}
export interface List extends Base<NodeKind.List> {
  readonly elements: readonly Expression[];
  access: Access;
}
export interface SetDisplay extends Base<NodeKind.Set> {
  readonly elements: readonly Expression[];
}
export interface DictItem extends Base<NodeKind.DictItem> {
  /** Null for `**value`. */
  readonly key: Expression | null;
  readonly value: Expression;
}
export interface Dict extends Base<NodeKind.Dict> {
  readonly items: readonly DictItem[];
}
export interface ComprehensionClause extends Base<NodeKind.ComprehensionClause> {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
  readonly isAsync: boolean;
}
export interface Comprehension
  extends Base<
    NodeKind.ListComprehension | NodeKind.SetComprehension | NodeKind.DictComprehension | NodeKind.Generator
  > {
  /** Only in a dict comprehension, and there null for `{**value for ...}`. */
  readonly key: Expression | null;
  readonly element: Expression;
  readonly clauses: readonly ComprehensionClause[];
}
export interface Binary extends Base<NodeKind.Binary> {
  readonly left: Expression;
  readonly operator: BinaryOperator;
  readonly right: Expression;
}
export interface Unary extends Base<NodeKind.Unary> {
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}
export interface BoolOperation extends Base<NodeKind.BoolOperation> {
  readonly operator: "and" | "or";
  readonly operands: readonly Expression[];
}
export interface Compare extends Base<NodeKind.Compare> {
  readonly left: Expression;
  readonly operators: readonly CompareOperator[];
  readonly comparators: readonly Expression[];
}
export interface Conditional extends Base<NodeKind.Conditional> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}
export interface Named extends Base<NodeKind.Named> {
  readonly target: Expression;
  readonly value: Expression;
}
export interface Lambda extends Base<NodeKind.Lambda> {
  readonly parameters: readonly Parameter[];
  readonly body: Expression;
}
export interface Await extends Base<NodeKind.Await> {
  readonly value: Expression;
}
export interface Yield extends Base<NodeKind.Yield> {
  readonly value: Expression | null;
}
export interface YieldFrom extends Base<NodeKind.YieldFrom> {
  readonly value: Expression;
}
export interface Starred extends Base<NodeKind.Starred> {
  readonly value: Expression;
  access: Access;
}
export interface Slice extends Base<NodeKind.Slice> {
  readonly lower: Expression | null;
  readonly upper: Expression | null;
  readonly step: Expression | null;
}
/** Stands where an expression is required and the source has none. */
export type Missing = Base<NodeKind.Missing>;

export type Expression =
  | Name
  | Attribute
  | Call
  | Subscript
  | Str
  | Bytes
  | Int
  | Float
  | Complex
  | Bool
  | None
  | Ellipsis
  | FString
  | TString
  | Tuple
  | List
  | SetDisplay
  | Dict
  | Comprehension
  | Binary
  | Unary
  | BoolOperation
  | Compare
  | Conditional
  | Named
  | Lambda
  | Await
  | Yield
  | YieldFrom
  | Starred
  | Slice
  | Missing;

export enum ParameterKind {
  PositionalOnly,
  PositionalOrKeyword,
  Variadic,
  KeywordOnly,
  KeywordVariadic,
}
export interface Parameter extends Base<NodeKind.Parameter> {
  readonly name: Identifier;
  parameterKind: ParameterKind;
  readonly annotation: Expression | null;
  readonly defaultValue: Expression | null;
}
export enum TypeParameterKind {
  TypeVar,
  TypeVarTuple,
  ParamSpec,
}
export interface TypeParameter extends Base<NodeKind.TypeParameter> {
  readonly name: Identifier;
  readonly parameterKind: TypeParameterKind;
  readonly bound: Expression | null;
  readonly defaultValue: Expression | null;
}
export interface Decorator extends Base<NodeKind.Decorator> {
  readonly value: Expression;
}
/** Runs from just after the header's colon to the end of the last statement. */
export interface FunctionBody extends Base<NodeKind.FunctionBody> {
  /** Copies of the header's names that belong to the body's unit, so binding a body needs nothing else. */
  readonly parameterNames: readonly Identifier[];
  readonly statements: readonly Statement[];
  readonly hasYield: boolean;
  /** The names `x` in the targets `first_parameter.x`, those of nested functions aside. See also `filledName`. */
  readonly assignedAttributes: readonly string[];
  /** How many ids the unit has, this node's included. Zero for a nested function, which is no unit. */
  readonly nodeCount: number;
}
/** Starts at the first decorator, as does a class. */
export interface FunctionDef extends Base<NodeKind.FunctionDef> {
  readonly decorators: readonly Decorator[];
  readonly isAsync: boolean;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  /** The parentheses and what is between them. */
  readonly parameterList: Span;
  readonly returns: Expression | null;
  body: FunctionBody;
}
export interface ClassDef extends Base<NodeKind.ClassDef> {
  readonly decorators: readonly Decorator[];
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly bases: readonly Expression[];
  readonly keywords: readonly Keyword[];
  /** From the name to the closing parenthesis, if there is one. */
  readonly header: Span;
  readonly body: readonly Statement[];
}
export interface TypeAlias extends Base<NodeKind.TypeAlias> {
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly value: Expression;
}
export interface ExpressionStatement extends Base<NodeKind.ExpressionStatement> {
  readonly value: Expression;
}
export interface Assign extends Base<NodeKind.Assign> {
  readonly targets: readonly Expression[];
  readonly value: Expression;
}
export interface AnnotatedAssign extends Base<NodeKind.AnnotatedAssign> {
  readonly target: Expression;
  readonly annotation: Expression;
  readonly value: Expression | null;
}
export interface AugmentedAssign extends Base<NodeKind.AugmentedAssign> {
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}
export interface Return extends Base<NodeKind.Return> {
  readonly value: Expression | null;
}
export interface IfClause extends Base<NodeKind.IfClause> {
  /** Null for `else`. */
  readonly test: Expression | null;
  readonly body: readonly Statement[];
}
export interface If extends Base<NodeKind.If> {
  /** The `if`, each `elif` and the `else`, flat so that long chains need no recursion. */
  readonly clauses: readonly IfClause[];
}
export interface While extends Base<NodeKind.While> {
  readonly test: Expression;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}
export interface For extends Base<NodeKind.For> {
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}
export interface WithItem extends Base<NodeKind.WithItem> {
  readonly manager: Expression;
  readonly target: Expression | null;
}
export interface With extends Base<NodeKind.With> {
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly body: readonly Statement[];
}
export interface ExceptHandler extends Base<NodeKind.ExceptHandler> {
  readonly type: Expression | null;
  readonly name: Identifier | null;
  readonly body: readonly Statement[];
}
export interface Try extends Base<NodeKind.Try> {
  readonly body: readonly Statement[];
  readonly handlers: readonly ExceptHandler[];
  readonly orElse: readonly Statement[];
  readonly finalBody: readonly Statement[];
  readonly isStar: boolean;
}
export interface MatchCase extends Base<NodeKind.MatchCase> {
  readonly pattern: Pattern;
  readonly guard: Expression | null;
  readonly body: readonly Statement[];
}
export interface Match extends Base<NodeKind.Match> {
  readonly subject: Expression;
  readonly cases: readonly MatchCase[];
}
export interface ImportAlias extends Base<NodeKind.ImportAlias> {
  /** Dotted in an `import` statement; `*` for a star import. */
  readonly name: Identifier;
  readonly asName: Identifier | null;
}
export interface Import extends Base<NodeKind.Import> {
  readonly names: readonly ImportAlias[];
  readonly isLazy: boolean;
}
export interface ImportFrom extends Base<NodeKind.ImportFrom> {
  /** The number of leading dots. */
  readonly level: number;
  readonly module: Identifier | null;
  readonly names: readonly ImportAlias[];
  readonly isLazy: boolean;
}
export interface Raise extends Base<NodeKind.Raise> {
  readonly exception: Expression | null;
  readonly cause: Expression | null;
}
export interface Assert extends Base<NodeKind.Assert> {
  readonly test: Expression;
  readonly message: Expression | null;
}
export interface Delete extends Base<NodeKind.Delete> {
  readonly targets: readonly Expression[];
}
export interface NameDeclaration extends Base<NodeKind.Global | NodeKind.Nonlocal> {
  readonly names: readonly Identifier[];
}
export type KeywordStatement = Base<NodeKind.Pass | NodeKind.Break | NodeKind.Continue>;

export type Statement =
  | ExpressionStatement
  | Assign
  | AnnotatedAssign
  | AugmentedAssign
  | Return
  | If
  | While
  | For
  | With
  | Try
  | Match
  | FunctionDef
  | ClassDef
  | TypeAlias
  | Import
  | ImportFrom
  | Raise
  | Assert
  | Delete
  | NameDeclaration
  | KeywordStatement;

export interface ValuePattern extends Base<NodeKind.ValuePattern> {
  readonly value: Expression;
}
export interface SingletonPattern extends Base<NodeKind.SingletonPattern> {
  readonly value: boolean | null;
}
export interface SequencePattern extends Base<NodeKind.SequencePattern> {
  readonly patterns: readonly Pattern[];
}
export interface MappingPattern extends Base<NodeKind.MappingPattern> {
  readonly keys: readonly Expression[];
  readonly patterns: readonly Pattern[];
  readonly rest: Identifier | null;
}
export interface KeywordPattern extends Base<NodeKind.KeywordPattern> {
  readonly name: Identifier;
  readonly pattern: Pattern;
}
export interface ClassPattern extends Base<NodeKind.ClassPattern> {
  readonly cls: Expression;
  readonly patterns: readonly Pattern[];
  readonly keywords: readonly KeywordPattern[];
}
export interface StarPattern extends Base<NodeKind.StarPattern> {
  /** Null for `*_`. */
  readonly name: Identifier | null;
}
/** A capture has no pattern; the wildcard has neither pattern nor name. */
export interface AsPattern extends Base<NodeKind.AsPattern> {
  readonly pattern: Pattern | null;
  readonly name: Identifier | null;
}
export interface OrPattern extends Base<NodeKind.OrPattern> {
  readonly patterns: readonly Pattern[];
}

export type Pattern =
  | ValuePattern
  | SingletonPattern
  | SequencePattern
  | MappingPattern
  | ClassPattern
  | StarPattern
  | AsPattern
  | OrPattern;

export interface Module extends Base<NodeKind.Module> {
  readonly statements: readonly Statement[];
  /** How many ids the module unit has, this node's included. */
  readonly nodeCount: number;
}

export type Node =
  | Expression
  | Statement
  | Pattern
  | Module
  | Identifier
  | Keyword
  | Interpolation
  | DictItem
  | ComprehensionClause
  | Parameter
  | TypeParameter
  | FunctionBody
  | Decorator
  | IfClause
  | WithItem
  | ExceptHandler
  | MatchCase
  | KeywordPattern
  | ImportAlias;
