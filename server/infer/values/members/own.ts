// What one class has by itself, before inheritance and specialization.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { isFilledName } from "../../../syntax/filling.js";
import { asPossible } from "../../../types/algebra/provenance.js";
import { mapUnion, union2, unionOf } from "../../../types/algebra/union.js";
import { DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance, specializeFor } from "../../../types/hierarchy.js";
import { CallableKind, type CallableType, callableOf, Tail } from "../../../types/kinds/callables.js";
import { ClassFlags, homogeneousTuple, type PyClass, tupleOf } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { VariableKind } from "../../../types/kinds/variables.js";
import { isNone, isObject } from "../../../types/known-classes.js";
import { found, isSameLookup, type Lookup, orElse, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isSingleton } from "../../../types/properties.js";
import { promote } from "../../../types/transform/promote.js";
import { widenLookup } from "../../../types/transform/widen.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { bodyNames, namesInBody } from "../../declared/classes/body.js";
import { dynamicNamespace } from "../../declared/classes/dynamic.js";
import { classKindFlags } from "../../declared/classes/hierarchy.js";
import { mroOf } from "../../declared/classes/mro.js";
import { isLenient, unionOfSeen } from "../../machinery/evidence.js";
import { ask } from "../../machinery/questions.js";
import { slotsOf } from "../classes/layout.js";
import { derivedComparison, ORDERING_METHODS } from "../classes/total-ordering.js";
import { isKeywordOnlyMarker } from "../special/dataclasses/fields.js";
import { adjustOwnMember, synthesizedMember, synthesizedMemberNames } from "../special/hooks.js";
import { AssignedOn, assigningMethods, implicitAttribute, implicitLookup } from "./implicit.js";
import { bindSelf, withClassSelf } from "./self.js";

export enum MemberForm {
  /** Only assigned. */
  Value,
  /** Annotated, here or in a base. */
  Variable,
  /** Made by `def`, whatever the decorators turn it into. */
  Method,
  /** Made by `class`, `type` or an import. */
  Definition,
}

export interface BodyMember {
  readonly lookup: Lookup;
  readonly form: MemberForm;
  /** Whether the class object holds a value. In a stub, an annotation is enough. */
  readonly isBound: boolean;
}

export function isDunder(name: string): boolean {
  return name.length > 4 && name.startsWith("__") && name.endsWith("__");
}

/** What an attribute without an annotation is taken to hold, given the values seen in a file. */
export function widenAttribute(type: Type, file: SourceFile): Type {
  const promoted = promote(type);
  if (promoted.kind === TypeKind.Instance && isSingleton(promoted)) return unionOfSeen([promoted, UNKNOWN], file);
  if (!isLenient(file)) return promoted;
  // These are placeholders too, and so is the `None` of a parameter's default once it has been stored.
  if (isObject(promoted)) return UNKNOWN;
  if (promoted === tupleOf(NO_TYPES)) return homogeneousTuple(UNKNOWN);
  return membersOf(promoted).includes(UNKNOWN) ? asPossible(promoted) : promoted;
}

/** Special methods take `self`, so a callable that is stored under such a name is taken to be a function. */
function asSpecialMethod(type: Type): Type {
  if (type.kind === TypeKind.Union) return mapUnion(type, asSpecialMethod);
  if (type.kind !== TypeKind.Callable || type.callableKind !== CallableKind.Regular) return type;
  const takesReceiver = type.signatures.every((each) => each.parameters.length > 0 && each.tail !== Tail.ParamSpec);
  return takesReceiver ? callableOf(type.signatures, CallableKind.FunctionLike) : type;
}

/** A callable that starts with an instance of the class that holds it is most likely a wrapped method. */
function takesInstanceOf({ signatures }: CallableType, cls: PyClass): boolean {
  return signatures.every(({ parameters: [first] }) =>
    first?.type.kind === TypeKind.TypeVar
      ? first.type.variableKind === VariableKind.Self
      : first?.type.kind === TypeKind.Instance && first.type.cls === cls,
  );
}

function formOf(declarations: readonly Definition[], bindings: readonly Definition[]): MemberForm {
  if (declarations.some((each) => each.kind === DefinitionKind.Annotated)) return MemberForm.Variable;
  if (bindings.length > 0 && bindings.every((each) => each.kind === DefinitionKind.Function)) return MemberForm.Method;
  const isDefinition = (each: Definition) =>
    each.kind === DefinitionKind.Class ||
    each.kind === DefinitionKind.TypeAlias ||
    each.kind === DefinitionKind.Import ||
    each.kind === DefinitionKind.ImportFrom;
  return bindings.every(isDefinition) ? MemberForm.Definition : MemberForm.Value;
}

/** The interpreter reads these once, when it makes the class, so their exact values matter. */
function isReadAtCreation(name: string): boolean {
  return name === "__slots__" || name === "__match_args__";
}

function isBareClassVar(declaration: Definition): boolean {
  if (declaration.kind !== DefinitionKind.Annotated) return false;
  const { type, qualifiers } = declaredBy(declaration);
  return type === null && qualifiers === Qualifiers.ClassVar;
}

