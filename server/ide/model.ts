// What editor features give back. Offsets are UTF-16 units into `file.text()`, valid for the current revision only.

import type { RefactoringRequest } from "../../protocol/extensions.js";
import type { SourceFile } from "../project/model.js";
import type { Span } from "../syntax/ast.js";

/** Where the features that search a whole project look. */
export interface Workspace {
  /** The project's own files and the open documents, each in the program that checks it. */
  files(): readonly SourceFile[];
  /** Those, and the files that the settings keep from being checked. An edit must leave none of them broken. */
  filesToEdit(): readonly SourceFile[];
  /** Whether the text that is held of a file is still what the disk or the editor has. */
  isUpToDate(file: SourceFile): boolean;
}

export interface FileSpan {
  readonly file: SourceFile;
  readonly span: Span;
}

export interface TextEdit extends Span {
  readonly text: string;
  /** Set where it cannot be proved that the edit is wanted: what is there, as a noun phrase. */
  readonly doubt?: string;
}

/** The edits are in order and do not overlap. */
export interface FileEdits {
  readonly file: SourceFile;
  readonly edits: readonly TextEdit[];
}

/** Edits to several files. */
export interface Change {
  readonly files: readonly FileEdits[];
  readonly created?: readonly { readonly path: string; readonly text: string }[];
  /** Why the change as a whole needs the user's word, as a sentence. */
  readonly warning?: string;
  /** What else the user should be told. */
  readonly notices?: readonly string[];
}

/** Why an operation cannot be done, as a sentence for the user. */
export interface Refusal {
  readonly refusal: string;
}

export type SymbolKind =
  | "module"
  | "class"
  | "enum"
  | "enumMember"
  | "function"
  | "method"
  | "constructor"
  | "property"
  | "field"
  | "variable"
  | "constant"
  | "parameter"
  | "typeParameter"
  | "typeAlias";

export interface Documentation {
  readonly markdown: string;
  readonly plain: string;
}

export interface Hover {
  readonly span: Span;
  /** Python-like text for a code block. */
  readonly code: string;
  readonly documentation: Documentation | null;
}

/** `span` is the name, and lies within `whole`. */
export interface Target extends FileSpan {
  readonly whole: Span;
}

export interface Navigation {
  readonly origin: Span;
  readonly targets: readonly Target[];
}

export interface Reference extends FileSpan {
  readonly isWrite: boolean;
  readonly isDeclaration: boolean;
}

export interface NamedTarget extends Target {
  readonly name: string;
  readonly kind: SymbolKind;
  /** The dotted name of what holds it. */
  readonly container: string;
}

export interface OutlineSymbol {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly span: Span;
  readonly whole: Span;
  readonly children: readonly OutlineSymbol[];
}

/** A caller or a callee, with the places of the calls. Those always lie in the caller's file. */
export interface CallEdge {
  readonly item: NamedTarget;
  readonly sites: readonly Span[];
}

export const TOKEN_TYPES = [
  "namespace",
  "class",
  "enum",
  "enumMember",
  "type",
  "typeParameter",
  "parameter",
  "selfParameter",
  "clsParameter",
  "variable",
  "property",
  "function",
  "method",
  "decorator",
] as const;

export const TOKEN_MODIFIERS = ["definition", "readonly", "async", "static", "deprecated", "defaultLibrary"] as const;

/** Never spans lines. */
export interface SemanticToken extends Span {
  /** An index into `TOKEN_TYPES`. */
  readonly type: number;
  /** A bit for each of `TOKEN_MODIFIERS`. */
  readonly modifiers: number;
}

export interface FadedSpan extends Span {
  /** An import that is `untyped` gets a hint, and is not faded. */
  readonly reason: "unreachable" | "unused" | "untyped";
  readonly message: string;
}

export interface HintSettings {
  readonly variableTypes: boolean;
  readonly callArgumentNames: boolean;
  readonly returnTypes: boolean;
}

export interface HintPart {
  readonly text: string;
  readonly target: FileSpan | null;
}

export interface InlayHint {
  readonly offset: number;
  readonly kind: "type" | "parameter";
  /** They hold their own punctuation and spaces. */
  readonly parts: readonly HintPart[];
  /** What accepting it writes; empty if it cannot be written. */
  readonly edits: readonly TextEdit[];
}

export interface CompletionSettings {
  readonly autoImport: boolean;
}

export interface Completion {
  readonly label: string;
  readonly kind: SymbolKind | "keyword" | "value";
  /** What replaces the list's span. Plain text, never a snippet; further lines carry their full indentation. */
  readonly insert: string;
  /** For an auto-import, the module that the name comes from. */
  readonly module: string | null;
  /** Edits elsewhere in the file. */
  readonly edits: readonly TextEdit[];
  readonly isDeprecated: boolean;
}

export interface CompletionList {
  /** What has been typed of the word, up to the cursor. */
  readonly span: Span;
  /** Best first. */
  readonly items: readonly Completion[];
  readonly isIncomplete: boolean;
}

export interface CompletionDetails {
  readonly detail: string | null;
  readonly documentation: Documentation | null;
}

export interface SignatureInfo {
  readonly label: string;
  readonly documentation: Documentation | null;
  /** Each span lies in `label`. */
  readonly parameters: readonly { readonly span: Span; readonly documentation: string | null }[];
  readonly activeParameter: number | null;
}

export interface SignatureHelp {
  readonly signatures: readonly SignatureInfo[];
  readonly activeSignature: number;
}

export const ACTION_KINDS = [
  "quickfix",
  "refactor.extract",
  "refactor.inline",
  "refactor.move",
  "refactor.rewrite",
  "source.organizeImports",
  "source.addMissingImports",
  "source.removeUnusedImports",
  "source.fixAll.tyto",
] as const;

/** A diagnostic, as far as a fix needs it. */
export interface Problem extends Span {
  readonly code: string;
}

export interface CodeAction {
  readonly title: string;
  readonly kind: (typeof ACTION_KINDS)[number];
  /** All in the file that was asked about. */
  readonly edits: readonly TextEdit[];
  /** For an action that has to search the project, and so has no edits until it is chosen. */
  readonly request?: RefactoringRequest;
  /** The very object that was passed in. */
  readonly fixes: Problem | null;
  readonly isPreferred: boolean;
}

/** A file or a folder that is about to be moved. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export interface LensSettings {
  readonly references: boolean;
  readonly implementations: boolean;
  readonly run: boolean;
}

/** A lens that counts is placed at a name, and is counted only once it is in view. */
export type Lens =
  | { readonly kind: "references" | "implementations"; readonly span: Span }
  /** `args` are for the interpreter. */
  | { readonly kind: "run"; readonly span: Span; readonly title: string; readonly args: readonly string[] };
