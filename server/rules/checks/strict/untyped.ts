// Places where checked code meets code without types: calls, decorators, results and bases.

import type { Identity } from "../../../binder/identity.js";
import {
  type Definition,
  DefinitionKind,
  type ParameterDefinition,
  type Scope,
  ScopeKind,
} from "../../../binder/model.js";
import {
  declaredBy,
  declaredReturnType,
  definitionsReaching,
  definitionType,
  Finding,
  forEachOwnStatement,
  functionDefinitionOf,
  Inference,
  inferExpression,
  isImport,
  lookupMember,
  memberDefinitions,
  recordedType,
  signaturesOfCallable,
  statementsOf,
} from "../../../infer/index.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { ANY, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { hasNoAnnotation } from "./annotations.js";

function typeAt(scope: Scope, node: Expression): Type {
  return resolveAlias(recordedType(scope.unit, node) ?? inferExpression(Inference.silent(scope), node));
}

function functionBehind(type: Type): Identity | null {
  if (type.kind === TypeKind.Function) return type.identity;
  if (type.kind === TypeKind.BoundMethod) return functionBehind(type.method);
  const isClass =
    type.kind === TypeKind.ClassLiteral || type.kind === TypeKind.GenericAlias || type.kind === TypeKind.SubclassOf;
  const initializer = isClass ? lookupMember(type, "__init__")?.type : undefined;
  return initializer?.kind === TypeKind.Function ? initializer.identity : null;
}

/** The project's function without annotations that a call of this expression runs. */
function untypedCallee(scope: Scope, callee: Expression): Identity | null {
  const isUntyped = (fn: Identity | null) => {
    const node = fn === null || isLibrary(fn.file.origin) ? undefined : functionDefinitionOf(fn)?.node;
    return node !== undefined && hasNoAnnotation(node);
  };
  return membersOf(typeAt(scope, callee)).map(functionBehind).find(isUntyped) ?? null;
}

function locate(fn: Identity) {
  const span = functionDefinitionOf(fn)?.node.name;
  return span === undefined ? null : { file: fn.file, span };
}

export function untypedCalls(scope: Scope): Finding[] {
  return scope.calls.flatMap((call) => {
    const fn = untypedCallee(scope, call.callee);
    if (fn === null) return [];
    const name = fn.name === "__init__" ? `${fn.parent?.name}.__init__` : fn.name;
    return new Finding("untyped-call", call, `\`${name}\` has no annotations, so this call is not checked`).related(
      () => locate(fn),
      "Defined here",
    );
  });
}

export function untypedDecorators(scope: Scope): Finding[] {
  return scope.definitions.flatMap((each) => {
    if (each.kind !== DefinitionKind.Function || hasNoAnnotation(each.node)) return [];
    const message = `This decorator has no annotations, so calls of \`${each.detail.name}\` are not checked`;
    return each.node.decorators
      .filter(({ value }) => untypedCallee(scope, value) !== null || new Origins().isUntyped(scope, value))
      .map((decorator) => new Finding("untyped-decorator", decorator, message));
  });
}

/** Tells a value that is untyped in the program from one whose type Tyto merely could not work out. */
class Origins {
  private readonly seen = new Set<Definition>();

  isUntyped(scope: Scope, node: Expression): boolean {
    const type = typeAt(scope, node);
    if (type.kind !== TypeKind.Dynamic) return false;
    switch (node.kind) {
      case NodeKind.Name:
        return this.allUntyped(definitionsReaching(Inference.silent(scope), node), type);
      case NodeKind.Attribute: {
        const owner = typeAt(scope, node.value);
        if (owner.kind === TypeKind.Dynamic) return this.isUntyped(scope, node.value);
        return this.allUntyped(memberDefinitions(owner, node.attribute.name), type);
      }
      case NodeKind.Call:
        if (typeAt(scope, node.callee).kind === TypeKind.Dynamic) return this.isUntyped(scope, node.callee);
        return untypedCallee(scope, node.callee) !== null || (type === ANY && this.returnsAny(scope, node.callee));
      case NodeKind.Subscript:
        return typeAt(scope, node.value).kind === TypeKind.Dynamic ? this.isUntyped(scope, node.value) : type === ANY;
      case NodeKind.Await:
        return type === ANY || (node.value.kind === NodeKind.Call && untypedCallee(scope, node.value.callee) !== null);
      case NodeKind.Binary:
      case NodeKind.Compare:
        return this.isUntyped(scope, node.left);
      default:
        return false;
    }
  }

