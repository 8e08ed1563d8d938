// Follows a value of unknown type back to the annotation or the stubs whose absence made it so.

import type {
  Definition,
  FunctionDefinition,
  ImportDefinition,
  ImportFromDefinition,
  Scope,
} from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { firstFound } from "../../db/first-found.js";
import {
  definitionType,
  functionDefinitionOf,
  Inference,
  inferExpression,
  memberDefinitions,
  recordedType,
} from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { Origin } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import type { Expression, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { ANY, Contains, TypeKind } from "../../types/base.js";
import type { Type } from "../../types/model.js";
import { isEmptyContainer } from "../annotate/evidence.js";
import { kindOfDefinition } from "../cursor/kinds.js";
import { visibleDefinitions } from "../cursor/mentions.js";
import { exportedDefinitions, followImports, isImportDefinition } from "../cursor/origins.js";
import { functionBehind } from "../cursor/types.js";
import { writtenModule } from "../imports/organize.js";
import { dottedName, targetOfDefinition } from "../navigation/targets.js";

export interface Cause {
  readonly kind: "parameter" | "return" | "variable" | "stubs" | "import";
  /** The dotted name of a function, as in `shop.total(cart)` for its parameter, or of a variable or a package. */
  readonly name: string;
  /** Where the annotation belongs. Null for a package. */
  readonly place: { readonly path: string; readonly span: Span } | null;
  /** The published package of stubs, if one is known. */
  readonly distribution: string | null;
}

export type Knowledge = "known" | "partial" | "unknown";

/** A function is a known value whatever it takes, and an `Any` inside a type was somebody's choice. */
export function knowledgeOf(type: Type): Knowledge {
  if (type.kind === TypeKind.Dynamic) return "unknown";
  if ((type.contains & Contains.Dynamic) === 0) return "known";
  if (type.kind === TypeKind.Intersection)
    return type.positive.some((each) => knowledgeOf(each) === "known") ? "known" : "unknown";
  const parts = type.kind === TypeKind.Union ? type.members : type.kind === TypeKind.Instance ? type.args : [];
  return parts.some((each) => each !== ANY && knowledgeOf(each) !== "known") ? "partial" : "known";
}

function packageCause(file: SourceFile): Cause | null {
  if (file.origin !== Origin.SitePackages || file.isStub) return null;
  const name = topLevelOf(file.moduleName());
  return { kind: "stubs", name, place: null, distribution: file.program.stubsFor(name) };
}

function causeAt(kind: Cause["kind"], name: string, definition: Definition): Cause | null {
  const { file, span } = targetOfDefinition(definition);
  return isLibrary(file.origin)
    ? packageCause(file)
    : { kind, name, place: { path: file.path, span }, distribution: null };
}

function typeIn(scope: Scope, node: Expression): Type {
  return recordedType(scope.unit, node) ?? inferExpression(Inference.silent(scope), node);
}

/** For the time that one file is measured. */
export class CauseFinder {
  private readonly ofDefinitions = new Map<Definition, Cause | null>();
  private readonly ofNodes = new Map<Expression, Cause | null>();

  ofExpression(scope: Scope, node: Expression): Cause | null {
    let cause = this.ofNodes.get(node);
    if (cause === undefined) {
      cause = knowledgeOf(typeIn(scope, node)) === "known" ? null : this.traceExpression(scope, node);
      this.ofNodes.set(node, cause);
    }
    return cause;
  }

  ofDefinition(definition: Definition): Cause | null {
    if (!this.ofDefinitions.has(definition)) {
      this.ofDefinitions.set(definition, null);
      this.ofDefinitions.set(definition, this.traceDefinition(definition));
    }
    return this.ofDefinitions.get(definition) ?? null;
  }

  ofResult(definition: FunctionDefinition | null): Cause | null {
    return definition?.node.returns === null ? causeAt("return", dottedName(definition.detail), definition) : null;
  }

  private traceExpression(scope: Scope, node: Expression): Cause | null {
    const among = (parts: readonly Expression[]) => firstFound(parts, (part) => this.ofExpression(scope, part));
    const defined = (definitions: readonly Definition[]) => firstFound(definitions, (each) => this.ofDefinition(each));
    switch (node.kind) {
      case NodeKind.Name:
        return defined(visibleDefinitions(scope, node.name));
      case NodeKind.Attribute: {
        const receiver = typeIn(scope, node.value);
        const { name } = node.attribute;
        if (receiver.kind === TypeKind.Module) return defined(exportedDefinitions(receiver.module, name));
        if (receiver.kind === TypeKind.Dynamic) return among([node.value]);
        return among([node.value]) ?? defined(memberDefinitions(receiver, name));
      }
      case NodeKind.Call: {
        const fn = functionBehind(typeIn(scope, node.callee));
        const own = fn && this.ofResult(functionDefinitionOf(fn.identity));
        return (
          own ??
          among([node.callee, ...(node.callee.kind === NodeKind.Attribute ? [node.callee.value] : []), ...node.args])
        );
      }
      case NodeKind.Subscript:
      case NodeKind.Await:
      case NodeKind.Starred:
      case NodeKind.Named:
        return among([node.value]);
      case NodeKind.Binary:
        return among([node.left, node.right]);
      case NodeKind.Unary:
        return among([node.operand]);
      case NodeKind.BoolOperation:
        return among(node.operands);
      case NodeKind.Conditional:
        return among([node.whenTrue, node.whenFalse]);
      case NodeKind.Tuple:
      case NodeKind.List:
      case NodeKind.Set:
        return among(node.elements);
      default:
        return null;
    }
  }

  private traceImport(definition: ImportDefinition | ImportFromDefinition): Cause | null {
    const origins = followImports(definition);
    if (!origins.includes(definition)) return firstFound(origins, (each) => this.ofDefinition(each));
    const { file } = definition.scope.unit;
    const written =
      definition.kind === DefinitionKind.Import ? definition.detail.name.name : writtenModule(definition.node);
    const name = topLevelOf(written);
    if (name === "" || isLibrary(file.origin)) return packageCause(file);
    const module = file.program.resolveModule(name, file);
    if (module?.file) return packageCause(module.file);
    return { kind: module === null ? "import" : "stubs", name, place: null, distribution: null };
  }

  private traceDefinition(definition: Definition): Cause | null {
    const { scope } = definition;
    if (isImportDefinition(definition)) return this.traceImport(definition);
    if (isLibrary(scope.unit.file.origin)) return packageCause(scope.unit.file);
    switch (definition.kind) {
      case DefinitionKind.Parameter: {
        const parameter = functionDefinitionOf(scope.identity)?.node.parameters[definition.detail];
        const isMissing = parameter?.annotation === null && knowledgeOf(definitionType(definition)) !== "known";
        return isMissing
          ? causeAt("parameter", `${dottedName(scope.identity)}(${parameter.name.name})`, definition)
          : null;
      }
      case DefinitionKind.Function: {
        const isProperty = kindOfDefinition(definition) === "property";
        if (isProperty) return this.ofResult(definition);
        return firstFound(definition.node.decorators, ({ value }) => {
          const fn = functionBehind(typeIn(scope, value));
          return fn === null ? this.ofExpression(scope, value) : this.ofResult(functionDefinitionOf(fn.identity));
        });
      }
      case DefinitionKind.Assignment: {
        const { value } = definition.node;
        const cause = this.ofExpression(scope, value);
        if (
          cause !== null ||
          !(isEmptyContainer(value) || (value.kind === NodeKind.None && scope.kind === ScopeKind.Class))
        )
          return cause;
        if (value.kind !== NodeKind.None && knowledgeOf(definitionType(definition)) === "known") return null;
        const owner =
          definition.target.kind === NodeKind.Attribute ? (scope.identity.parent ?? scope.identity) : scope.identity;
        return causeAt("variable", `${dottedName(owner)}.${nameOfDefinition(definition)}`, definition);
      }
      case DefinitionKind.Augmented:
      case DefinitionKind.Named:
        return this.ofExpression(scope, definition.node.value);
      case DefinitionKind.For:
      case DefinitionKind.Comprehension:
        return this.ofExpression(scope, definition.node.iterable);
      case DefinitionKind.With:
        return this.ofExpression(scope, definition.detail.manager);
      default:
        return null;
    }
  }
}
