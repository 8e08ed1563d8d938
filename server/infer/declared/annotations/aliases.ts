// Type aliases.

import { callWithIdentity, identityOfCall } from "../../../binder/call-sites.js";
import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { type AliasDefinition, type AnnotatedDefinition, DefinitionKind, ScopeKind } from "../../../binder/model.js";
import { definitionWithIdentity, identityOfDefinition } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { type Call, type Expression, NodeKind, type Span } from "../../../syntax/ast.js";
import { unionOf, writtenUnion } from "../../../types/algebra/union.js";
import { Contains, containsOfAll, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { instanceOf, Materialization, type PyClass } from "../../../types/kinds/classes.js";
import { knownValue } from "../../../types/kinds/values.js";
import type { TypeVarType } from "../../../types/kinds/variables.js";
import { findKnownClass, KnownClass, knownClass, knownInstance } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { collectVariables, isTypeVarTuple } from "../../../types/transform/map.js";
import { substitute, withDefaults } from "../../../types/transform/substitute.js";
import { GROWING_TYPE } from "../../../types/transform/widen.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { qualifierOf } from "./declarations.js";
import { aliasVariables, denotedWithVariables, shortName, typeOfReference } from "./denotation.js";
import { assignedName, checkOwnName, hasStarredArguments, keywordNamed } from "./new-types.js";
import { withFreeVariables } from "./setting.js";
import { readSubscript } from "./subscripts/read.js";
import { Allowed, inferTypeExpression, isDottedName, readReference, reportInvalidForm } from "./type-expression.js";
import { inferCallArguments, inferTypeSubscript } from "./type-values.js";
import { ALIAS_OBJECT, QUOTED_ALIAS, UNION_VALUE, valueForType } from "./values.js";
import { bindVariable } from "./variables/binding.js";
import { checkTypeParameters, defaultOrderProblem } from "./variables/checks.js";
import { variableOfObject, writtenTypeParameters } from "./variables/objects.js";

export function inferAliasStatement(_cx: Inference, definition: AliasDefinition): Type {
  const cls = findKnownClass(KnownClass.TypeAliasType) ?? knownClass(KnownClass.ExtensionsTypeAliasType);
  return knownValue(ALIAS_OBJECT, [instanceOf(cls)], definition.detail);
}

function readStatementValue(cx: Inference, { node, scope, detail }: AliasDefinition): Type {
  const inner = cx.with({ scope: scope.unit.scopeOf(node) ?? scope, isDeferred: true, variableOwner: detail });
  return inferTypeExpression(inner, node.value);
}

/** The lazy parts: type parameters and value. */
export function checkAliasStatement(cx: Inference, definition: AliasDefinition): void {
  checkTypeParameters(cx, definition);
  readStatementValue(cx, definition);
  checkNotCyclic(cx, definition.detail, definition.target);
}

/** The value of `name: TypeAlias = value`. */
export function inferExplicitAlias(outer: Inference, definition: AnnotatedDefinition, value: Expression): Type {
  const cx = withFreeVariables(outer).with({ isDeferred: outer.file.isStub });
  if (value.kind === NodeKind.Ellipsis && cx.file.isStub) return UNKNOWN;
  const subject = value.kind === NodeKind.Subscript ? value.value : value;
  const head = isDottedName(subject) ? readReference(cx, subject) : null;
  if (head === null) {
    const type = checkedForCaptures(cx, definition, inferTypeExpression(cx, value));
    if (value.kind === NodeKind.Str) return knownValue(QUOTED_ALIAS, [type], identityOfDefinition(definition));
    return value.kind === NodeKind.Binary && type.kind !== TypeKind.Union
      ? knownValue(UNION_VALUE, [type, valueForType(type)])
      : valueForType(type);
  }
  if (value.kind !== NodeKind.Subscript) {
    const type = typeOfReference(cx, value, head, Allowed.Types);
    const isSameObject = type !== UNKNOWN && type.kind !== TypeKind.TypeVar;
    return isSameObject ? head : valueForType(checkedForCaptures(cx, definition, type));
  }
  const isTypeForm =
    qualifierOf(head) === Qualifiers.None &&
    !(head.kind === TypeKind.SpecialForm && NOT_TYPES.includes(shortName(head.form)));
  const object =
    (isTypeForm ? inferTypeSubscript(cx, value, head) : null) ??
    valueForType(readSubscript(cx, value, head, Allowed.Types));
  return cx.record(value, checkedForCaptures(cx, definition, object));
}

/** Forms whose subscripts are values, but not types. */
const NOT_TYPES = ["Unpack", "Concatenate", "Generic", "Protocol", "TypedDict"];

/** An alias outlives any one specialization of the class around it, so it cannot use that class's variables. */
function checkedForCaptures(cx: Inference, definition: AnnotatedDefinition, type: Type): Type {
  const { scope, node } = definition;
  if (scope.kind !== ScopeKind.Class || (type.contains & Contains.TypeVar) === 0) return type;
  const captured = collectVariables(type).find(
    (each) => each.owner === scope.identity && each.declaration.kind === IdentityKind.Call,
  );
  if (captured !== undefined)
    reportInvalidForm(
      cx,
      node.value ?? node,
      `An alias cannot use \`${captured.name}\`, which belongs to the class around it`,
    );
  return type;
}

function valueArgument(node: Call): Expression | null {
  return node.args[1] ?? keywordNamed(node, "value");
}

export function inferAliasCall(cx: Inference, node: Call, cls: PyClass): Type {
  const name = assignedName(cx, node);
  const given = node.args[0] ?? keywordNamed(node, "name");
  const isWellFormed =
    node.args.length <= 2 &&
    !hasStarredArguments(node) &&
    node.keywords.every((keyword) => ["name", "value", "type_params"].includes(keyword.name?.name ?? ""));
  if (name !== null && given && valueArgument(node) !== null && isWellFormed) {
    const isText = isAssignable(ask.inferExpression(cx.trial(), given), knownInstance(KnownClass.Str));
    checkOwnName(cx, isText ? "mismatched-type-alias-name" : "invalid-type-alias-type", given, name);
    return knownValue(ALIAS_OBJECT, [instanceOf(cls)], identityOfCall(cx.scope, node));
  }
  const problem =
    name === null ? "has to be assigned directly to a variable" : "takes a name, a value and optionally `type_params`";
  cx.report("invalid-type-alias-type", node, `\`TypeAliasType(...)\` ${problem}`);
  inferCallArguments(cx, node);
  return instanceOf(cls);
}

function readListedParameters(cx: Inference, alias: Identity, node: Call): readonly TypeVarType[] {
  const listed = keywordNamed(node, "type_params");
  if (listed === null) return NO_TYPES;
  const reject = (span: Span, problem: string) => cx.report("invalid-type-alias-type", span, problem);
  if (listed.kind !== NodeKind.Tuple) {
    reject(listed, "`type_params` has to be a tuple that is written out");
    return NO_TYPES;
  }
  const inner = cx.with({ variableOwner: alias });
  const variables: TypeVarType[] = [];
  for (const each of listed.elements) {
    const declared = variableOfObject(ask.inferExpression(inner, each));
    const variable = declared && bindVariable(inner, each, declared);
    if (variable?.kind !== TypeKind.TypeVar) reject(each, "`type_params` lists only type variables");
    else if (variable.owner !== alias) reject(each, `\`${variable.name}\` already belongs to a scope around the alias`);
    else if (variables.includes(variable)) reject(each, `\`${variable.name}\` is listed more than once`);
    else if (isTypeVarTuple(variable) && variables.some(isTypeVarTuple))
      reject(each, "An alias can have only one `TypeVarTuple`");
    else {
      const problem = defaultOrderProblem(variables, variable);
      if (problem !== null) cx.report("invalid-type-variable-default", each, problem);
      variables.push(variable);
    }
  }
  return variables;
}

function readCallValue(cx: Inference, alias: Identity, node: Call): Type {
  const value = valueArgument(node);
  return value === null
    ? UNKNOWN
    : inferTypeExpression(cx.with({ variableOwner: alias, isDeferred: cx.file.isStub }), value);
}

/** The lazy parts of a `TypeAliasType(...)`. */
export function checkAliasCall(cx: Inference, alias: Identity, node: Call): void {
  const before = cx.findings.length;
  const listed = readListedParameters(cx, alias, node);
  const isListValid = cx.findings.length === before;
  const unlisted = collectVariables(readCallValue(cx, alias, node)).find(
    (each) => each.owner === alias && !listed.includes(each),
  );
  if (unlisted !== undefined && isListValid)
    cx.report(
      "invalid-type-alias-type",
      valueArgument(node) ?? node,
      `\`${unlisted.name}\` is not listed in \`type_params\``,
    );
  checkNotCyclic(cx, alias, node);
}

const parameters = new Query(
  "aliasTypeParameters",
  (alias: Identity): readonly TypeVarType[] => {
    const site = callWithIdentity(alias);
    if (site !== null) return readListedParameters(Inference.silent(site.scope), alias, site.node);
    const definition = definitionWithIdentity(alias);
    if (definition === null) return NO_TYPES;
    return definition.kind === DefinitionKind.TypeAlias
      ? writtenTypeParameters(definition)
      : aliasVariables(ask.definitionType(definition));
  },
  { initial: () => NO_TYPES, equals: sameItems },
);

export function aliasTypeParameters(alias: Identity): readonly TypeVarType[] {
  return parameters.get(alias);
}

const writtenValues = new Query(
  "writtenAliasValue",
  (alias: Identity): Type => {
    const site = callWithIdentity(alias);
    if (site !== null) return readCallValue(Inference.silent(site.scope), alias, site.node);
    const definition = definitionWithIdentity(alias);
    if (definition?.kind === DefinitionKind.TypeAlias)
      return readStatementValue(Inference.silent(definition.scope), definition);
    return (definition && denotedWithVariables(ask.definitionType(definition))) ?? UNKNOWN;
  },
  GROWING_TYPE,
);

/** Collects the members of a type with the aliases at its top expanded. True if one of those expands to itself. */
function expandTop(type: Type, path: readonly Identity[], members: Type[]): boolean {
  if (type.kind === TypeKind.Union)
    return type.members.map((member) => expandTop(member, path, members)).includes(true);
  if (type.kind !== TypeKind.Alias || type.materialization !== Materialization.None) {
    members.push(type);
    return type.kind === TypeKind.Guard && type.isTypeIs && expandTop(type.guarded, path, []);
  }
  if (path.includes(type.identity)) return true;
  // Arguments come from outside the alias, so an alias among them may well be the same one.
  const written: Type[] = [];
  const isCyclic = expandTop(writtenValues.get(type.identity), [...path, type.identity], written);
  const variables = aliasTypeParameters(type.identity);
  const values = withDefaults(variables, type.args);
  const results = written.map((member) => {
    const specialized = substitute(member, variables, values);
    if (member.kind === TypeKind.TypeVar) return expandTop(specialized, path, members);
    members.push(specialized);
    return false;
  });
  return isCyclic || results.includes(true);
}

const values = new Query(
  "aliasValue",
  (alias: Identity): Type => {
    const members: Type[] = [];
    expandTop(writtenValues.get(alias), [alias], members);
    if (members.length <= 1) return members[0] ?? UNKNOWN;
    return containsOfAll(members) & Contains.Lazy ? writtenUnion(members) : unionOf(members);
  },
  GROWING_TYPE,
);

/** Never an alias, nor a union with one among its members, unless that is materialized. */
export function aliasValue(alias: Identity): Type {
  return values.get(alias);
}

export function checkNotCyclic(cx: Inference, alias: Identity, span: Span): void {
  if (!expandTop(writtenValues.get(alias), [alias], [])) return;
  cx.report("cyclic-type-alias-definition", span, `The alias \`${alias.name}\` never gets past its own name`).info(
    "An alias can refer to itself only inside another type, as in `list[Tree]`",
  );
}
