// The type of `items = []` takes in what the same scope later puts into it, or what it is returned or declared as.

import { type AssignmentDefinition, type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { placeText } from "../../../binder/place-of.js";
import {
  type AugmentedAssign,
  type Call,
  type Expression,
  type Name,
  NodeKind,
  ParameterKind,
} from "../../../syntax/ast.js";
import { Contains, DIVERGENT, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance, tupleShapeOf } from "../../../types/hierarchy.js";
import { classLiteral, instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, knownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { solveAssignment } from "../../../types/solver/solver.js";
import { collectVariables, replaceParts } from "../../../types/transform/map.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { Inference } from "../../machinery/context.js";
import { standaloneType } from "../../machinery/standalone.js";
import { boundSignatures } from "../../values/calls/receivers.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { attemptExpression } from "../../values/expected/attempts.js";
import { lookupMember } from "../../values/members/lookup.js";
import { elementType, iterationShape, mappingItems } from "../../values/protocols/iteration.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferExpression } from "../expressions/expression.js";
import { localDefinitionsReaching } from "../names/load.js";
import { expectedReturnType } from "../statements/returns.js";
import { type NameUse, NameUseKind, scopeSummary } from "../statements/scope-summary.js";
import { argumentContexts, type Elements } from "./arguments.js";
import { replacesEveryElement } from "./conversion.js";
import { displayClass, fillFromDisplay, inferCollection } from "./displays.js";

const CONSTRUCTORS = new Map([
  ["list", KnownClass.List],
  ["set", KnownClass.Set],
  ["dict", KnownClass.Dict],
]);

/** The class of a display, or of a call of a builtin collection without arguments. */
function freshCollection(cx: Inference, value: Expression): KnownClass | null {
  if (value.kind === NodeKind.List || value.kind === NodeKind.Set || value.kind === NodeKind.Dict)
    return displayClass(value);
  if (
    value.kind !== NodeKind.Call ||
    value.callee.kind !== NodeKind.Name ||
    value.args.length + value.keywords.length > 0
  )
    return null;
  const known = CONSTRUCTORS.get(value.callee.name);
  return known !== undefined && inferExpression(cx.trial(), value.callee) === classLiteral(knownClass(known))
    ? known
    : null;
}

/** The types that the arguments of a method call ask of the class's parameters, under the first overload that fits. */
function addArguments(
  silent: Inference,
  cls: PyClass,
  args: readonly Elements[],
  call: Call,
  methodName: string,
): void {
  const method = lookupMember(ownInstance(cls), methodName)?.type;
  if (method?.kind !== TypeKind.BoundMethod || call.args.some((each) => each.kind === NodeKind.Starred)) return;
  if (cls.known === KnownClass.Dict && methodName === "update") addKeywords(silent, args, call);
  const variables = classTypeParameters(cls);
  for (const signature of boundSignatures(method)) {
    const positional = signature.parameters.filter((each) => each.kind <= ParameterKind.PositionalOrKeyword);
    if (call.args.length > positional.length || positional.slice(call.args.length).some((each) => !each.hasDefault))
      continue;
    const pairs = call.args.map((node, index) => ({ node, wanted: positional[index].type }));

    const relevant = pairs.filter(({ wanted }) => collectVariables(wanted).some((each) => variables.includes(each)));

    const given = relevant.map(({ node }) => inferExpression(silent, node));
    const erase = (type: Type) =>
      replaceParts(type, Contains.TypeVar, (part) => (part.kind === TypeKind.TypeVar ? UNKNOWN : null));
    if (!relevant.every(({ wanted }, index) => isAssignable(given[index], erase(wanted)))) continue;
    for (const [index, { node, wanted }] of relevant.entries()) {
      const solution = solveAssignment(variables, given[index], wanted);
      for (const [at, solved] of solution.entries()) {
        if (wanted === variables[at]) addKnown(args[at], given[index], node);
        else if (solved !== null) addKnown(args[at], solved, null);
      }
    }
    return;
  }
}

/** The overloads of `update` that take keywords exist only once the keys are known to be strings. */
function addKeywords(silent: Inference, [keys, values]: readonly Elements[], call: Call): void {
  for (const { name, value } of call.keywords) {
    if (name === null) continue;
    keys.add(knownInstance(KnownClass.Str), null);
    addKnown(values, inferExpression(silent, value), value);
  }
}

function addExtension(silent: Inference, cls: PyClass, args: readonly Elements[], { value }: AugmentedAssign): void {
  const added = inferExpression(silent, value);
  const items = cls.known === KnownClass.Dict ? mappingItems(added) : null;
  const shape = cls.known === KnownClass.Dict ? null : iterationShape(added);
  const types = items === null ? (shape === null ? NO_TYPES : [elementType(shape)]) : [items.key, items.value];
  for (const [index, type] of types.entries()) addKnown(args[index], type, null);
}

/** `items += more` keeps the object, so a use after it is still one of the original. */
function reaches(silent: Inference, definition: Definition, name: Name, seen: Set<Definition>): boolean {
  return localDefinitionsReaching(silent, name).some((each) => {
    if (each === definition) return true;
    if (each.kind !== DefinitionKind.Augmented || each.target.kind !== NodeKind.Name || seen.has(each)) return false;
    return reaches(silent, definition, each.target, seen.add(each));
  });
}

function addKnown(elements: Elements, type: Type, node: Expression | null): void {
  if (type !== DIVERGENT && type !== NEVER) elements.add(type, node);
}

function addUse(silent: Inference, cls: PyClass, args: readonly Elements[], use: NameUse): void {
  if (use.kind === NameUseKind.MethodCall) addArguments(silent, cls, args, use.call, use.method);
  if (use.kind === NameUseKind.Extension) addExtension(silent, cls, args, use.node);
  if (use.kind !== NameUseKind.ItemAssignment || use.index.kind === NodeKind.Slice) return;
  if (cls.known === KnownClass.Dict) addKnown(args[0], inferExpression(silent, use.index), use.index);
  addKnown(args[args.length - 1], standaloneType(silent.scope, use.value), use.value);
}

function isFilling({ kind }: NameUse): boolean {
  return kind !== NameUseKind.Return && kind !== NameUseKind.Declaration;
}

function expectedByUse(scope: Scope, use: NameUse): Type | null {
  if (use.kind === NameUseKind.Return) {
    const returns = expectedReturnType(scope);
    return returns === null || use.position === null ? returns : (tupleShapeOf(returns)?.prefix[use.position] ?? null);
  }
  const definition = use.kind === NameUseKind.Declaration ? scope.unit.definitionAt(use.target) : null;
  return definition?.kind === DefinitionKind.Annotated ? declaredBy(definition).type : null;
}

function laterUses(cx: Inference, definition: AssignmentDefinition, name: string): readonly NameUse[] {
  const candidates = scopeSummary(cx.scope).uses.get(name);
  if (candidates === undefined) return NO_TYPES;
  const silent = Inference.silent(cx.scope);
  const isOnlyDefinition = definition.place?.definitions.length === 1;
  const { start } = definition.node.value;
  return candidates.filter(
    (use) => use.name.start > start && (isOnlyDefinition || reaches(silent, definition, use.name, new Set())),
  );
}

function isComputedCollection(value: Expression): boolean {
  if (value.kind === NodeKind.Call) return placeText(value.callee)?.endsWith("defaultdict") === true;
  return (
    value.kind === NodeKind.ListComprehension ||
    value.kind === NodeKind.SetComprehension ||
    value.kind === NodeKind.DictComprehension
  );
}

/** No one type holds for elements that a loop turns into something else: they have one before it and another after. */
function afterConversion(
  scope: Scope,
  uses: readonly NameUse[],
  typeWith: (uses: readonly NameUse[]) => Type,
  type: Type,
): Type {
  if (type.kind !== TypeKind.Instance || type.args.at(-1)?.kind !== TypeKind.Union) return type;
  const others = uses.filter(
    (use) => use.kind !== NameUseKind.ItemAssignment || !replacesEveryElement(scope, use.name.name, use.index),
  );
  if (others.length === uses.length || typeWith(others) === type) return type;
  return instanceOf(type.cls, [...type.args.slice(0, -1), UNKNOWN]);
}

/** A comprehension or a `defaultdict` keeps its own type arguments, except where a later statement would not fit them. */
function widenedByUses(cx: Inference, value: Expression, uses: readonly NameUse[]): Type | null {
  if (uses.length === 0) return null;
  const own = inferExpression(cx, value);
  if (own.kind !== TypeKind.Instance) return own;
  const known = own.cls.known === KnownClass.DefaultDict ? KnownClass.Dict : own.cls.known;
  if (![...CONSTRUCTORS.values()].includes(known)) return own;
  const silent = Inference.silent(cx.scope);
  const typeWith = (some: readonly NameUse[]): Type => {
    const all = inferCollection(silent, known, null, (_inner, args) => {
      for (const [index, type] of own.args.entries()) addKnown(args[index], type, null);
      for (const use of some) addUse(silent, knownClass(known), args, use);
    });
    if (all.kind !== TypeKind.Instance) return own;
    const args = own.args.map((type, index) => (isAssignable(all.args[index], type) ? type : all.args[index]));
    return instanceOf(own.cls, args);
  };
  return cx.record(value, afterConversion(cx.scope, uses, typeWith, typeWith(uses)));
}

/** Null unless the value is a new collection that later statements say something about. */
export function inferFromLaterUses(cx: Inference, definition: AssignmentDefinition, name: string): Type | null {
  const value = definition.node.value;
  if (isComputedCollection(value)) return widenedByUses(cx, value, laterUses(cx, definition, name).filter(isFilling));
  const known = freshCollection(cx, value);
  const uses = known === null ? NO_TYPES : laterUses(cx, definition, name);
  if (known === null || uses.length === 0) return null;
  const silent = Inference.silent(cx.scope);
  const cls = knownClass(known);
  const isDisplay = value.kind === NodeKind.List || value.kind === NodeKind.Set || value.kind === NodeKind.Dict;
  for (const use of uses) {
    const expected = expectedByUse(cx.scope, use);
    const offered = (expected === null ? NO_TYPES : expectedMembers(expected)).filter(
      (member) => argumentContexts(cls, member) !== null || typedDictShape(member) !== null,
    );
    // Between several, it is for what goes into the collection to choose.
    if (expected === null || offered.length === 0 || (offered.length > 1 && uses.some(isFilling))) continue;
    const attempt = attemptExpression(cx, value, expected);
    if (attempt.findings.length > 0 || !isAssignable(attempt.type, expected)) continue;
    // A covariant context leaves room for more, so it serves only where the elements say nothing better.
    const isExact = expectedMembers(expected).some((member) => member.kind === TypeKind.Instance && member.cls === cls);
    if (isExact || typedDictShape(attempt.type) !== null) return attempt.type;
  }
  if (!isDisplay) inferExpression(cx, value);
  const typeWith = (some: readonly NameUse[], within = silent): Type =>
    inferCollection(within, known, null, (inner, args) => {
      if (isDisplay) fillFromDisplay(inner, args, value);
      for (const use of some) addUse(silent, cls, args, use);
    });
  return cx.record(value, afterConversion(cx.scope, uses, typeWith, typeWith(uses, cx)));
}
