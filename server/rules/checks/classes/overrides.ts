// The checks on members that override inherited ones, or claim to.

import type { Identity } from "../../../binder/identity.js";
import {
  type AnnotatedDefinition,
  type Definition,
  DefinitionKind,
  type Place,
  type Scope,
} from "../../../binder/model.js";
import { definitionWithIdentity, scopeWithIdentity } from "../../../binder/units.js";
import { flatMapped } from "../../../db/flat-map.js";
import { TableQuery } from "../../../db/query.js";
import {
  AssignedOn,
  ancestorsWith,
  assigningMethods,
  bodyNames,
  declaredBy,
  definitionsAtEnd,
  functionFlags,
  functionsBehind,
  type Inference,
  implicitDefinitions,
  isInitializer,
  isPrivateName,
  locateOwnMember,
  MemberForm,
  methodReceiving,
  mroClasses,
  namedTupleField,
  overloadsOf,
  receiverOfMethod,
  spanning,
  textOf,
} from "../../../infer/index.js";
import { NodeKind, type Span } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { derivesFrom, hasClassFlag, ownInstance } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { isNone, KnownClass, knownClass } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import { type Contract, compareContracts, contractOf } from "./contracts.js";
import { CONSTRUCTOR_METHODS } from "./signatures.js";

/** Each `def` of a name, with all its overloads or accessors, that the class body ends up with. */
function functionsOf(body: Scope, name: string): readonly (readonly Identity[])[] {
  return flatMapped(definitionsAtEnd(body, name).bindings, (binding) => {
    if (binding.kind !== DefinitionKind.Function) return [];
    const { overloads, implementation } = overloadsOf(binding.detail);
    if (overloads.length > 0) return [implementation === null ? overloads : [...overloads, implementation]];
    const accessors = functionsBehind(binding).filter((fn) => fn.parent === body.identity);
    return [accessors.includes(binding.detail) ? accessors : [...accessors, binding.detail]];
  });
}

function hasFlag(fn: Identity, flag: FunctionFlags): boolean {
  return (functionFlags(fn) & flag) !== 0;
}

/** The `def` that carries the decorators of a group: the implementation, or else the first overload or the getter. */
function leaderOf(group: readonly Identity[]): Identity {
  const last = group[group.length - 1];
  return hasFlag(group[0], FunctionFlags.Overload) && !hasFlag(last, FunctionFlags.Overload) ? last : group[0];
}

function nameSpan(fn: Identity): Span | null {
  return definitionWithIdentity(fn)?.target ?? null;
}

const finalMethods = new TableQuery(
  "isFinalMethod",
  (cls: PyClass, name: string): boolean => {
    const body = scopeWithIdentity(cls.identity);
    const isDecorated = (each: Definition) => each.kind === DefinitionKind.Function && each.node.decorators.length > 0;
    if (!body?.symbols.get(name)?.definitions.some(isDecorated)) return false;
    return functionsOf(body, name).some((group) => group.some((fn) => hasFlag(fn, FunctionFlags.Final)));
  },
  { initial: () => false },
);

function inheritedContracts(cls: PyClass, name: string): readonly Contract[] {
  const contracts: Contract[] = [];
  for (const entry of ancestorsWith(ownInstance(cls), name, 1)) {
    const contract = entry.kind === TypeKind.Instance ? contractOf(entry, name) : null;
    if (contract !== null) contracts.push(contract);
  }
  return contracts;
}

function checkFinality(cx: Inference, span: Span, name: string, inherited: readonly Contract[]): boolean {
  const method = inherited.find(({ form, owner }) => form === MemberForm.Method && finalMethods.get(owner, name));
  const variable = inherited.find(({ lookup }) => (lookup.qualifiers & Qualifiers.Final) !== 0);
  const owner = (method ?? variable)?.owner;
  if (owner === undefined) return false;
  cx.report(
    method === undefined ? "override-of-final-variable" : "override-of-final-method",
    span,
    `\`${owner.name}.${name}\` is final, and cannot be overridden`,
  ).related(() => locateOwnMember(owner, name), "Made final here");
  return true;
}

function checkSubstitution(
  cx: Inference,
  span: Span,
  name: string,
  own: Contract,
  inherited: readonly Contract[],
): void {
  const instance = ownInstance(own.owner);
  for (const base of inherited) {
    // Named tuples have a rule of their own for their fields.
    if (hasClassFlag(base.owner, ClassFlags.NamedTuple) && namedTupleField(base.owner, name) !== null) return;
    // Being unhashable is no promise.
    if (name === "__hash__" && isNone(base.lookup.type)) return;
    const breach = compareContracts(own, base, name, instance);
    if (breach === null) continue;
    // What a parent has broken already, its child cannot mend.
    const hides = (each: Contract) =>
      mroClasses(own.owner).some(
        (cls) => cls !== own.owner && derivesFrom(cls, each.owner) && derivesFrom(cls, base.owner),
      );
    const parent = inherited.slice(0, inherited.indexOf(base)).find(hides);
    if (parent !== undefined && compareContracts(parent, base, name, instance) !== null) continue;
    cx.report(
      breach.rule,
      span,
      () => `\`${name}\` cannot override \`${base.owner.name}.${name}\`: ${textOf(breach.reason)}`,
    )
      .related(() => locateOwnMember(base.owner, name), "The overridden member")
      .info(breach.explain);
    return;
  }
}

