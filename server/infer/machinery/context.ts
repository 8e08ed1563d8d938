// The state of one run of inference: where names resolve, and where types and findings go.
//
// This folder is the first tier: the context, regions and findings that all inference uses. It infers nothing itself.

import type { Identity } from "../../binder/identity.js";
import { blankList, putAt } from "../../binder/lists.js";
import type { Definition, Scope, Unit } from "../../binder/model.js";
import { Attachment } from "../../db/query.js";
import type { SourceFile } from "../../project/model.js";
import { DETACHED, type Expression, type Node, type Span, type Str } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import type { Type } from "../../types/model.js";
import { Finding, type RuleName, type Text, within } from "./findings.js";

const recordedTypes = new Attachment((unit: Unit) => blankList<Type>(unit.node.nodeCount));

/** The type last inferred for a node. Valid only once the region that contains the node has been read. */
export function recordedType(unit: Unit, node: Node): Type | undefined {
  return recordedTypes.get(unit)[node.id];
}

/** Attempts at expressions under expected types, shared within a region so that nested calls stay polynomial. */
type Attempts = Map<Expression, RememberedAttempt>;

interface RememberedAttempt extends Attempt {
  readonly expected: Type | null;
  /** Another attempt at the same expression. There are seldom more than two. */
  readonly earlier: RememberedAttempt | undefined;
}

export interface Attempt {
  readonly type: Type;
  readonly findings: readonly Finding[];
}

/** What differs between the parts of one region. */
export interface Setting {
  readonly scope: Scope;
  /** Names resolve as they stand at the end of their scopes: in stubs, strings and lazy annotations. */
  readonly isDeferred: boolean;
  /** The string whose content is being read as an annotation. Its nodes are detached. */
  readonly quotedIn: Str | null;
  /** The function, class or alias whose header is being read. It binds the type variables that nothing else does. */
  readonly variableOwner: Identity | null;
  /** The types that the context gives to the parameters of the lambdas being inferred. */
  readonly lambdaArguments: ReadonlyMap<Definition, Type> | null;
}

export class Inference implements Setting {
  /** Shared with every context derived by `with`. */
  findings: Finding[] = [];
  /** A trial's result may be thrown away. */
  isTrial = false;
  /** Facts about attributes and shared variables count only where no call can have undone them. */
  ignoresStaleFacts = false;
  /** The definition being inferred, if this region is one. */
  definition: Definition | null = null;
  blindUses = 0;
  private root: Inference = this;
  private attempts: Attempts | null = null;

  private constructor(
    readonly scope: Scope,
    readonly isDeferred: boolean,
    readonly quotedIn: Str | null,
    readonly variableOwner: Identity | null,
    readonly lambdaArguments: ReadonlyMap<Definition, Type> | null,
    private readonly types: (Type | undefined)[] | null,
  ) {}

  /** For the one region that a piece of syntax belongs to. */
  static recording(scope: Scope): Inference {
    return new Inference(scope, false, null, null, null, recordedTypes.get(scope.unit));
  }

  /** For a second look at syntax that belongs to another region: nothing is recorded or shown. */
  static silent(scope: Scope): Inference {
    return new Inference(scope, false, null, null, null, null);
  }

  get file(): SourceFile {
    return this.scope.unit.file;
  }

  /** The same run, in another setting. */
  with(changes: Partial<Setting>): Inference {
    const derived = new Inference(
      changes.scope ?? this.scope,
      changes.isDeferred ?? this.isDeferred,
      changes.quotedIn ?? this.quotedIn,
      changes.variableOwner ?? this.variableOwner,
      changes.lambdaArguments ?? this.lambdaArguments,
      this.types,
    );
    derived.findings = this.findings;
    derived.isTrial = this.isTrial;
    derived.ignoresStaleFacts = this.ignoresStaleFacts;
    derived.definition = this.definition;
    // The same expression has other types once a lambda's parameters do.
    if (changes.lambdaArguments === undefined) derived.root = this.root;
    return derived;
  }

  /** A context with findings of its own, which count only if they are passed to `adopt`. */
  trial(): Inference {
    const trial = new Inference(
      this.scope,
      this.isDeferred,
      this.quotedIn,
      this.variableOwner,
      this.lambdaArguments,
      this.types,
    );
    trial.isTrial = true;
    trial.ignoresStaleFacts = this.ignoresStaleFacts;
    trial.definition = this.definition;
    trial.root = this.root;
    return trial;
  }

  adopt(findings: readonly Finding[]): void {
    for (let index = 0; index < findings.length; index++) this.findings.push(findings[index]);
  }

  /** Counts the uses of values of unknown type, so that a region has changed when they have. */
  noteBlindUses(count: number): void {
    this.root.blindUses += count;
  }

  /** Pass the message as a function if building it displays a type. */
  report(rule: RuleName, span: Span, message: Text): Finding {
    const quoted = this.quotedIn;
    const finding = new Finding(
      rule,
      quoted === null || span === quoted ? span : within(quoted, span.start, span.end),
      message,
    );
    this.findings.push(finding);
    return finding;
  }

  record(node: Node, type: Type): Type {
    if (this.types !== null && node.id !== DETACHED) putAt(this.types, node.id, type);
    return type;
  }

  /** The type of a part of the expression that has just been inferred. `Unknown` where nothing is recorded. */
  typeOfPart(node: Expression): Type {
    return (node.id === DETACHED ? undefined : this.types?.[node.id]) ?? UNKNOWN;
  }

  attemptAt(node: Expression, expected: Type | null): Attempt | undefined {
    let attempt = this.root.attempts?.get(node);
    while (attempt !== undefined && attempt.expected !== expected) attempt = attempt.earlier;
    return attempt;
  }

  rememberAttempt(node: Expression, expected: Type | null, type: Type, findings: readonly Finding[]): Attempt {
    this.root.attempts ??= new Map();
    const attempt = { type, findings, expected, earlier: this.root.attempts.get(node) };
    this.root.attempts.set(node, attempt);
    return attempt;
  }
}

/** Whether a finding made since `start` says why a dict is no TypedDict, so that its not fitting needs no other. */
export function wasExplainedSince(cx: Inference, start: number): boolean {
  for (let index = start; index < cx.findings.length; index++) if (cx.findings[index].explainsMismatch) return true;
  return false;
}
