// Where a value of unknown type comes from.

import { type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { definitionWithIdentity, scopeWithIdentity } from "../../../binder/units.js";
import { MAX_TRACED_DEFINITIONS } from "../../../limits.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { type Attribute, type Expression, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild, isExpression } from "../../../syntax/visit.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { declaredReturnType } from "../../declared/functions/signature.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { memberDefinitions } from "../../values/members/listing.js";
import { bearingParts, lookupMember } from "../../values/members/lookup.js";
import { forEachOwnStatement, scopeSummary, statementsOf } from "../statements/scope-summary.js";
import { definitionsReaching, globalDefinitions } from "./load.js";
import { isImport } from "./symbols.js";

/** Whether the value may be anything, whatever else it is known to be or not to be. */
export function mayBeAnything(type: Type): boolean {
  if (type.kind === TypeKind.Union) return type.members.some(mayBeAnything);
  return type.kind === TypeKind.Intersection ? type.positive.some(mayBeAnything) : type.kind === TypeKind.Dynamic;
}

/** Follows a value back through definitions. Each method says whether it has come upon something out of sight. */
class Trace {
  private readonly seen = new Set<Definition>();

  expression(scope: Scope, node: Expression | null): boolean {
    if (node === null) return false;
    switch (node.kind) {
      case NodeKind.Name: {
        const definitions = definitionsReaching(Inference.silent(scope), node);
        return definitions.length === 0 ? mayBeAnything(typeOf(scope, node)) : this.definitions(definitions);
      }
      case NodeKind.Attribute:
        return this.expression(scope, node.value) || this.member(scope, node);
      case NodeKind.Call:
        return (
          this.expression(scope, node.callee) ||
          isSomeModule(scope, node) ||
          this.handedThrough(scope, node.callee, node.args)
        );
      case NodeKind.Subscript:
        return isSomeModule(scope, node) || this.expression(scope, node.value);
      case NodeKind.Conditional:
        return this.expression(scope, node.whenTrue) || this.expression(scope, node.whenFalse);
      default:
        return this.parts(scope.unit.scopeOf(node) ?? scope, node);
    }
  }

  /** `next(rows)` and `copy(client)` give what they are given. */
  private handedThrough(scope: Scope, callee: Expression, args: readonly Expression[]): boolean {
    return !mayBeAnything(typeOf(scope, callee)) && args.some((each) => this.expression(scope, each));
  }

  private parts(scope: Scope, node: Node): boolean {
    let isHidden = false;
    forEachChild(node, (child) => {
      isHidden ||= isExpression(child) ? this.expression(scope, child) : this.parts(scope, child);
    });
    return isHidden;
  }

  private member(scope: Scope, { value, attribute: { name } }: Attribute): boolean {
    return membersOf(typeOf(scope, value))
      .flatMap((each) => (each.kind === TypeKind.Intersection ? bearingParts(each) : each))
      .some((owner) => {
        const lookup = owner.kind === TypeKind.Dynamic ? null : lookupMember(owner, name);
        if (lookup === null) return false;
        const definitions = memberDefinitions(owner, name);
        // It comes from `__getattr__`, from a base that is unknown, or from a compiled module.
        if (lookup.qualifiers & Qualifiers.FromGetattr || definitions.length === 0) return mayBeAnything(lookup.type);
        return this.definitions(definitions);
      });
  }

  private definitions(all: readonly Definition[]): boolean {
    return all.some((each) => {
      if (this.seen.size === this.seen.add(each).size || each.scope.unit.file.isStub) return false;
      if (isLibrary(each.scope.unit.file.origin) && each.kind !== DefinitionKind.ImportFrom) return loadsModule(each);
      return this.seen.size > MAX_TRACED_DEFINITIONS || this.definition(each);
    });
  }

  private definition(definition: Definition): boolean {
    const { scope } = definition;
    switch (definition.kind) {
      case DefinitionKind.Import:
      case DefinitionKind.StarImport:
        return mayBeAnything(ask.definitionType(definition));
      case DefinitionKind.ImportFrom: {
        const type = ask.definitionType(definition);
        const source = type.kind === TypeKind.Function ? definitionWithIdentity(type.identity) : null;
        return source === null ? mayBeAnything(type) : this.definitions([source]);
      }
      case DefinitionKind.Parameter: {
        const fn = definitionWithIdentity(scope.identity);
        if (fn?.kind !== DefinitionKind.Function) return false;
        const { annotation, defaultValue } = fn.node.parameters[definition.detail];
        return this.annotation(fn.scope, annotation) || this.expression(fn.scope, defaultValue);
      }
      case DefinitionKind.Function: {
        const { decorators, returns } = definition.node;
        if (decorators.some(({ value }) => this.expression(scope, value))) return true;
        const isTelling = !mayBeAnything(declaredReturnType(definition.detail) ?? UNKNOWN);
        return this.annotation(scope, returns) || (!isTelling && this.results(scopeWithIdentity(definition.detail)));
      }
      case DefinitionKind.Annotated:
        return this.annotation(scope, definition.node.annotation) || this.expression(scope, definition.node.value);
      case DefinitionKind.Assignment:
      case DefinitionKind.Augmented:
        return this.expression(scope, definition.node.value);
      case DefinitionKind.Named:
        return this.expression(definition.detail, definition.node.value);
      case DefinitionKind.For:
      case DefinitionKind.Comprehension:
        return this.expression(scope, definition.node.iterable);
      case DefinitionKind.With:
        return this.expression(scope, definition.detail.manager);
      case DefinitionKind.ExceptHandler:
        return this.expression(scope, definition.node.type);
      case DefinitionKind.Capture:
        return this.expression(scope, definition.node.subject) || this.parts(scope, definition.detail.pattern);
      default:
        return false;
    }
  }

  private results(body: Scope | null): boolean {
    if (body === null) return false;
    let isHidden = false;
    forEachOwnStatement(statementsOf(body), (statement) => {
      const isYield = statement.kind === NodeKind.ExpressionStatement && statement.value.kind === NodeKind.Yield;
      if (statement.kind === NodeKind.Return || isYield) isHidden ||= this.parts(body, statement);
    });
    return isHidden;
  }

  /** The names in an annotation may be in quotes, so they are taken from its text. */
  private annotation({ unit: { file } }: Scope, node: Expression | null): boolean {
    const names =
      node === null
        ? []
        : file
            .untracedText()
            .slice(node.start, node.end)
            .split(/[^\p{ID_Continue}]+/u);
    return names.some((name) =>
      globalDefinitions(file, name).some((each) => isImport(each) && this.definitions([each])),
    );
  }
}

function typeOf(scope: Scope, node: Expression): Type {
  return ask.inferExpression(Inference.silent(scope), node);
}

/** As `import_module` gives. */
function isSomeModule(scope: Scope, node: Expression): boolean {
  return membersOf(typeOf(scope, node)).some((each) => isInstanceOf(each, KnownClass.ModuleType));
}

/** What a library does inside is its own affair, unless it imports a module for its caller, as `importorskip` does. */
function loadsModule(definition: Definition): boolean {
  if (definition.kind !== DefinitionKind.Function) return false;
  const isTelling = !mayBeAnything(declaredReturnType(definition.detail) ?? UNKNOWN);
  const body = isTelling ? null : scopeWithIdentity(definition.detail);
  return body !== null && scopeSummary(body).returns.some(({ value }) => value !== null && isSomeModule(body, value));
}

/** Whether the value may come from a module that cannot be read, or from an object that makes its attributes up. */
export function comesFromOutOfSight(scope: Scope, node: Expression): boolean {
  return new Trace().expression(scope, node);
}
