// The bounds, constraints, defaults and variances that type variables are declared with. Each is read on demand.

import { callWithIdentity } from "../../../../binder/call-sites.js";
import { type Identity, IdentityKind } from "../../../../binder/identity.js";
import { DefinitionKind, type Scope } from "../../../../binder/model.js";
import { definitionWithIdentity } from "../../../../binder/units.js";
import { sameItems } from "../../../../db/equality.js";
import { Query, TableQuery } from "../../../../db/query.js";
import { LAST_ROUND_OF_VARIABLE } from "../../../../limits.js";
import { type Call, type Expression, NodeKind, type TypeParameter } from "../../../../syntax/ast.js";
import { Contains, NO_TYPES, TypeKind, UNKNOWN, Variance } from "../../../../types/base.js";
import { ownInstance } from "../../../../types/hierarchy.js";
import { classWithIdentity, tupleOf } from "../../../../types/kinds/classes.js";
import { type TypeVarType, typeVariableWith, VariableKind } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import type { VariableBounds } from "../../../../types/semantics.js";
import { collectVariables, isTypeVarTuple } from "../../../../types/transform/map.js";
import { gradualValue, ownValue, substitute } from "../../../../types/transform/substitute.js";
import { Inference } from "../../../machinery/context.js";
import type { RuleName } from "../../../machinery/findings.js";
import { keywordNamed } from "../new-types.js";
import { withFreeVariables } from "../setting.js";
import { gradualParameters, parametersOf, readParametersOrType } from "../subscripts/sequences.js";
import { Allowed, inferTypeExpression, readType } from "../type-expression.js";
import { unpackedIn } from "../values.js";

/** A declaration of either syntax. */
export interface VariableSyntax {
  readonly scope: Scope;
  readonly isLazy: boolean;
  readonly bound: Expression | null;
  /** Null if none are written. */
  readonly constraints: readonly Expression[] | null;
  readonly defaultValue: Expression | null;
  readonly node: TypeParameter | Call;
}

function unlessNone(node: Expression | null): Expression | null {
  return node?.kind === NodeKind.None ? null : node;
}

export function syntaxOf(declaration: Identity): VariableSyntax | null {
  const site = callWithIdentity(declaration);
  if (site !== null) {
    const { scope, node } = site;
    const constraints = node.args.length > 1 ? node.args.slice(1) : null;
    const [bound, defaultValue] = [unlessNone(keywordNamed(node, "bound")), keywordNamed(node, "default")];
    return { scope, isLazy: scope.unit.file.isStub, bound, constraints, defaultValue, node };
  }
  const definition = definitionWithIdentity(declaration);
  if (definition?.kind !== DefinitionKind.TypeParameter) return null;
  const { scope, node } = definition;
  const constraints = node.bound?.kind === NodeKind.Tuple ? node.bound.elements : null;
  return {
    scope,
    isLazy: true,
    bound: constraints === null ? node.bound : null,
    constraints,
    defaultValue: node.defaultValue,
    node,
  };
}

function inside(cx: Inference, { scope, isLazy }: VariableSyntax): Inference {
  return withFreeVariables(cx).with({ scope, isDeferred: isLazy });
}

function readLimit(cx: Inference, node: Expression, rule: RuleName, what: string): Type {
  const type = inferTypeExpression(cx, node);
  const variables = collectVariables(type).filter((each) => each.variableKind !== VariableKind.Self);
  if (variables.length === 0) return type;
  cx.report(rule, node, `A type variable's ${what} cannot be generic, but this one has \`${variables[0].name}\` in it`);
  return substitute(
    type,
    variables,
    variables.map((each) => gradualValue(each)),
  );
}

const UNBOUNDED: VariableBounds = { bound: null, constraints: [] };

export function readBounds(outer: Inference, syntax: VariableSyntax): VariableBounds {
  if (syntax.bound === null && syntax.constraints === null) return UNBOUNDED;
  const cx = inside(outer, syntax);
  const bound = syntax.bound && readLimit(cx, syntax.bound, "invalid-type-variable-bound", "bound");
  const constraints = syntax.constraints?.map((each) =>
    readLimit(cx, each, "invalid-type-variable-constraints", "constraint"),
  );
  if (constraints === undefined) return { bound, constraints: NO_TYPES };
  if (constraints.length > 1) return { bound: null, constraints };
  cx.report(
    "invalid-type-variable-constraints",
    syntax.node,
    "A type variable needs at least two constraints, or none",
  ).help("For a single limit, give a bound");
  return UNBOUNDED;
}