function inferBodyMember(cls: PyClass, name: string): BodyMember | null {
  const scope = scopeWithIdentity(cls.identity);
  if (scope === null) return null;
  const { declarations, bindings } = ask.definitionsAtEnd(scope, name);
  if (declarations.length === 0 && bindings.length === 0) return null;
  const { isStub } = cls.identity.file;
  const isBound = isStub || bindings.length > 0;
  const form = formOf(declarations, bindings);
  const inherited = form === MemberForm.Value ? inheritedDeclaration(cls, name) : null;
  if (inherited !== null) return { lookup: inherited, form: MemberForm.Variable, isBound };
  const symbol = ask.publicSymbol(cls.identity, name);
  if (symbol === null) return null;
  let { type } = symbol;
  const isInferred = form === MemberForm.Value && !isStub;
  // A special method that is set to `None` is switched off, and is no placeholder.
  if (isInferred && isDunder(name) && isNone(type)) type = union2(type, UNKNOWN);
  else if (isInferred && !isReadAtCreation(name)) type = widenAttribute(type, cls.identity.file);
  else if (form === MemberForm.Variable && bindings.length > 0 && declarations.every(isBareClassVar))
    type = widenAttribute(unionOf(bindings.map(ask.definitionType)), cls.identity.file);
  if (form !== MemberForm.Method && isDunder(name)) type = asSpecialMethod(type);
  if (type.kind !== TypeKind.Callable) type = withClassSelf(type, cls);
  else if (isInferred && takesInstanceOf(type, cls)) type = asSpecialMethod(type);
  return { lookup: found(type, symbol.isDefinite, !isInferred, symbol.qualifiers), form, isBound };
}

const bodyMembers = new TableQuery("bodyMember", inferBodyMember, {
  initial: () => ({ lookup: found(DIVERGENT), form: MemberForm.Value, isBound: true }),
  equals: (a, b) =>
    a === null || b === null
      ? a === b
      : a.form === b.form && a.isBound === b.isBound && isSameLookup(a.lookup, b.lookup),
  widen: (before, after, round) =>
    after && { ...after, lookup: widenLookup(before?.lookup ?? null, after.lookup, round) ?? after.lookup },
});

/** What the class body says about a name, as written. */
export function bodyMember(cls: PyClass, name: string): BodyMember | null {
  return namesInBody.get(cls).has(name) ? bodyMembers.get(cls, name) : null;
}

function findInheritedDeclaration(cls: PyClass, name: string): Lookup | null {
  if (isReadAtCreation(name) || isPrivateName(name) || (classKindFlags(cls) & ClassFlags.Enum) !== 0) return null;
  for (const entry of mroOf(cls)) {
    if (entry.kind === TypeKind.Dynamic) return null;
    if (entry.kind !== TypeKind.Instance || entry.cls === cls) continue;
    const member = bodyMember(entry.cls, name);
    if (member === null) continue;
    const isOrdinary = (member.lookup.qualifiers & ~Qualifiers.ClassVar) === 0;
    if (member.form !== MemberForm.Variable || !isOrdinary) return null;
    return withType(member.lookup, bindSelf(specializeFor(member.lookup.type, entry), ownInstance(cls)));
  }
  return null;
}

const inheritedDeclarations = new TableQuery("inheritedDeclaration", findInheritedDeclaration, {
  initial: () => null,
  equals: isSameLookup,
});

/** The annotation in a base's body that governs a plain assignment in this class's body. */
export function inheritedDeclaration(cls: PyClass, name: string): Lookup | null {
  return inheritedDeclarations.get(cls, name);
}

/** Such a name is mangled with its class's, so it overrides nothing. */
export function isPrivateName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** What the body or the class's kind puts on the class object. */
export function declaredClassMember(cls: PyClass, name: string): Lookup | null {
  const written = bodyMember(cls, name);
  if (written !== null) return adjustOwnMember(cls, name, written.lookup) ?? synthesizedMember(cls, name);
  const namespace = dynamicNamespace(cls);
  const given = namespace?.members.get(name);
  if (given !== undefined) return found(given, true, true);
  return synthesizedMember(cls, name) ?? (namespace?.isOpen ? found(UNKNOWN) : null);
}

/** What the class itself has, written or synthesized; not specialized. */
export function ownClassMember(cls: PyClass, name: string): Lookup | null {
  const declared = declaredClassMember(cls, name);
  if (declared !== null) return declared;
  const assigned = implicitAttribute(cls, name, AssignedOn.Class);
  return assigned === null ? derivedComparison(cls, name) : implicitLookup(cls, name, AssignedOn.Class);
}

/** The annotation in the body that describes an attribute of instances. */
export function instanceVariable(cls: PyClass, name: string): BodyMember | null {
  const member = bodyMember(cls, name);
  if (member?.form !== MemberForm.Variable || (member.lookup.qualifiers & Qualifiers.InitVar) !== 0) return null;
  return (classKindFlags(cls) & ClassFlags.TypedDict) === 0 && !isKeywordOnlyMarker(member.lookup.type) ? member : null;
}

/** What the class itself declares for its instances or assigns to them in methods; not specialized. */
export function ownInstanceMember(cls: PyClass, name: string): Lookup | null {
  const declared = instanceVariable(cls, name)?.lookup ?? null;
  if (declared !== null && (declared.qualifiers & Qualifiers.ClassVar) !== 0) return null;
  return declared?.isDefinite ? declared : orElse(declared, implicitLookup(cls, name, AssignedOn.Instance));
}

const allOwnNames = new Query("ownMemberNames", listOwnNames, { initial: () => NO_TYPES, equals: sameItems });

/** The names of both sorts, in order of appearance. */
export function ownMemberNames(cls: PyClass): readonly string[] {
  return allOwnNames.get(cls);
}

function listOwnNames(cls: PyClass): readonly string[] {
  const comparisons = ORDERING_METHODS.filter((name) => derivedComparison(cls, name) !== null);
  return [
    ...new Set([
      ...bodyNames(cls),
      ...[...assigningMethods(cls).keys()].filter((name) => !isFilledName(name)),
      ...(slotsOf(cls) ?? NO_TYPES),
      ...(dynamicNamespace(cls)?.members.keys() ?? NO_TYPES),
      ...synthesizedMemberNames(cls),
      ...comparisons,
    ]),
  ];
}
