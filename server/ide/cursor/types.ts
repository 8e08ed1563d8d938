// The type at a site.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import {
  argumentsOf,
  callWithArguments,
  checkAwait,
  definitionsReaching,
  definitionType,
  functionDefinitionOf,
  Inference,
  inferExpression,
  inferredReturnType,
  lookupMember,
  memberDefinitions,
  recordedType,
} from "../../infer/index.js";
import { MAX_GUESS_DEPTH } from "../../limits.js";
import { unitFindings } from "../../rules/checks/findings.js";
import { type Call, type Decorator, NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { unionOf } from "../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../types/base.js";
import { instancesOf } from "../../types/hierarchy.js";
import type { FunctionType } from "../../types/kinds/callables.js";
import { boundMethod, functionType } from "../../types/kinds/callables.js";
import { moduleType } from "../../types/kinds/values.js";
import { VariableKind } from "../../types/kinds/variables.js";
import { KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { visibleDefinitions } from "./mentions.js";
import { followImports, submoduleNamed } from "./origins.js";
import { definitionAtSite, finalName, type Site, siteOfDefinition } from "./site.js";

/** For a second look at the expression at a site. */
export function inferenceAt({ scope, quotedIn, isInAnnotation, file }: Site): Inference {
  const cx = Inference.silent(scope);
  return isInAnnotation || file.isStub ? cx.with({ isDeferred: true, quotedIn }) : cx;
}

/** The type that checking the unit gave to a node, which takes its context into account. */
export function checkedTypeAt({ node, scope, isInAnnotation }: Site): Type | null {
  if (isInAnnotation) return null;
  unitFindings(scope.unit);
  return recordedType(scope.unit, node) ?? null;
}

/** The type of an expression's value, or of what a name defines. An annotation is read as a value too. */
export function typeAt(site: Site): Type {
  const { node } = site;
  const definition = definitionAtSite(site);
  // Only the check knows what the context gives to a lambda's parameters.
  const isInLambda = site.closest((each) => each.node.kind === NodeKind.Lambda) !== null;
  if (definition !== null && definition.kind !== DefinitionKind.LambdaParameter) return definitionType(definition);
  const checked = site.prefersChecked || isInLambda ? checkedTypeAt(site) : null;
  return checked ?? (isExpression(node) ? inferExpression(inferenceAt(site), node) : UNKNOWN);
}

export function functionBehind(type: Type): FunctionType | null {
  if (type.kind === TypeKind.BoundMethod) return type.method;
  return type.kind === TypeKind.Function ? type : null;
}

/** What a function without a return annotation is seen to return; null for any other. */
export function guessedReturnType(fn: Identity): Type | null {
  const definition = fn.file.isStub ? null : definitionWithIdentity(fn);
  if (definition?.kind !== DefinitionKind.Function || definition.node.returns !== null) return null;
  const type = inferredReturnType(fn);
  return type.kind === TypeKind.Dynamic ? null : type;
}

function guessCall(site: Site, node: Call, depth: number): Type {
  const callee = guess(site.child(node.callee), depth);
  const fn = functionBehind(callee);
  const guessed = fn && guessedReturnType(fn.identity);
  if (guessed === null)
    return callee.kind === TypeKind.Dynamic
      ? UNKNOWN
      : callWithArguments(inferenceAt(site), callee, argumentsOf(node)).returns;
  const isSelf = guessed.kind === TypeKind.TypeVar && guessed.variableKind === VariableKind.Self;
  return isSelf && callee.kind === TypeKind.BoundMethod ? (instancesOf(callee.receiver) ?? callee.receiver) : guessed;
}

function guessDefined(definitions: readonly Definition[], depth: number): Type {
  const types = definitions.flatMap(followImports).map((each) => {
    if (each.kind === DefinitionKind.Function) return guessedReturnType(each.detail) ?? UNKNOWN;
    if (each.kind !== DefinitionKind.Assignment || each.detail !== each.target) return UNKNOWN;
    const statement = siteOfDefinition(each);
    return statement === null ? UNKNOWN : guess(statement.child(each.node.value), depth);
  });
  const known = types.filter((type) => type !== UNKNOWN);
  return known.length === 0 ? UNKNOWN : unionOf(known);
}

/** Only a property is a function whose result is the attribute's value. */
function isValueSource(definition: Definition): boolean {
  if (definition.kind !== DefinitionKind.Function) return true;
  return definition.node.decorators.some(({ value }) => finalName(value)?.endsWith("property"));
}

/** A function whose decorators have no annotations, and say with `wraps` that they stand for it. */
function wrappedFunction(definitions: readonly Definition[]): Type | null {
  const [definition] = definitions.flatMap(followImports);
  if (definition?.kind !== DefinitionKind.Function || definition.node.decorators.length === 0) return null;
  const usesWraps = ({ value }: Decorator) => {
    const callee = value.kind === NodeKind.Call ? value.callee : value;
    const fn = functionBehind(inferExpression(Inference.silent(definition.scope), callee));
    const node = fn && functionDefinitionOf(fn.identity)?.node;
    return !!fn && !!node && /\bwraps\b/.test(fn.identity.file.text().slice(node.body.start, node.body.end));
  };
  return definition.node.decorators.every(usesWraps) ? functionType(definition.detail) : null;
}

function guess(site: Site, depth: number): Type {
  const type = typeAt(site);
  const { node } = site;
  if (depth >= MAX_GUESS_DEPTH) return type;
  if (node.kind === NodeKind.Await && type === UNKNOWN)
    return checkAwait(inferenceAt(site), node.value, guess(site.child(node.value), depth + 1));
  const isOpaqueCoroutine =
    type.kind === TypeKind.Instance && type.cls.known === KnownClass.CoroutineType && type.args.at(-1) === UNKNOWN;
  if (node.kind === NodeKind.Call && (type === UNKNOWN || isOpaqueCoroutine)) return guessCall(site, node, depth + 1);
  if (type !== UNKNOWN) return type;
  if (node.kind === NodeKind.Name) {
    const own = definitionAtSite(site);
    const definitions = own === null ? definitionsReaching(inferenceAt(site), node) : [own];
    return wrappedFunction(definitions) ?? guessDefined(definitions.filter(isValueSource), depth + 1);
  }
  if (node.kind !== NodeKind.Attribute) return type;
  const receiver = guess(site.child(node.value), depth + 1);
  const member = lookupMember(receiver, node.attribute.name)?.type ?? UNKNOWN;
  if (member !== UNKNOWN) return member;
  const definitions = memberDefinitions(receiver, node.attribute.name);
  const wrapped = wrappedFunction(definitions);
  if (wrapped?.kind === TypeKind.Function)
    return receiver.kind === TypeKind.Module ? wrapped : boundMethod(wrapped, receiver);
  return guessDefined(definitions.filter(isValueSource), depth + 1);
}

/** Like `typeAt`, but where that is unknown it looks into what unannotated functions return. */
export function bestTypeAt(site: Site): Type {
  return guess(site, 0);
}

/** For the value before a dot. Where narrowing has left nothing of its type, it has the members that it had before. */
export function receiverTypeAt(site: Site): Type {
  const type = bestTypeAt(site);
  const { node } = site;
  if (type.kind === TypeKind.Dynamic && node.kind === NodeKind.Attribute) {
    // A package has each submodule that anything has imported, which the checker cannot always know.
    const owner = receiverTypeAt(site.child(node.value));
    const submodule =
      owner.kind === TypeKind.Module ? submoduleNamed(owner.module, node.attribute.name, site.file) : null;
    if (submodule !== null) return moduleType(submodule, site.file);
  }
  if (type !== NEVER) return type;
  if (node.kind === NodeKind.Attribute)
    return lookupMember(receiverTypeAt(site.child(node.value)), node.attribute.name)?.type ?? type;
  return node.kind === NodeKind.Name ? unionOf(visibleDefinitions(site.scope, node.name).map(definitionType)) : type;
}
