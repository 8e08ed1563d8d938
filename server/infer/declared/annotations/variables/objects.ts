// The objects that declare type variables: `[T]` lists, and calls of `TypeVar`, `ParamSpec` and `TypeVarTuple`.
//
// This folder reads the declarations of type variables, and finds what binds each. Bounds and defaults are lazy, since
// they may mention their owner.

import { identityOfCall } from "../../../../binder/call-sites.js";
import { IdentityKind } from "../../../../binder/identity.js";
import {
  type AliasDefinition,
  type ClassDefinition,
  DefinitionKind,
  type FunctionDefinition,
  type TypeParameterDefinition,
} from "../../../../binder/model.js";
import { type Call, type Span, type TypeParameter, TypeParameterKind } from "../../../../syntax/ast.js";
import { NO_TYPES, Truthiness, TypeKind } from "../../../../types/base.js";
import { instanceOf, type PyClass, tupleOf } from "../../../../types/kinds/classes.js";
import { strLiteral } from "../../../../types/kinds/literals.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import {
  type TypeVarType,
  typeVariable,
  typeVariableWith,
  VariableKind,
  VariablePart,
} from "../../../../types/kinds/variables.js";
import { KnownClass, knownInstance, noneType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { semantics } from "../../../../types/semantics.js";
import type { Inference } from "../../../machinery/context.js";
import type { RuleName } from "../../../machinery/findings.js";
import { ask } from "../../../machinery/questions.js";
import { librarySymbol } from "../../standard-library.js";
import { assignedName, checkOwnName, hasStarredArguments, keywordNamed } from "../new-types.js";
import { isTrusted } from "../setting.js";
import { inferCallArguments } from "../type-values.js";
import { boundsOf, defaultOf } from "./limits.js";

const KINDS = [VariableKind.TypeVar, VariableKind.ParamSpec, VariableKind.TypeVarTuple];

function memberOfVariable(value: KnownValue, name: string): Type | null {
  const variable = variableOfObject(value);
  if (variable === null) return null;
  if (name === "__name__") return strLiteral(variable.name);
  if (variable.variableKind === VariableKind.ParamSpec && (name === "args" || name === "kwargs"))
    return (
      variable.owner && typeVariableWith(variable, { part: name === "args" ? VariablePart.Args : VariablePart.Kwargs })
    );
  if (variable.variableKind !== VariableKind.TypeVar) return null;
  if (name === "__bound__") return boundsOf(variable).bound ?? noneType();
  if (name === "__constraints__") return tupleOf(boundsOf(variable).constraints);
  if (name !== "__default__" || ask.lookupMember(value.types[0], name) === null) return null;
  return defaultOf(variable) ?? librarySymbol("typing_extensions", "NoDefault");
}

/** Its one type is its class's instance, and `data` is the kind of variable. */
const VARIABLE_OBJECT: ValueBehaviour = {
  name: "type variable",
  fallback: ({ types }) => types[0],
  display: ({ types }) => [types[0]],
  isSingleton: true,
  member: memberOfVariable,
};

/** The variable that an object declares. One from a call has no owner yet. */
export function variableOfObject(value: Type): TypeVarType | null {
  if (value.kind !== TypeKind.KnownValue || value.behaviour !== VARIABLE_OBJECT || value.identity === null) return null;
  const { identity } = value;
  return typeVariable(
    identity,
    KINDS[Number(value.data)],
    identity.kind === IdentityKind.TypeParameter ? identity.parent : null,
  );
}

function kindOfParameter({ parameterKind }: TypeParameter): VariableKind {
  if (parameterKind === TypeParameterKind.TypeVar) return VariableKind.TypeVar;
  return parameterKind === TypeParameterKind.ParamSpec ? VariableKind.ParamSpec : VariableKind.TypeVarTuple;
}

export function inferTypeParameter(_cx: Inference, definition: TypeParameterDefinition): Type {
  const kind = kindOfParameter(definition.node);
  const known = [KnownClass.TypeVar, KnownClass.ParamSpec, KnownClass.TypeVarTuple][kind];
  return knownValue(VARIABLE_OBJECT, [knownInstance(known)], definition.detail, kind);
}

/** The variables of a `[T, ...]` list. */
export function writtenTypeParameters(
  owner: FunctionDefinition | ClassDefinition | AliasDefinition,
): readonly TypeVarType[] {
  const definitions = owner.scope.unit.typeParameterScopeOf(owner.node)?.definitions;
  if (definitions === undefined) return NO_TYPES;
  return definitions.flatMap((each) =>
    each.kind === DefinitionKind.TypeParameter
      ? typeVariable(each.detail, kindOfParameter(each.node), owner.detail)
      : [],
  );
}

function ruleOfDeclaration(kind: VariableKind): RuleName {
  return kind === VariableKind.ParamSpec ? "invalid-paramspec" : "invalid-legacy-type-variable";
}

const NAME_RULES = ["mismatched-typevar-name", "mismatched-paramspec-name", "mismatched-typevartuple-name"] as const;
const VARIANCE_KEYWORDS = ["covariant", "contravariant", "infer_variance"];

/** The version of Python whose own class first takes a keyword; null if it is not allowed at all. */
function firstVersionOf(keyword: string, kind: VariableKind): number | null {
  if (keyword === "name") return 0;
  if (keyword === "default") return 13;
  if (keyword === "bound") return kind === VariableKind.TypeVar ? 0 : null;
  if (!VARIANCE_KEYWORDS.includes(keyword)) return null;
  if (kind === VariableKind.TypeVarTuple) return 15;
  return keyword === "infer_variance" ? 12 : 0;
}

function checkKeywords(cx: Inference, node: Call, cls: PyClass, kind: VariableKind): void {
  const reject = (span: Span, problem: string) => cx.report(ruleOfDeclaration(kind), span, problem);
  const isBackport = cx.file.isStub || cls.identity.file.moduleName() === "typing_extensions";
  const variances: string[] = [];
  for (const keyword of node.keywords) {
    const name = keyword.name?.name ?? "";
    const since = firstVersionOf(name, kind);
    if (name === "name" && node.args.length > 0) reject(keyword, "The name is given twice");
    else if (since === null) reject(keyword, `\`${cls.name}\` takes no \`${name}\``);
    else if (since > cx.file.program.pythonVersion && !isBackport)
      reject(keyword, `\`typing.${cls.name}\` takes \`${name}\` from Python 3.${since} on`).help(
        "Import it from `typing_extensions`",
      );
    if (!VARIANCE_KEYWORDS.includes(name)) continue;
    const truthiness = semantics.truthiness(ask.inferExpression(cx, keyword.value));
    if (truthiness === Truthiness.Ambiguous) reject(keyword.value, `\`${name}\` has to be plainly true or false`);
    if (truthiness === Truthiness.AlwaysTrue) variances.push(name);
  }
  if (variances.length > 1) reject(node, `\`${variances[0]}\` and \`${variances[1]}\` rule each other out`);
  if (node.args.length < 2) return;
  if (kind !== VariableKind.TypeVar) reject(node.args[1], `\`${cls.name}\` takes no constraints`);
  else if (keywordNamed(node, "bound") !== null) reject(node, "A `TypeVar` cannot have both a bound and constraints");
}

/** Checks the shape of the call. Its bound, constraints and default are read on demand. */
export function inferVariableCall(cx: Inference, node: Call, cls: PyClass, kind: VariableKind): Type {
  const assigned = assignedName(cx, node);
  const name = node.args[0] ?? keywordNamed(node, "name");
  if (assigned === null || !name || hasStarredArguments(node)) {
    let problem = "has to be assigned directly to a variable";
    if (assigned !== null) problem = hasStarredArguments(node) ? "takes no starred arguments" : "needs a name";
    cx.report(ruleOfDeclaration(kind), node, `\`${cls.name}(...)\` ${problem}`);
    inferCallArguments(cx, node);
    return instanceOf(cls);
  }
  if (!isTrusted(cx)) {
    checkOwnName(cx, NAME_RULES[KINDS.indexOf(kind)], name, assigned);
    checkKeywords(cx, node, cls, kind);
  }
  return knownValue(VARIABLE_OBJECT, [instanceOf(cls)], identityOfCall(cx.scope, node), kind);
}