/** Null if there is none, or after a finding. */
export function readDefault(outer: Inference, syntax: VariableSyntax, kind: VariableKind): Type | null {
  const node = syntax.defaultValue;
  if (node === null) return null;
  const cx = inside(outer, syntax);
  if (kind === VariableKind.TypeVar) return inferTypeExpression(cx, node);
  if (kind === VariableKind.ParamSpec) {
    const type = readParametersOrType(cx, node);
    if (parametersOf(type) !== null) return type.kind === TypeKind.Dynamic ? gradualParameters(type) : type;
    cx.report(
      "invalid-paramspec",
      node,
      "The default of a `ParamSpec` is a list of types, `...` or another `ParamSpec`",
    );
    return null;
  }
  const unpacked = unpackedIn(readType(cx, node, Allowed.Unpack));
  if (unpacked !== null) return isTypeVarTuple(unpacked) ? tupleOf(NO_TYPES, unpacked) : unpacked;
  cx.report(
    "invalid-legacy-type-variable",
    node,
    "The default of a `TypeVarTuple` is an unpacked tuple or `TypeVarTuple`",
  );
  return null;
}

const bounds = new Query(
  "variableBounds",
  (declaration: Identity): VariableBounds => {
    if (declaration.kind === IdentityKind.Class)
      return { bound: ownInstance(classWithIdentity(declaration)), constraints: NO_TYPES };
    const syntax = syntaxOf(declaration);
    return syntax === null ? UNBOUNDED : readBounds(Inference.silent(syntax.scope), syntax);
  },
  {
    initial: () => UNBOUNDED,
    equals: (before, after) => before.bound === after.bound && sameItems(before.constraints, after.constraints),
    widen: (before, after, round) => (round > LAST_ROUND_OF_VARIABLE ? before : after),
  },
);

export function boundsOf(variable: TypeVarType): VariableBounds {
  if (variable.specializedBound !== null) return { bound: variable.specializedBound, constraints: NO_TYPES };
  const isBounded = variable.variableKind === VariableKind.TypeVar || variable.variableKind === VariableKind.Self;
  return isBounded ? bounds.get(variable.declaration) : UNBOUNDED;
}

const defaults = new TableQuery(
  "variableDefault",
  (declaration: Identity, kind: VariableKind): Type | null => {
    const syntax = syntaxOf(declaration);
    return syntax && readDefault(Inference.silent(syntax.scope), syntax, kind);
  },
  { initial: () => UNKNOWN, widen: (before, after, round) => (round > LAST_ROUND_OF_VARIABLE ? before : after) },
);

const writtenDefaults = new Query("hasWrittenDefault", (declaration: Identity) =>
  Boolean(syntaxOf(declaration)?.defaultValue),
);

/** Does not read the default. */
export function hasWrittenDefault({ declaration, variableKind }: TypeVarType): boolean {
  return variableKind !== VariableKind.Self && writtenDefaults.get(declaration);
}

/** The variables in a default belong to whatever the variable itself belongs to. */
export function defaultOf(variable: TypeVarType): Type | null {
  const type = hasWrittenDefault(variable) ? defaults.get(variable.declaration, variable.variableKind) : null;
  if (type === null || (type.contains & Contains.TypeVar) === 0) return type;
  const free = collectVariables(type).filter((each) => each.owner === null);
  return substitute(
    type,
    free,
    free.map((each) => ownValue(typeVariableWith(each, { owner: variable.owner }))),
  );
}

const variances = new Query("declaredVariance", (declaration: Identity): Variance | null => {
  const node = callWithIdentity(declaration)?.node;
  if (node === undefined) return null;
  const isSet = (name: string) => {
    const value = keywordNamed(node, name);
    return value?.kind === NodeKind.Bool && value.value;
  };
  if (isSet("covariant")) return Variance.Covariant;
  if (isSet("contravariant")) return Variance.Contravariant;
  return isSet("infer_variance") ? null : Variance.Invariant;
});

/** Null if it is to be inferred. */
export function declaredVariance(variable: TypeVarType): Variance | null {
  return variances.get(variable.declaration);
}
