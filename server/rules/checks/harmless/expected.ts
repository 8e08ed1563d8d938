// Failures that the code expects: it catches them by name, or a test asserts that they happen.

import type { RuleName } from "../../../infer/index.js";
import { candidateMemberNames, type Finding, moduleImportedFrom } from "../../../infer/index.js";
import { nearestName } from "../../../project/config/suggest.js";
import type { Expression, Node, Span, Statement, Try, With } from "../../../syntax/ast.js";
import { NodeKind } from "../../../syntax/ast.js";
import { moduleType } from "../../../types/kinds/values.js";
import type { FindingSite } from "./site.js";

const TYPE_ERROR = ["TypeError"];

/** What Python raises where a rule is broken. */
const RAISED: Partial<Record<RuleName, readonly string[]>> = {
  "abstract-class-instantiation": TYPE_ERROR,
  "import-not-found": ["ImportError", "ModuleNotFoundError"],
  "index-out-of-bounds": ["IndexError"],
  "invalid-argument-type": TYPE_ERROR,
  "invalid-assignment": ["TypeError", "AttributeError", "FrozenInstanceError"],
  "invalid-context-manager": TYPE_ERROR,
  "invalid-typed-dict-key": ["KeyError"],
  "missing-argument": TYPE_ERROR,
  "missing-attribute": ["AttributeError"],
  "missing-module-member": ["ImportError"],
  "missing-union-attribute": ["AttributeError"],
  "no-matching-overload": TYPE_ERROR,
  "not-callable": TYPE_ERROR,
  "not-iterable": TYPE_ERROR,
  "not-subscriptable": TYPE_ERROR,
  "parameter-already-assigned": TYPE_ERROR,
  "positional-only-parameter-as-kwarg": TYPE_ERROR,
  "too-many-positional-arguments": TYPE_ERROR,
  "unhashable-key": TYPE_ERROR,
  "unknown-argument": TYPE_ERROR,
  "unresolved-reference": ["NameError"],
  "unsupported-operator": TYPE_ERROR,
};

/** A function that validates its input may answer a wrong value with any exception. */
const WRONG_VALUES: ReadonlySet<RuleName> = new Set<RuleName>([
  "invalid-argument-type",
  "no-matching-overload",
  "invalid-assignment",
]);
/** These do not happen on every run, so a handler is worth having around any amount of code. */
const OCCASIONAL: ReadonlySet<RuleName> = new Set<RuleName>([
  "missing-union-attribute",
  "import-not-found",
  "missing-module-member",
]);
const ASSERTS_FAILURE = /^(?:raises|assertRaises(?:Regexp?|Message)?)$/;

function namesIn(node: Expression | null | undefined): readonly string[] {
  if (node?.kind === NodeKind.Tuple) return node.elements.flatMap(namesIn);
  if (node?.kind === NodeKind.Attribute) return [node.attribute.name];
  return node?.kind === NodeKind.Name ? [node.name] : [];
}

function holds(block: readonly Statement[], { start }: Span): boolean {
  return block.some((each) => each.start <= start && start < each.end);
}

class Expectation {
  private readonly rule: RuleName;
  private readonly span: Span;

  constructor(
    { rule, span }: Finding,
    private readonly raised: readonly string[],
  ) {
    this.rule = rule;
    this.span = span;
  }

  isMetBy(node: Node): boolean {
    if (node.kind === NodeKind.Try)
      return (
        this.isCaught(
          node.body,
          node.handlers.flatMap(({ type }) => namesIn(type)),
        ) || this.isFallback(node)
      );
    return node.kind === NodeKind.With && this.isAwaitedBy(node);
  }

  /** A failure that is certain is meant only where the block does nothing else. */
  private isCaught(block: readonly Statement[], names: readonly string[]): boolean {
    return holds(block, this.span) && (block.length === 1 || OCCASIONAL.has(this.rule)) && this.isAmong(names);
  }

  /** An import that stands in for a failed one is for another version, or another installation. */
  private isFallback({ handlers }: Try): boolean {
    const isImport = this.raised.includes("ImportError");
    const isForAbsence = (name: string) => /^(?:Import|ModuleNotFound|Attribute|Name)Error$/.test(name);
    return (
      this.rule !== "import-not-found" &&
      isImport &&
      handlers.some(({ type, body }) => holds(body, this.span) && namesIn(type).some(isForAbsence))
    );
  }

  private isAwaitedBy({ items, body }: With): boolean {
    return items.some(({ manager }) => {
      if (manager.kind !== NodeKind.Call) return false;
      const [callee = ""] = namesIn(manager.callee);
      if (callee === "suppress") return this.isCaught(body, manager.args.flatMap(namesIn));
      const isAsserted = ASSERTS_FAILURE.test(callee) && holds(body.slice(-1), this.span);
      return isAsserted && (WRONG_VALUES.has(this.rule) || this.isAmong(namesIn(manager.args[0])));
    });
  }

  private isAmong(names: readonly string[]): boolean {
    return names.some((name) => this.raised.includes(name));
  }
}

/** A swallowed `ImportError` hides a misspelt name for good. */
function importsNearMiss({ finding, path, unit: { file } }: FindingSite): boolean {
  const node = path.findLast((each) => each.kind === NodeKind.ImportFrom);
  const isAttempt = path.every(({ kind }) => kind !== NodeKind.ExceptHandler);
  const module = node && isAttempt && finding.rule === "missing-module-member" ? moduleImportedFrom(file, node) : null;
  const name = file.text().slice(finding.span.start, finding.span.end);
  const others = module ? candidateMemberNames(moduleType(module, file)).filter((each) => each !== name) : [];
  const nearest = nearestName(name, others);
  // A handler that imports the other spelling knows of both.
  const attempt = path.findLast((each) => each.kind === NodeKind.Try);
  return nearest !== null && !file.text().slice(attempt?.start, attempt?.end).split(/\W+/).includes(nearest);
}

export function isExpectedFailure(site: FindingSite): boolean {
  const raised = RAISED[site.finding.rule];
  if (raised === undefined) return false;
  // What a nested function does happens when it is called.
  const { path } = site;
  const around = path.slice(
    path.findLastIndex(({ kind }) => kind === NodeKind.FunctionBody || kind === NodeKind.Lambda) + 1,
  );
  const expectation = new Expectation(site.finding, raised);
  return around.some((node) => expectation.isMetBy(node)) && !site.suggestsAnotherName && !importsNearMiss(site);
}
