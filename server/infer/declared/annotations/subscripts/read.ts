// Subscripts in type expressions: generic classes, aliases and special forms.
//
// This folder reads `X[...]` in an annotation, given the value of `X`.

import { type Identity, IdentityKind } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import { placeText } from "../../../../binder/place-of.js";
import { Origin } from "../../../../project/model.js";
import { type Expression, NodeKind, type Subscript } from "../../../../syntax/ast.js";
import { intersectionOf, negate } from "../../../../types/algebra/intersection.js";
import { mapUnion } from "../../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { hasClassFlag, subclassOf, unknownInstance } from "../../../../types/hierarchy.js";
import { callableOf } from "../../../../types/kinds/callables.js";
import {
  ClassFlags,
  homogeneousTuple,
  instanceOf,
  Materialization,
  type PyClass,
} from "../../../../types/kinds/classes.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { guardType, type KnownValue, specialForm, typeFormOf } from "../../../../types/kinds/values.js";
import { aliasType } from "../../../../types/kinds/variables.js";
import { isObject, KnownClass, knownClass, noneType, objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { semantics } from "../../../../types/semantics.js";
import { SpecialForm } from "../../../../types/special-forms.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import { bottomMaterialization, topMaterialization } from "../../../../types/transform/materialize.js";
import { substitute } from "../../../../types/transform/substitute.js";
import type { Inference } from "../../../machinery/context.js";
import type { RuleName, Text } from "../../../machinery/findings.js";
import { ask } from "../../../machinery/questions.js";
import { bodyNames } from "../../classes/body.js";
import { classTypeParameters } from "../../classes/hierarchy.js";
import { aliasTypeParameters } from "../aliases.js";
import { declaredBy } from "../declarations.js";
import {
  aliasVariables,
  classBehindForm,
  denotedType,
  denotedWithVariables,
  rejectValue,
  shortName,
} from "../denotation.js";
import { unionAsWritten, withFreeVariables } from "../setting.js";
import {
  Allowed,
  inferTypeExpression,
  isDottedName,
  readReference,
  readType,
  reportInvalidForm,
} from "../type-expression.js";
import { ALIAS_OBJECT, QUOTED_ALIAS, unpackedIn } from "../values.js";
import { readLiteral } from "./literal.js";
import { readCallable, readConcatenate, readTuple, readUnpacked } from "./sequences.js";
import { readLooseArgument, readTypeArguments } from "./type-arguments.js";

export function indexNodes({ index }: Subscript): readonly Expression[] {
  return index.kind === NodeKind.Tuple ? index.elements : [index];
}

/** Reads the arguments of a subscript that is already known to be wrong, for the names in them. */
export function skipArguments(cx: Inference, node: Subscript): void {
  const trial = withFreeVariables(cx.trial());
  if (cx.quotedIn === null) ask.inferExpression(trial, node.index);
  else for (const each of indexNodes(node)) inferTypeExpression(trial, each);
  cx.adopt(trial.findings.filter((finding) => finding.rule === "unresolved-reference"));
}

function rejectSubscript(cx: Inference, node: Subscript, message: Text, rule: RuleName = "invalid-type-form"): Type {
  cx.report(rule, node, message);
  skipArguments(cx, node);
  return UNKNOWN;
}

/** Whether `head` names `name: TypeAlias = GenericClass`, which stands for the class with unknown arguments. */
function isAliasOfBareClass(cx: Inference, head: Expression, cls: PyClass): boolean {
  if (head.kind !== NodeKind.Name || head.name === cls.name || cx.file.isStub) return false;
  const place = cx.scope.symbols.get(head.name);
  return (
    place?.definitions.some((each) => each.kind === DefinitionKind.Annotated && declaredBy(each).isTypeAlias) === true
  );
}

/** To a protocol that asks for one class exactly, `float` means `float`, and not the union with `int`. */
function exactNumberIn(cx: Inference, { index }: Subscript, cls: PyClass): readonly Type[] | null {
  if (index.kind !== NodeKind.Name || (index.name !== "float" && index.name !== "complex")) return null;
  if (
    cx.variableOwner?.kind === IdentityKind.Class ||
    !hasClassFlag(cls, ClassFlags.Protocol) ||
    !matchesExactClass(cls)
  )
    return null;
  const value = readReference(cx.trial(), index);
  return value.kind === TypeKind.ClassLiteral && classTypeParameters(cls).length === 1 ? [instanceOf(value.cls)] : null;
}

function readClassSubscript(cx: Inference, node: Subscript, cls: PyClass): Type {
  if (cls.known === KnownClass.Tuple) return readTuple(cx, node);
  if (cls.known === KnownClass.Type) return readSubclassOf(cx, node);
  if (cls.known === KnownClass.InitVar)
    return rejectSubscript(cx, node, "`InitVar` is allowed only at the top of a dataclass field's annotation");
  // `FlexibleAlias[T, U]` is documented to mean `U`; the stubs can only declare it as a class.
  if (cls.name === "FlexibleAlias" && cls.identity.file.moduleName() === "mypy_extensions")
    return (
      indexNodes(node)
        .map((each) => inferTypeExpression(cx, each))
        .at(-1) ?? UNKNOWN
    );
  const variables = classTypeParameters(cls);
  if (variables.length === 0) return rejectSubscript(cx, node, `The class \`${cls.name}\` is not generic`);
  if (isAliasOfBareClass(cx, node.value, cls))
    return rejectSubscript(cx, node, "The alias has no type variables, so it takes no arguments", "not-subscriptable");
  const args = readTypeArguments(cx, node, cls.name, variables);
  return instanceOf(cls, exactNumberIn(cx, node, cls) ?? args);
}

function rejectNonGenericAlias(cx: Inference, node: Subscript, value: Type): Type {
  return rejectSubscript(
    cx,
    node,
    () => `${quoted(value)} has no type variables left, so it takes no type arguments`,
    "not-subscriptable",
  );
}

/** The value of a generic alias made by assignment, with arguments in place of its variables. */
export function specializeAliasValue(cx: Inference, node: Subscript, value: Type): Type {
  const variables = aliasVariables(value);
  if (variables.length === 0) return rejectNonGenericAlias(cx, node, value);
  return substitute(value, variables, readTypeArguments(cx, node, placeText(node.value) ?? "alias", variables));
}

function readAliasSubscript(cx: Inference, node: Subscript, value: KnownValue, alias: Identity): Type {
  // The parameters of an alias made by assignment are known only once it has been read, and it is being read now.
  if (alias.kind === IdentityKind.Variable) {
    const args = indexNodes(node).map((each) => readLooseArgument(cx, each));
    return aliasType(alias, args, Materialization.None);
  }
  const variables = aliasTypeParameters(alias);
  if (variables.length === 0) return rejectNonGenericAlias(cx, node, value);
  return aliasType(alias, readTypeArguments(cx, node, alias.name, variables), Materialization.None);
}

export function isAliasValue(value: Type): boolean {
  if (value.kind === TypeKind.GenericAlias) return true;
  if (value.kind !== TypeKind.KnownValue) return false;
  return value.behaviour === QUOTED_ALIAS || (value.identity === null && value.behaviour.denotes !== undefined);
}

/** The type that `value[...]` stands for. */
export function readSubscript(cx: Inference, node: Subscript, value: Type, allowed: Allowed): Type {
  if (value.kind === TypeKind.ClassLiteral) return readClassSubscript(cx, node, value.cls);
  if (value.kind === TypeKind.SpecialForm) return readFormSubscript(cx, node, value.form, allowed);
  if (isAliasValue(value)) return denotedWithVariables(specializeAliasValue(cx, node, value)) ?? UNKNOWN;
  if (value.kind === TypeKind.KnownValue && value.behaviour === ALIAS_OBJECT && value.identity !== null)
    return readAliasSubscript(cx, node, value, value.identity);
  if (value.kind === TypeKind.Union) {
    // Each reading would repeat the findings about the arguments.
    const types = value.members.map((member, index) =>
      readSubscript(index === 0 ? cx : cx.trial(), node, member, allowed),
    );
    return unionAsWritten(cx, types);
  }
  if (value.kind === TypeKind.Intersection) return readSubscript(cx, node, value.positive[0] ?? UNKNOWN, allowed);
  const denoted = value.kind === TypeKind.KnownValue ? null : denotedWithVariables(value);
  if (denoted?.kind !== TypeKind.Dynamic)
    return rejectSubscript(cx, node, () => `A value of type ${quoted(value)} cannot take type arguments`);
  skipArguments(cx, node);
  return denoted;
}

/** The one argument of a form; null, after a finding, if there is another number of them. */
export function soleIndex(cx: Inference, node: Subscript, name: string): Expression | null {
  if (node.index.kind !== NodeKind.Tuple) return node.index;
  rejectSubscript(cx, node, `\`${name}\` takes exactly one argument`);
  return null;
}

function readSole(cx: Inference, node: Subscript, form: SpecialForm, make: (argument: Type) => Type): Type {
  const index = soleIndex(cx, node, shortName(form));
  return index === null ? UNKNOWN : make(inferTypeExpression(cx, index));
}

function readSubclassOf(cx: Inference, node: Subscript): Type {
  const index = soleIndex(cx, node, "type");
  const argument = index === null ? UNKNOWN : inferTypeExpression(cx, index);
  // Nothing says that a misused class stands for a class at all.
  if (
    argument === UNKNOWN &&
    index?.kind === NodeKind.Subscript &&
    isDottedName(index.value) &&
    readReference(cx.trial(), index.value).kind === TypeKind.ClassLiteral
  )
    return UNKNOWN;
  // A bare `type` is gradual, and this is its upper end: it has only the attributes that every class has.
  if (isObject(argument)) return instanceOf(knownClass(KnownClass.Type), NO_TYPES, Materialization.Top);
  if (!membersOf(argument).some((member) => member.kind === TypeKind.Callable)) return subclassOf(argument);
  return subclassOf(reportInvalidForm(cx, node.index, "`type[...]` takes a class, not a callable type"));
}

/** The type in `Annotated[...]`, which the caller reads. The metadata is inferred here. */
export function annotatedNode(cx: Inference, node: Subscript): Expression | null {
  const [inner = null, ...metadata] = indexNodes(node);
  if (metadata.length === 0) reportInvalidForm(cx, node, "`Annotated` takes a type and at least one piece of metadata");
  if (cx.file.origin !== Origin.StandardLibrary && cx.file.origin !== Origin.SitePackages)
    for (const each of metadata) ask.inferExpression(cx, each);
  return inner;
}

function readUnionForm(cx: Inference, node: Subscript): Type {
  const members = indexNodes(node).map((each) => {
    const member = readType(cx, each, Allowed.Unpack);
    const unpacked = unpackedIn(member);
    if (unpacked === null) return member;
    if (unpacked !== homogeneousTuple(UNKNOWN)) reportInvalidForm(cx, each, "A union cannot have an unpacked member");
    return isTypeVarTuple(unpacked) ? objectType() : unpacked;
  });
  return members.length === 0 ? NEVER : unionAsWritten(cx, members);
}

function readRenamedClass(cx: Inference, node: Subscript, form: SpecialForm, cls: PyClass): Type {
  const { length } = classTypeParameters(cls);
  const args = indexNodes(node).map((each) => inferTypeExpression(cx, each));
  if (args.length === length) return instanceOf(cls, args);
  reportInvalidForm(
    cx,
    node,
    `\`${shortName(form)}\` takes ${length === 1 ? "one argument" : `${length} arguments`}, not ${args.length}`,
  );
  return unknownInstance(cls);
}

function readCallableTypeOf(cx: Inference, node: Subscript, form: SpecialForm): Type {
  const index = soleIndex(cx, node, shortName(form));
  const value = index === null ? UNKNOWN : ask.inferExpression(cx, index);
  const callable = semantics.asCallable(value);
  if (callable === null)
    return reportInvalidForm(cx, node.index, () => `A value of type ${quoted(value)} cannot be called`);
  if (form === SpecialForm.CallableTypeOf) return callable;
  return mapUnion(callable, (member) => (member.kind === TypeKind.Callable ? callableOf(member.signatures) : member));
}

function readFormSubscript(cx: Inference, node: Subscript, form: SpecialForm, allowed: Allowed): Type {
  switch (form) {
    case SpecialForm.Optional:
      return readSole(cx, node, form, (type) => unionAsWritten(cx, [type, noneType()]));
    case SpecialForm.Union:
      return readUnionForm(cx, node);
    case SpecialForm.Literal:
      return readLiteral(cx, node);
    case SpecialForm.Callable:
    case SpecialForm.AbcCallable:
      return readCallable(cx, node);
    case SpecialForm.Tuple:
      return readTuple(cx, node);
    case SpecialForm.Type:
      return readSubclassOf(cx, node);
    case SpecialForm.Annotated: {
      const inner = annotatedNode(cx, node);
      return inner === null
        ? UNKNOWN
        : readType(cx, inner, allowed & (Allowed.Unpack | Allowed.Keywords | Allowed.Parts));
    }
    case SpecialForm.Unpack:
      return readUnpacked(cx, node, node.index, allowed);
    case SpecialForm.Concatenate:
      if (allowed & Allowed.Parameters) return readConcatenate(cx, node);
      return rejectSubscript(cx, node, "`Concatenate` can stand only where parameters do, as in `Callable[...]`");
    case SpecialForm.TypeGuard:
    case SpecialForm.TypeIs:
      return readSole(cx, node, form, (type) => guardType(form === SpecialForm.TypeIs, type));
    case SpecialForm.TypeForm:
      return readSole(cx, node, form, typeFormOf);
    case SpecialForm.Not:
      return readSole(cx, node, form, negate);
    case SpecialForm.Top:
      return readSole(cx, node, form, topMaterialization);
    case SpecialForm.Bottom:
      return readSole(cx, node, form, bottomMaterialization);
    case SpecialForm.Intersection:
      return intersectionOf(indexNodes(node).map((each) => inferTypeExpression(cx, each)));
    case SpecialForm.TypeOf: {
      const index = soleIndex(cx, node, "TypeOf");
      return index === null ? UNKNOWN : ask.inferExpression(cx, index);
    }
    case SpecialForm.CallableTypeOf:
    case SpecialForm.RegularCallableTypeOf:
      return readCallableTypeOf(cx, node, form);
    default: {
      const known = classBehindForm(form);
      if (known !== null) return readRenamedClass(cx, node, form, knownClass(known));
      const value = specialForm(form);
      if (denotedType(value) !== null || form === SpecialForm.Self) {
        if (form === SpecialForm.Any) skipArguments(cx, node);
        else ask.inferExpression(withFreeVariables(cx), node.index);
        return reportInvalidForm(cx, node, `\`${shortName(form)}\` takes no type arguments`);
      }
      skipArguments(cx, node);
      return rejectValue(cx, node, value);
    }
  }
}

/** A protocol with a writable `__class__` matches one class exactly, so `float` as its argument does not mean `int` too. */
export function matchesExactClass(cls: PyClass): boolean {
  if (!hasClassFlag(cls, ClassFlags.Protocol) || !bodyNames(cls).has("__class__")) return false;
  return semantics.protocolMembers(cls).some(({ name, accepts }) => name === "__class__" && accepts !== null);
}
