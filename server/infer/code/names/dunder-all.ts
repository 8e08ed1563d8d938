// Reading a module's `__all__`, in the forms that the typing specification lists.

import { Placement, type Scope } from "../../../binder/model.js";
import { sameNames } from "../../../binder/summaries.js";
import { moduleScope } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { type Call, type Expression, type Node, NodeKind, type Statement } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { moduleImportedFrom } from "../../declared/imported-modules.js";
import { Inference } from "../../machinery/context.js";
import { inferExpression } from "../expressions/expression.js";
import { isReachedForExport } from "../flow/reachability.js";
import { forEachOwnStatement } from "../statements/scope-summary.js";

type Names = ReadonlySet<string> | null;

function isDunderAll(node: Expression): boolean {
  return node.kind === NodeKind.Name && node.name === "__all__";
}

class Collector {
  names: Set<string> | null = null;
  isUnderstood = true;

  constructor(private readonly scope: Scope) {}

  /** Null for anything but literal strings and other modules' lists. */
  private namesIn(node: Expression): Iterable<string> | null {
    switch (node.kind) {
      case NodeKind.Name:
        return isDunderAll(node) ? this.names : null;
      case NodeKind.Attribute: {
        const owner =
          node.attribute.name === "__all__" ? inferExpression(Inference.silent(this.scope), node.value) : null;
        return owner?.kind === TypeKind.Module && owner.module.file !== null ? dunderAll(owner.module.file) : null;
      }
      case NodeKind.Binary:
        return node.operator === "+" ? concatenated([this.namesIn(node.left), this.namesIn(node.right)]) : null;
      case NodeKind.List:
      case NodeKind.Tuple:
        return concatenated(node.elements.map((each) => this.element(each)));
      default:
        return null;
    }
  }

  private element(node: Expression): Iterable<string> | null {
    if (node.kind === NodeKind.Starred) return this.namesIn(node.value);
    return node.kind === NodeKind.Str ? [node.value] : null;
  }

  private add(names: Iterable<string> | null, replaces: boolean): void {
    if (replaces) {
      this.names = new Set();
      this.isUnderstood = true;
    }
    if (names === null || this.names === null) this.isUnderstood = false;
    else for (const name of names) this.names.add(name);
  }

  private call({ callee, args }: Call): void {
    if (callee.kind !== NodeKind.Attribute || args.length !== 1) return;
    const [method, argument] = [callee.attribute.name, args[0]];
    if (method === "remove" && argument.kind === NodeKind.Str) this.names?.delete(argument.value);
    else if (method === "append") this.add(this.element(argument), false);
    else this.add(method === "extend" ? this.namesIn(argument) : null, false);
  }

  /** A list that is assigned on some paths only adds to what the others have. */
  private assign(target: Node, names: Iterable<string> | null): void {
    const isConditional = (this.scope.unit.definitionAt(target)?.placement ?? 0) & Placement.Conditional;
    this.add(names, this.names === null || !isConditional);
  }

  private runs(node: Statement): boolean {
    const flow = this.scope.unit.flowAt(node);
    return flow !== null && isReachedForExport(flow);
  }

  statement(node: Statement): void {
    if (node.kind === NodeKind.Assign || node.kind === NodeKind.AnnotatedAssign) {
      const target = (node.kind === NodeKind.Assign ? node.targets : [node.target]).find(isDunderAll);
      if (target !== undefined && node.value !== null && this.runs(node)) this.assign(target, this.namesIn(node.value));
    } else if (node.kind === NodeKind.AugmentedAssign) {
      if (isDunderAll(node.target) && this.runs(node)) this.add(this.namesIn(node.value), false);
    } else if (node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Call) {
      const { callee } = node.value;
      if (callee.kind === NodeKind.Attribute && isDunderAll(callee.value) && this.runs(node)) this.call(node.value);
    } else if (node.kind === NodeKind.ImportFrom) {
      const alias = node.names.find(({ name, asName }) => (asName ?? name).name === "__all__");
      if (alias === undefined || !this.runs(node)) return;
      const source = alias.name.name === "__all__" ? moduleImportedFrom(this.scope.unit.file, node)?.file : null;
      this.assign(alias, source ? dunderAll(source) : null);
    }
  }
}

function concatenated(parts: readonly (Iterable<string> | null)[]): string[] | null {
  return parts.includes(null) ? null : parts.flatMap((part) => [...(part ?? [])]);
}

const lists = new Query(
  "dunderAll",
  (file: SourceFile): Names => {
    const root = moduleScope(file);
    if (!root.symbols.get("__all__")?.definitions.length) return null;
    const collector = new Collector(root);
    forEachOwnStatement(root.unit.node.statements, (statement) => collector.statement(statement));
    return collector.isUnderstood ? collector.names : null;
  },
  {
    initial: () => null,
    equals: (before, after) => (before === null || after === null ? before === after : sameNames(before, after)),
  },
);

/** `__all__`, if the module has one that can be understood. */
export function dunderAll(file: SourceFile): Names {
  return lists.get(file);
}
