// Types used as values: `list[int]`, `int | None`, `TypeVar("T")`. Each gives null for what is not its business.

import { IdentityKind } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, ScopeKind } from "../../../binder/model.js";
import { identityOfDefinition } from "../../../binder/units.js";
import { Origin } from "../../../project/model.js";
import { type Call, type Expression, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { ANY, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { knownValue, type SpecialFormType, specialForm, typeFormOf } from "../../../types/kinds/values.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { isInstanceOf, KnownClass, knownInstance } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables, isTypeVarTuple } from "../../../types/transform/map.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { methodReceiving } from "../classes/body.js";
import { classTypeParameters } from "../classes/hierarchy.js";
import { inferAliasCall } from "./aliases.js";
import { qualifierOf } from "./declarations.js";
import { classBehindForm, denotedType, shortName } from "./denotation.js";
import { inferNewTypeCall, inferSentinelCall } from "./new-types.js";
import { withFreeVariables } from "./setting.js";
import { indexNodes, isAliasValue, readSubscript, skipArguments, specializeAliasValue } from "./subscripts/read.js";
import { Allowed, inferTypeExpression, isDottedName, readType, reportInvalidForm } from "./type-expression.js";
import {
  ALIAS_OBJECT,
  ANNOTATED_VALUE,
  FORM_VALUE,
  GENERIC_BASE,
  isValueOf,
  SPECIALIZED_ALIAS,
  SUBCLASS_VALUE,
  UNION_VALUE,
  unpackedIn,
  valueForType,
} from "./values.js";
import { inferVariableCall } from "./variables/objects.js";

/** In the value of a plain assignment, the alias being made binds the type variables that nothing else does. */
export function forAliasValue(cx: Inference): Inference {
  const { definition } = cx;
  if (cx.variableOwner !== null || definition?.kind !== DefinitionKind.Assignment) return cx;
  if (definition.target.kind !== NodeKind.Name || definition.node.value.kind === NodeKind.Call) return cx;
  return cx.with({ variableOwner: identityOfDefinition(definition) });
}

/** `Generic[...]` and `Protocol[...]` list type variables, each once. */
function inferGenericBase(cx: Inference, node: Subscript, form: SpecialForm): Type {
  const variables: TypeVarType[] = [];
  const name = shortName(form);
  for (const each of indexNodes(node)) {
    const written = readType(cx, each, Allowed.Unpack | Allowed.Parameters | Allowed.BareVariadic);
    const variable = unpackedIn(written) ?? written;
    if (variable.kind !== TypeKind.TypeVar) {
      if (written.kind !== TypeKind.Dynamic || written === ANY)
        cx.report(
          "invalid-argument-type",
          each,
          () => `\`${name}\` takes only type variables, not ${quoted(variable)}`,
        );
    } else if (variables.includes(variable)) {
      cx.report("invalid-generic-class", each, `\`${variable.name}\` is listed more than once in \`${name}\``);
    } else if (isTypeVarTuple(variable) && variables.some(isTypeVarTuple)) {
      if (!cx.findings.some((finding) => finding.span === node))
        cx.report("invalid-generic-class", node, "A class can have only one `TypeVarTuple`");
    } else {
      if (isTypeVarTuple(written))
        cx.report(
          "invalid-generic-class",
          each,
          `The \`TypeVarTuple\` \`${variable.name}\` has to be unpacked, as in \`*${variable.name}\``,
        );
      variables.push(variable);
    }
  }
  return knownValue(GENERIC_BASE, variables, null, form);
}

/** `Union[Sub[T], Base]` is just `Base`, and still takes an argument for `T`. */
function absorbedGenericMembers(cx: Inference, node: Subscript, union: Type): readonly Type[] {
  const nodes = indexNodes(node);
  if (cx.variableOwner?.kind !== IdentityKind.Variable || membersOf(union).length >= nodes.length) return NO_TYPES;
  const kept = collectVariables(union);
  return nodes
    .map((each) => inferTypeExpression(cx.trial(), each))
    .filter((member) => collectVariables(member).some((variable) => !kept.includes(variable)))
    .map(valueForType);
}

/** In `return Union[self, other]`, an object that stands in for a type builds another while the program runs. */
function isReceiver(cx: Inference, node: Expression): boolean {
  return node.kind === NodeKind.Name && methodReceiving(cx.scope, node.name) !== null;
}

function inferFormValue(cx: Inference, node: Subscript, head: SpecialFormType): Type {
  const { form } = head;
  if (form === SpecialForm.Generic || form === SpecialForm.Protocol)
    return inferGenericBase(cx.variableOwner === null ? withFreeVariables(cx) : cx, node, form);
  // A qualified type is a fine value, as among the fields of a functional TypedDict.
  if (qualifierOf(head) !== Qualifiers.None || form === SpecialForm.Concatenate || form === SpecialForm.TypedDict) {
    skipArguments(cx, node);
    return form === SpecialForm.TypedDict ? UNKNOWN : knownInstance(KnownClass.SpecialForm);
  }
  if (indexNodes(node).some((each) => isReceiver(cx, each))) {
    skipArguments(cx, node);
    return UNKNOWN;
  }
  const type = readSubscript(cx, node, head, Allowed.Unpack);
  switch (form) {
    case SpecialForm.Unpack:
      return type;
    case SpecialForm.Annotated:
      return knownValue(ANNOTATED_VALUE, [type]);
    case SpecialForm.Type:
      return knownValue(SUBCLASS_VALUE, [type]);
    case SpecialForm.Union:
    case SpecialForm.Optional: {
      const absorbed = absorbedGenericMembers(cx, node, type);
      if (type.kind === TypeKind.Dynamic) return type;
      if (type === NEVER) reportInvalidForm(cx, node, "`Union` takes at least one type");
      if (absorbed.length > 0)
        return knownValue(UNION_VALUE, [type, ...membersOf(type).map(valueForType), ...absorbed]);
      return type.kind === TypeKind.Instance || type.kind === TypeKind.Union
        ? valueForType(type)
        : knownValue(UNION_VALUE, [type, valueForType(type)]);
    }
    case SpecialForm.Callable:
    case SpecialForm.AbcCallable:
    case SpecialForm.Tuple:
      return valueForType(type);
    default:
      if (classBehindForm(form) !== null || type === UNKNOWN) return valueForType(type);
      return knownValue(FORM_VALUE, [type]);
  }
}

function takesTypeArguments(value: Type): boolean {
  switch (value.kind) {
    case TypeKind.ClassLiteral:
      return value.cls.known === KnownClass.Type || classTypeParameters(value.cls).length > 0;
    case TypeKind.SpecialForm:
      return true;
    case TypeKind.Union:
      return value.members.every(takesTypeArguments);
    default:
      return isAliasValue(value) || isValueOf(value, ALIAS_OBJECT);
  }
}

/** A subscript of a generic class, a special form or an alias. Infers the index. */
export function inferTypeSubscript(outer: Inference, node: Subscript, value: Type): Type | null {
  if (!takesTypeArguments(value)) return null;
  const cx = forAliasValue(outer);
  if (value.kind === TypeKind.SpecialForm) return inferFormValue(cx, node, value);
  if (value.kind === TypeKind.Union)
    return unionOf(
      value.members.map((member, index) => inferTypeSubscript(index === 0 ? cx : cx.trial(), node, member) ?? UNKNOWN),
    );
  if (isAliasValue(value)) return specializeAliasValue(cx, node, value);
  if (value.kind === TypeKind.ClassLiteral && value.cls.known === KnownClass.InitVar) {
    skipArguments(cx, node);
    return ANY;
  }
  const type = readSubscript(cx, node, value, Allowed.Types);
  if (value.kind === TypeKind.ClassLiteral && value.cls.known === KnownClass.Type)
    return knownValue(SUBCLASS_VALUE, [type]);
  return type.kind === TypeKind.Alias ? knownValue(SPECIALIZED_ALIAS, [type]) : valueForType(type);
}

function inferTypeFormCall(cx: Inference, node: Call): Type {
  const [argument] = node.args;
  if (node.args.length === 1 && node.keywords.length === 0 && argument.kind !== NodeKind.Starred)
    return typeFormOf(inferTypeExpression(cx, argument));
  inferCallArguments(cx, node);
  return reportInvalidForm(cx, node, "`TypeForm(...)` takes exactly one positional argument");
}

/** For a call that has been found wrong. */
export function inferCallArguments(cx: Inference, node: Call): void {
  for (const each of [...node.args, ...node.keywords.map((keyword) => keyword.value)])
    ask.inferExpression(withFreeVariables(cx), each);
}

/** `TypeVar`, `ParamSpec`, `TypeVarTuple`, `NewType`, `TypeAliasType`, `Sentinel`, `TypeForm`. Infers the arguments. */
export function inferTypingCall(cx: Inference, node: Call, callee: Type): Type | null {
  if (callee.kind === TypeKind.SpecialForm)
    return callee.form === SpecialForm.TypeForm ? inferTypeFormCall(cx, node) : null;
  if (callee.kind !== TypeKind.ClassLiteral || callee.cls.identity.file.origin !== Origin.StandardLibrary) return null;
  const { cls } = callee;
  switch (cls.name) {
    case "TypeVar":
      return inferVariableCall(cx, node, cls, VariableKind.TypeVar);
    case "ParamSpec":
      return inferVariableCall(cx, node, cls, VariableKind.ParamSpec);
    case "TypeVarTuple":
      return inferVariableCall(cx, node, cls, VariableKind.TypeVarTuple);
    case "NewType":
      return inferNewTypeCall(cx, node, cls);
    case "TypeAliasType":
      return inferAliasCall(cx, node, cls);
    case "Sentinel":
    case "sentinel":
      return inferSentinelCall(cx, node, cls);
    default:
      return null;
  }
}

/** Expressions that choose or pass on a value give the expected type to their parts. */
function passesOnContext({ kind }: Expression): boolean {
  return (
    kind === NodeKind.Conditional ||
    kind === NodeKind.BoolOperation ||
    kind === NodeKind.Await ||
    kind === NodeKind.Named
  );
}

/** An expression where a `TypeForm` is expected. */
export function inferTypeFormValue(cx: Inference, node: Expression, expected: Type): Type | null {
  if (passesOnContext(node) || node.kind === NodeKind.Starred) return null;
  const wanted = membersOf(resolveAlias(expected)).map(resolveAlias);
  const others = wanted.filter((member) => member.kind !== TypeKind.TypeForm);
  const value = resolveAlias(ask.inferExpression(withFreeVariables(cx.trial()), node));
  const holdsForm = (member: Type): boolean =>
    (member.kind === TypeKind.Intersection && member.positive.some(holdsForm)) ||
    member.kind === TypeKind.TypeForm ||
    member.kind === TypeKind.SubclassOf ||
    member.kind === TypeKind.Dynamic ||
    isInstanceOf(member, KnownClass.Type);
  const isPlainValue =
    value === NEVER || membersOf(value).some(holdsForm) || others.some((each) => isAssignable(value, each));
  // A generic call may make a form once it knows that one is wanted.
  const mayReturnForm = node.kind === NodeKind.Call && (value.kind !== TypeKind.Instance || node.args.length > 0);
  const isVariable =
    isDottedName(node) &&
    value.kind !== TypeKind.SpecialForm &&
    value.kind !== TypeKind.KnownValue &&
    denotedType(value) === null;
  if (isPlainValue || mayReturnForm || isVariable) return null;
  return typeFormOf(inferTypeExpression(cx, node));
}

let formNames: ReadonlySet<string> | null = null;

/** The special form that a definition in `typing` or `ty_extensions` stands for. Cheap for any other file. */
export function specialFormDefinedBy(definition: Definition): Type | null {
  const { scope, place } = definition;
  if (scope.kind !== ScopeKind.Module || place === null) return null;
  formNames ??= new Set(Object.values(SpecialForm).map(shortName));
  if (!formNames.has(place.name)) return null;
  const module = scope.unit.file.moduleName();
  const home = module === "_collections_abc" ? "collections.abc" : module.replace("typing_extensions", "typing");
  const form = Object.values(SpecialForm).find((each) => each === `${home}.${place.name}`);
  return form === undefined ? null : specialForm(form);
}