function checkOverrideDecorators(
  cx: Inference,
  cls: PyClass,
  name: string,
  groups: readonly (readonly Identity[])[],
  inherited: readonly Contract[],
): void {
  if (inherited.length === 0) {
    const claiming = groups.find((group) => group.some((fn) => hasFlag(fn, FunctionFlags.Override)));
    const span = claiming === undefined ? null : nameSpan(leaderOf(claiming));
    if (span === null || hasClassFlag(cls, ClassFlags.DynamicBase) || isInheritedOtherwise(cls, name)) return;
    cx.report(
      "invalid-explicit-override",
      span,
      `\`${name}\` is marked \`@override\`, but no base of \`${cls.name}\` has it`,
    );
  } else if (!CONSTRUCTOR_METHODS.has(name)) {
    const isMarked = (group: readonly Identity[]) =>
      (hasFlag(group[0], FunctionFlags.Overload) ? [leaderOf(group)] : group).some((fn) =>
        hasFlag(fn, FunctionFlags.Override),
      );
    const silent = groups.find((group) => !isMarked(group));
    const span = silent === undefined ? null : nameSpan(leaderOf(silent));
    if (span === null) return;
    const { owner } = inherited[0];
    cx.report(
      "missing-override-decorator",
      span,
      `\`${name}\` overrides \`${owner.name}.${name}\` without \`@override\``,
    );
  }
}

/** Whether a base has the name without promising anything about it. */
function isInheritedOtherwise(cls: PyClass, name: string): boolean {
  if (hasClassFlag(cls, ClassFlags.NamedTuple) && bodyNames(knownClass(KnownClass.NamedTupleFallback)).has(name))
    return true;
  return mroClasses(cls).some((base) => base !== cls && assigningMethods(base).has(name));
}

/** The interpreter or the library reads these from the very class, so a base's version binds no subclass. */
const EXEMPT_FROM_SUBSTITUTION = new Set([
  "__slots__",
  "__match_args__",

  "__replace__",
  "_generate_next_value_",
  "_value_",
  "_ignore_",
  "_order_",
]);

/** A method's whole signature, so that a comment on any of its ends can suppress the finding. */
function headerOf({ kind, node, target }: Definition): Span {
  return kind === DefinitionKind.Function ? spanning(target, node.returns ?? node.parameterList) : target;
}

function checkMember(cx: Inference, body: Scope, cls: PyClass, name: string, place: Place): void {
  const inherited = inheritedContracts(cls, name);
  const isDecorated = place.definitions.some(
    (each) => each.kind === DefinitionKind.Function && each.node.decorators.length > 0,
  );
  if (inherited.length === 0 && !isDecorated) return;
  const { declarations, bindings } = definitionsAtEnd(body, name);
  const first = declarations[0] ?? bindings[0];
  if (first === undefined) return;
  const groups = functionsOf(body, name);
  checkOverrideDecorators(cx, cls, name, groups, inherited);
  if (inherited.length === 0 || checkFinality(cx, first.target, name, inherited)) return;
  const isClaimed = groups.some((group) => group.some((fn) => hasFlag(fn, FunctionFlags.Override)));
  const isConstructor = name === "__init__" || name === "__new__";
  if (EXEMPT_FROM_SUBSTITUTION.has(name) || (CONSTRUCTOR_METHODS.has(name) && !(isClaimed && isConstructor))) return;
  const own = contractOf(ownInstance(cls), name);
  // A plain assignment under an inherited annotation is checked as an assignment.
  const isAnnotated = declarations.some((each) => each.kind === DefinitionKind.Annotated);
  if (own === null || (own.form === MemberForm.Variable && !isAnnotated)) return;
  const promised = isConstructor
    ? inherited.slice(0, 1).filter(({ owner }) => owner.known !== KnownClass.Object)
    : inherited;
  const getter = own.lookup.type.kind === TypeKind.Property && groups.length > 0 ? nameSpan(groups[0][0]) : null;
  checkSubstitution(cx, getter ?? headerOf(first), name, own, promised);
}

export function checkOverrides(cx: Inference, body: Scope, cls: PyClass): void {
  for (const [name, place] of body.symbols)
    if (place.definitions.length > 0 && !isPrivateName(name)) checkMember(cx, body, cls, name, place);
}

/** An annotation of an attribute in a method: where `Final` may stand, and what the annotation overrides. */
export function checkAttributeDeclaration(cx: Inference, definition: AnnotatedDefinition): void {
  const { target, scope } = definition;
  if (target.kind !== NodeKind.Attribute || target.value.kind !== NodeKind.Name) return;
  const method = methodReceiving(scope, target.value.name);
  if (!method?.parent || receiverOfMethod(method) !== AssignedOn.Instance) return;
  const { name } = target.attribute;
  if ((declaredBy(definition).qualifiers & Qualifiers.Final) !== 0 && !isInitializer(method)) {
    cx.report("invalid-assignment", target, `\`${name}\` is \`Final\`, so it has to get its value in \`__init__\``);
    return;
  }
  const cls = classWithIdentity(method.parent);
  const inherited = isPrivateName(name) || bodyNames(cls).has(name) ? NO_TYPES : inheritedContracts(cls, name);
  if (
    inherited.length === 0 ||
    implicitDefinitions(cls, name, AssignedOn.Instance).find((each) => each.kind === DefinitionKind.Annotated) !==
      definition
  )
    return;
  const own = contractOf(ownInstance(cls), name);
  if (own !== null && !EXEMPT_FROM_SUBSTITUTION.has(name)) checkSubstitution(cx, target, name, own, inherited);
}