  /** As opposed to a type variable that an argument has made `Any`. */
  private returnsAny(scope: Scope, callee: Expression): boolean {
    const signatures = signaturesOfCallable(typeAt(scope, callee));
    return signatures.length > 0 && signatures.every(({ returns }) => resolveAlias(returns) === ANY);
  }

  private allUntyped(definitions: readonly Definition[], type: Type): boolean {
    if (definitions.length === 0) return type === ANY;
    return definitions.every((each) => this.seen.size !== this.seen.add(each).size && this.definesUntyped(each, type));
  }

  private definesUntyped(definition: Definition, type: Type): boolean {
    // A declared name has its declared type, whatever it was given.
    const declared = definition.place?.definitions.find((each) => each.kind === DefinitionKind.Annotated);
    if (declared !== undefined) return declaredBy(declared).type === ANY;
    const parameter = definition.place?.definitions.find((each) => each.kind === DefinitionKind.Parameter);
    if (parameter !== undefined) return definitionType(parameter) === ANY || isBareParameter(parameter);
    if (definition.kind === DefinitionKind.For) return this.isUntyped(definition.scope, definition.node.iterable);
    if (definition.kind !== DefinitionKind.Assignment) return type === ANY;
    const first = definition.place?.definitions[0] ?? definition;
    return (
      (first === definition || definitionType(first).kind === TypeKind.Dynamic) &&
      this.isUntyped(definition.scope, definition.node.value)
    );
  }
}

function isBareParameter({ scope, detail }: ParameterDefinition): boolean {
  return functionDefinitionOf(scope.identity)?.node.parameters[detail].annotation === null;
}

export function anyReturns(scope: Scope): Finding[] {
  const isPlain = scope.node.kind === NodeKind.FunctionBody && !scope.node.hasYield;
  const declared = isPlain && scope.kind === ScopeKind.Function ? declaredReturnType(scope.identity) : null;
  const takesAnything = (type: Type) => type.kind === TypeKind.Dynamic || isInstanceOf(type, KnownClass.Object);
  if (declared === null || membersOf(resolveAlias(declared)).some(takesAnything)) return [];
  const findings: Finding[] = [];
  forEachOwnStatement(statementsOf(scope), (node) => {
    if (node.kind !== NodeKind.Return || node.value === null || !new Origins().isUntyped(scope, node.value)) return;
    if (node.value.kind === NodeKind.Name && node.value.name === "NotImplemented") return;
    const message = () => `This has no known type, and the function is declared to return ${quoted(declared)}`;
    findings.push(new Finding("any-return", node.value, message));
  });
  return findings;
}

export function anyBases(scope: Scope): Finding[] {
  return scope.definitions.flatMap((each) => {
    if (each.kind !== DefinitionKind.Class) return [];
    const inner = scope.unit.typeParameterScopeOf(each.node) ?? scope;
    return each.node.bases
      .filter((base) => typeAt(inner, base) === ANY || (typeAt(inner, base) === UNKNOWN && isImported(inner, base)))
      .map((base) => new Finding("subclass-of-any", base, `This base of \`${each.detail.name}\` has no known type`));
  });
}

function isImported(scope: Scope, node: Expression): boolean {
  if (node.kind === NodeKind.Attribute) return isImported(scope, node.value);
  const definitions = node.kind === NodeKind.Name ? definitionsReaching(Inference.silent(scope), node) : [];
  return definitions.some((each) => isImport(each) && definitionType(each).kind === TypeKind.Dynamic);
}
