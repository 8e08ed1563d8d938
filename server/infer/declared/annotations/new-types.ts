// `NewType(...)` and `Sentinel(...)`: calls that make a type with an identity of its own.

import { callWithIdentity, identityOfCall } from "../../../binder/call-sites.js";
import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind, ScopeKind } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { type Call, DETACHED, type Expression, NodeKind, ParameterKind } from "../../../syntax/ast.js";
import { DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import { makeParameter, makeSignature } from "../../../types/kinds/callables.js";
import { ClassFlags, instanceOf, newTypeInstance, type PyClass } from "../../../types/kinds/classes.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { knownValue, type ValueBehaviour } from "../../../types/kinds/values.js";
import { isInstanceOf, KnownClass, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { collectVariables } from "../../../types/transform/map.js";
import { Inference } from "../../machinery/context.js";
import type { RuleName } from "../../machinery/findings.js";
import { ask } from "../../machinery/questions.js";
import { isTrusted, withFreeVariables } from "./setting.js";
import { inferTypeExpression } from "./type-expression.js";
import { inferCallArguments } from "./type-values.js";

export const NEW_TYPE: ValueBehaviour = {
  name: "new type",
  fallback: ({ types }) => types[0],
  display: ({ identity }) => [`<NewType pseudo-class '${identity?.name}'>`],
  isSingleton: true,
  signatures: ({ identity }) =>
    identity === null
      ? NO_TYPES
      : [
          makeSignature(
            [makeParameter(ParameterKind.PositionalOnly, null, writtenBases.get(identity))],
            newTypeInstance(identity),
          ),
        ],
  denotes: ({ identity }) => identity && newTypeInstance(identity),
};

const SENTINEL: ValueBehaviour = {
  name: "sentinel",
  fallback: ({ types }) => types[0],
  display: ({ data }) => [`${data}`],
  isSingleton: true,
  denotes: (value) => value,
};

/** The name that a call is assigned to by a plain assignment; null if it stands anywhere else. */
export function assignedName(cx: Inference, node: Call): string | null {
  const definition = node.id === DETACHED ? null : callWithIdentity(identityOfCall(cx.scope, node))?.definition;
  return definition?.kind === DefinitionKind.Assignment && definition.node.targets.length === 1
    ? (definition.place?.name ?? null)
    : null;
}

/** Infers the argument that repeats the variable's name, and reports one that does not. */
export function checkOwnName(cx: Inference, rule: RuleName, node: Expression, assigned: string): void {
  const given = strValueOf(ask.inferExpression(cx, node));
  if (given === assigned) return;
  const problem = given === null ? "is not a literal string" : `is \`${given}\``;
  cx.report(rule, node, `The name should be that of the variable, \`${assigned}\`, but it ${problem}`);
}

export function hasStarredArguments({ args, keywords }: Call): boolean {
  return args.some((each) => each.kind === NodeKind.Starred) || keywords.some((each) => each.name === null);
}

export function keywordNamed({ keywords }: Call, name: string): Expression | null {
  return keywords.find((each) => each.name?.name === name)?.value ?? null;
}

export function inferNewTypeCall(cx: Inference, node: Call, cls: PyClass): Type {
  const name = assignedName(cx, node);
  const isWellFormed = node.args.length === 2 && node.keywords.length === 0 && !hasStarredArguments(node);
  if (name !== null && isWellFormed) {
    checkOwnName(cx, "mismatched-newtype-name", node.args[0], name);
    return knownValue(NEW_TYPE, [instanceOf(cls)], identityOfCall(cx.scope, node));
  }
  const problem =
    name === null ? "has to be assigned directly to a variable" : "takes two positional arguments: a name and a base";
  cx.report("invalid-newtype", node, `\`NewType(...)\` ${problem}`);
  inferCallArguments(cx, node);
  return name === null ? instanceOf(cls) : UNKNOWN;
}

function isNumberUnion(type: Type): boolean {
  const members = membersOf(type);
  const numbers = [KnownClass.Int, KnownClass.Float, KnownClass.Complex].slice(0, members.length);
  return members.length <= 3 && numbers.every((known) => members.some((member) => isInstanceOf(member, known)));
}

/** Reads the base of a `NewType(...)` and reports one that is not allowed. */
export function readNewTypeBase(cx: Inference, { args }: Call): Type {
  const before = cx.findings.length;
  const base = resolveAlias(inferTypeExpression(withFreeVariables(cx).with({ isDeferred: cx.file.isStub }), args[1]));
  let problem: string | null = "has to be a class or another `NewType`";
  if (collectVariables(base).length > 0) problem = "cannot be generic";
  else if (base.kind === TypeKind.Instance)
    problem =
      !isTrusted(cx) && hasClassFlag(base.cls, ClassFlags.Protocol | ClassFlags.TypedDict)
        ? "cannot be a protocol or a TypedDict"
        : null;
  else if (base.kind === TypeKind.NewType || base === UNKNOWN || base === DIVERGENT || isNumberUnion(base))
    problem = null;
  if (problem === null) return base;
  if (cx.findings.length === before) cx.report("invalid-newtype", args[1], `The base of a \`NewType\` ${problem}`);
  return UNKNOWN;
}

const writtenBases = new Query(
  "writtenNewTypeBase",
  (newType: Identity): Type => {
    const site = callWithIdentity(newType);
    return site?.node.args.length === 2 ? readNewTypeBase(Inference.silent(site.scope), site.node) : UNKNOWN;
  },
  { initial: () => UNKNOWN },
);

/** Where a chain of bases leads back to its start, it ends in `object`. */
export function newTypeBase(newType: Identity): Type {
  const base = writtenBases.get(newType);
  const seen = [newType];
  for (let each = base; each.kind === TypeKind.NewType; each = writtenBases.get(each.identity)) {
    if (seen.includes(each.identity)) return each.identity === newType ? objectType() : base;
    seen.push(each.identity);
  }
  return base;
}

/** Null for a call that is not in the form that makes a type: then it is an ordinary call. */
export function inferSentinelCall(cx: Inference, node: Call, cls: PyClass): Type | null {
  const [first, ...rest] = [...node.args, ...node.keywords.map((keyword) => keyword.value)];
  const isWellFormed =
    node.args[0]?.kind === NodeKind.Str &&
    rest.length <= 1 &&
    rest.every((each) => each.kind === NodeKind.Str || each.kind === NodeKind.None) &&
    node.keywords.every((keyword) => keyword.name?.name === "repr");
  const name = isWellFormed && cx.scope.kind !== ScopeKind.Function ? assignedName(cx, node) : null;
  if (name === null) return null;
  const given = strValueOf(ask.inferExpression(cx, first));
  if (given !== name && !given?.endsWith(`.${name}`))
    cx.report(
      "mismatched-sentinel-name",
      first,
      `The name should be that of the variable, \`${name}\`, but it is \`${given}\``,
    );
  // Assigning the name again, as on another branch, is taken to give the same sentinel.
  return knownValue(SENTINEL, [instanceOf(cls)], cx.scope.identity.child(IdentityKind.Variable, name, 0), name);
}
