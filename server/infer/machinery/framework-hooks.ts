// Where the frameworks meet general inference. The rest of the checker imports this file alone, and names none of them.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type FunctionDefinition, type Scope, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import { Origin } from "../../project/model.js";
import type { Attribute, Call, Str } from "../../syntax/ast.js";
import { type Expression, NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { instancesOf } from "../../types/hierarchy.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import { found, type Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { Inference } from "./context.js";
import type { ClassRules, DerivedName, Framework, Provider, TypeOf } from "./framework.js";
import { checkNames, type NamePlace } from "./namespaces.js";
import { ask } from "./questions.js";

let frameworks: readonly Framework[] = [];
let callHooks: readonly NonNullable<Framework["callResult"]>[] = [];
let nameHooks: readonly NonNullable<Framework["namesIn"]>[] = [];
let itemHooks: readonly NonNullable<Framework["itemResult"]>[] = [];

export function installFrameworks(all: readonly Framework[]): void {
  frameworks = all;
  callHooks = all.flatMap((each) => each.callResult ?? []);
  nameHooks = all.flatMap((each) => each.namesIn ?? []);
  itemHooks = all.flatMap((each) => each.itemResult ?? []);
}

function firstAnswer<V>(ask: (framework: Framework) => V | null | undefined): V | null {
  for (const framework of frameworks) {
    const answer = ask(framework);
    if (answer !== null && answer !== undefined) return answer;
  }
  return null;
}

const classRules = new Query("frameworkRules", (cls: PyClass) => firstAnswer((each) => each.rulesFor?.(cls)), {
  initial: () => null,
});

/** Null for a class that no framework builds. */
export function frameworkRules(cls: PyClass): ClassRules | null {
  return cls.identity.file.origin === Origin.StandardLibrary ? null : classRules.get(cls);
}

export function frameworkInstanceMember(instance: Instance, name: string, ordinary: Lookup | null): Lookup | null {
  const type = frameworkRules(instance.cls)?.instanceMember?.(instance, name, ordinary);
  return type ? found(type, true, true) : ordinary;
}

export function frameworkClassMember(
  cls: PyClass,
  receiver: Type,
  name: string,
  ordinary: Lookup | null,
): Lookup | null {
  const type = frameworkRules(cls)?.classMember?.(cls, instancesOf(receiver) ?? UNKNOWN, name, ordinary);
  return type ? found(type, true, true) : ordinary;
}

export function frameworkMemberNames(cls: PyClass): readonly string[] {
  return frameworkRules(cls)?.memberNames?.(cls) ?? NO_TYPES;
}

export function frameworkMemberDefinitions(cls: PyClass, name: string): readonly Definition[] {
  const origin = frameworkRules(cls)?.memberOrigin?.(cls, name);
  const definition = origin && definitionWithIdentity(origin);
  return definition ? [definition] : NO_TYPES;
}

export function frameworkBases(cls: PyClass): readonly Type[] | null {
  return firstAnswer((each) => each.basesOf?.(cls));
}

export function frameworkCallResult(cx: Inference, node: Call, callee: Type, ordinary: Type): Type {
  if (node.args.length + node.keywords.length > 0 && callee.kind !== TypeKind.Dynamic)
    for (const place of namePlacesIn(cx.scope, node, (part) => cx.typeOfPart(part))) checkNames(cx, place);
  for (let index = 0; index < callHooks.length; index++) {
    const result = callHooks[index](cx, node, callee, ordinary);
    if (result) return result;
  }
  return ordinary;
}

export function namePlacesIn(scope: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] {
  for (let index = 0; index < nameHooks.length; index++) {
    const places = nameHooks[index](scope, node, typeOf);
    if (places !== null) return places;
  }
  return NO_TYPES;
}

export function frameworkItem(container: Type, index: Type, ordinary: Type): Type {
  if (ordinary.kind !== TypeKind.Dynamic && ordinary.kind !== TypeKind.Union) return ordinary;
  for (let at = 0; at < itemHooks.length; at++) {
    const result = itemHooks[at](container, index);
    if (result !== null) return result;
  }
  return ordinary;
}

function calleeOf(scope: Scope, decorator: Expression): Type {
  return ask.inferExpression(Inference.silent(scope), decorator.kind === NodeKind.Call ? decorator.callee : decorator);
}

export function frameworkDecorated(scope: Scope, decorator: Expression, fn: Type): Type | null {
  const callee = calleeOf(scope, decorator);
  return firstAnswer((each) => each.decorated?.(callee, decorator, fn));
}

export function isPassedClass({ scope, node }: FunctionDefinition): boolean {
  if (node.parameters[0]?.name.name !== "cls" || scope.kind !== ScopeKind.Class) return false;
  return node.decorators.some(({ value }) => frameworks.some((each) => each.passesClass?.(calleeOf(scope, value))));
}

export function frameworkDocstring(definition: Definition): string | null {
  return firstAnswer((each) => each.docstringOf?.(definition));
}

export function undeclaredAttribute(cx: Inference, node: Attribute, receiver: Type): Type | null {
  return firstAnswer((each) => each.undeclaredAttribute?.(cx, node, receiver));
}

/** The type of a parameter without an annotation, if a framework supplies its argument. */
export function injectedType(fn: Identity, name: string): Type | null {
  for (const { injection } of frameworks) {
    const provider = injection?.providerFor(fn, name);
    if (injection && provider) return injection.typeOf(provider, fn);
  }
  return null;
}

function definitionOfProvider(provider: Provider | null): Definition | null {
  return provider && definitionWithIdentity(provider.origin);
}

/** The definition that supplies a parameter's argument. */
export function injectorOf(parameter: Definition): Definition | null {
  if (parameter.kind !== DefinitionKind.Parameter) return null;
  const { scope, target } = parameter;
  return definitionOfProvider(firstAnswer((each) => each.injection?.providerFor(scope.identity, target.name)));
}

export function injectorNamedBy(scope: Scope, call: Call, argument: Str): Definition | null {
  return definitionOfProvider(firstAnswer((each) => each.injection?.providerNamedBy(scope, call, argument)));
}

/** The parameter names that would be given an argument in this function. */
export function injectableNames(fn: Identity): readonly string[] {
  return frameworks.flatMap((each) => each.injection?.providersFor(fn).map(({ name }) => name) ?? []);
}

export function namesDerivedFrom(definition: Definition): readonly DerivedName[] {
  return frameworks.flatMap((each) => each.derivedNames?.(definition) ?? []);
}

export function argumentsToTest(definition: Definition): readonly string[] | null {
  return firstAnswer((each) => each.testArguments?.(definition));
}

export function providesByFramework(cls: PyClass, wanted: PyClass): boolean {
  return frameworkRules(wanted)?.isProvidedBy?.(cls, wanted) === true;
}
