// Whether one callable can stand in for another.

import { ParameterKind } from "../../syntax/ast.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../base.js";
import { quoted, showSignature } from "../display/display.js";
import { resolveAlias, tupleShapeOf } from "../hierarchy.js";
import {
  CallableKind,
  callableOf,
  makeParameter,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
  tailVariable,
} from "../kinds/callables.js";
import type { TupleShape } from "../kinds/classes.js";
import { membersOf } from "../kinds/sets.js";
import type { TypeVarType } from "../kinds/variables.js";
import { isObject, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";
import { instantiatePrefix, instantiateToFit } from "../solver/generic-callables.js";
import { isTypeVarTuple } from "../transform/map.js";
import { relateTuples } from "./instances.js";
import { Mode, type Relation } from "./relation.js";

/** The parameters with `*args: *tuple[A, B]` and `**kwargs: Unpack[TD]` spelled out as far as they can be. */
function spelledOutParameters(signature: Signature): readonly SignatureParameter[] {
  if (!signature.parameters.some((each) => each.isUnpacked)) return signature.parameters;
  return signature.parameters.flatMap((parameter) => {
    const type = parameter.isUnpacked ? resolveAlias(parameter.type) : null;
    if (type === null) return [parameter];
    if (parameter.kind === ParameterKind.KeywordVariadic) {
      const shape = semantics.typedDictShape(type);
      if (shape === null) return [makeParameter(parameter.kind, parameter.name, UNKNOWN)];
      const keys = [...shape.items.values()].map((item) =>
        makeParameter(ParameterKind.KeywordOnly, item.name, item.type, {
          hasDefault: !item.isRequired,
          origin: item.origin,
        }),
      );
      if (shape.extra?.type === NEVER) return keys;
      return [
        ...keys,
        makeParameter(parameter.kind, parameter.name, shape.extra?.type ?? objectType(), {
          isAnnotated: shape.extra !== null,
        }),
      ];
    }
    if (type.kind !== TypeKind.Instance || type.tuple === null || type.tuple.suffix.length > 0) return [parameter];
    const { prefix, variadic } = type.tuple;
    const fixed = prefix.map((element) => makeParameter(ParameterKind.PositionalOnly, null, element));
    return variadic === null
      ? fixed
      : [
          ...fixed,
          makeParameter(parameter.kind, parameter.name, variadic, {
            ...parameter,
            isUnpacked: isTypeVarTuple(variadic),
          }),
        ];
  });
}

/** A parameter list, sorted by how arguments reach each part. */
class Parameters {
  readonly positional: SignatureParameter[] = [];
  readonly keywordOnly: SignatureParameter[] = [];
  variadic: SignatureParameter | null = null;
  keywords: SignatureParameter | null = null;

  constructor(readonly signature: Signature) {
    for (const each of spelledOutParameters(signature)) {
      if (each.kind === ParameterKind.Variadic) this.variadic = each;
      else if (each.kind === ParameterKind.KeywordVariadic) this.keywords = each;
      else (each.kind === ParameterKind.KeywordOnly ? this.keywordOnly : this.positional).push(each);
    }
  }

  takesPositionOrKeyword(name: string | null): boolean {
    return this.positional.some((each) => each.kind === ParameterKind.PositionalOrKeyword && each.name === name);
  }

  /** The positional arguments that it takes, as one tuple. */
  asTuple(count = this.positional.length): TupleShape {
    const prefix = this.positional.slice(0, count).map((each) => each.type);
    const rest = this.variadic?.isUnpacked ? tupleShapeOf(this.variadic.type) : null;
    return rest === null
      ? { prefix, variadic: this.variadic?.type ?? null, suffix: NO_TYPES }
      : { ...rest, prefix: [...prefix, ...rest.prefix] };
  }
}

function describe(parameter: SignatureParameter, index: number): string {
  return parameter.name === null ? `parameter ${index + 1}` : `parameter \`${parameter.name}\``;
}

function accepts(relation: Relation, source: SignatureParameter, target: SignatureParameter, index: number): boolean {
  return (
    relation.holds(target.type, source.type) ||
    relation.fail(
      () =>
        `The ${describe(source, index)} takes ${quoted(source.type, target.type)}, but has to take ${quoted(target.type, source.type)}`,
    )
  );
}

/** What is left of a signature once a `Concatenate` prefix has taken its first parameters; null if it has too few. */
function afterPrefix(relation: Relation, open: Signature, other: Signature, isTarget: boolean): Signature | null {
  const prefix = open.parameters.slice(0, -2);
  const parameters = spelledOutParameters(other);
  let taken = 0;
  for (const [index, own] of prefix.entries()) {
    const theirs = parameters[taken];
    if (
      theirs === undefined ||
      theirs.kind > ParameterKind.Variadic ||
      (theirs.kind === ParameterKind.Variadic && other.tail === Tail.ParamSpec)
    )
      return null;
    if (!(isTarget ? accepts(relation, theirs, own, index) : accepts(relation, own, theirs, index))) return null;
    if (theirs.kind !== ParameterKind.Variadic) taken++;
  }
  return signatureWith(other, {
    parameters: (taken === 0 ? other.parameters : parameters).slice(taken),
    returns: UNKNOWN,
  });
}

function parametersValue(signatures: readonly Signature[]): Type {
  const variable =
    signatures.length === 1 && signatures[0].parameters.length === 2 ? tailVariable(signatures[0]) : null;
  return variable ?? callableOf(signatures, CallableKind.Parameters);
}

function relatePositional(relation: Relation, source: Parameters, target: Parameters, isGradual: boolean): boolean {
  if (source.variadic?.isUnpacked || target.variadic?.isUnpacked) {
    if (isGradual) return true;
    // Parameters with defaults may be left out.
    for (
      let count = source.positional.length;
      count === source.positional.length || source.positional[count]?.hasDefault;
      count--
    ) {
      if (relation.attempt(() => relateTuples(relation, target.asTuple(), source.asTuple(count)))) return true;
    }
    return false;
  }
  for (const [index, wanted] of target.positional.entries()) {
    const own = source.positional[index];
    if (own === undefined) {
      if (source.variadic === null) return relation.fail(() => `It takes no ${describe(wanted, index)}`);
      if (!accepts(relation, source.variadic, wanted, index)) return false;
      if (wanted.kind === ParameterKind.PositionalOnly) continue;
      const byName = source.keywordOnly.find((each) => each.name === wanted.name && each.hasDefault) ?? source.keywords;
      if (byName === null || !accepts(relation, byName, wanted, index))
        return relation.fail(() => `It does not take the ${describe(wanted, index)} by keyword`);
      continue;
    }
    if (wanted.kind === ParameterKind.PositionalOrKeyword && (own.kind !== wanted.kind || own.name !== wanted.name)) {
      return relation.fail(() => `The ${describe(own, index)} cannot be passed as the keyword \`${wanted.name}\``);
    }
    if (wanted.hasDefault && !own.hasDefault) return relation.fail(() => `The ${describe(own, index)} has no default`);
    if (!accepts(relation, own, wanted, index)) return false;
  }
  const { variadic } = target;
  if (variadic === null || isGradual) return true;
  if (source.variadic === null) return relation.fail(() => "It does not take `*args`");
  return [...source.positional.slice(target.positional.length), source.variadic].every((own, index) =>
    accepts(relation, own, variadic, index),
  );
}

/** The target's callers may pass a keyword that names a parameter which their positional arguments fill. */
function mayBeGivenTwice(relation: Relation, source: Parameters, target: Parameters): boolean {
  const { prefix, suffix } = target.asTuple();
  return source.positional.slice(0, prefix.length + suffix.length).some(({ kind, name }) => {
    if (kind === ParameterKind.PositionalOnly || target.takesPositionOrKeyword(name)) return false;
    const keyword = target.keywordOnly.find((each) => each.name === name) ?? target.keywords;
    return keyword !== null && (keyword.type.kind === TypeKind.Dynamic || !relation.holds(keyword.type, NEVER));
  });
}

function relateKeywords(relation: Relation, source: Parameters, target: Parameters, isGradual: boolean): boolean {
  const isUnpacked = source.variadic?.isUnpacked || target.variadic?.isUnpacked;
  if (isUnpacked && !isGradual && mayBeGivenTwice(relation, source, target))
    return relation.fail(() => "A parameter may be given twice");
  const filled = isUnpacked ? source.positional.length : target.positional.length;
  const spare = [...source.positional.slice(filled), ...source.keywordOnly];
  for (const [index, wanted] of target.keywordOnly.entries()) {
    const own = spare.find((each) => each.name === wanted.name && each.kind !== ParameterKind.PositionalOnly);
    if (own !== undefined && wanted.hasDefault && !own.hasDefault)
      return relation.fail(() => `The ${describe(own, index)} has no default`);
    const taker = own ?? source.keywords;
    if (taker === null) return relation.fail(() => `It takes no ${describe(wanted, index)}`);
    if (!accepts(relation, taker, wanted, index)) return false;
  }
  if (isGradual) return true;
  const unnamed = spare.filter(
    (own) =>
      own.kind === ParameterKind.PositionalOnly || !target.keywordOnly.some((wanted) => wanted.name === own.name),
  );
  const required = unnamed.find((own) => !own.hasDefault);
  if (required !== undefined) return relation.fail(() => `It requires the extra ${describe(required, filled)}`);
  const { keywords } = target;
  if (keywords === null) return true;
  if (source.keywords === null) return relation.fail(() => "It does not take `**kwargs`");
  // The keys that an unpacked TypedDict does not name are never passed.
  if (!keywords.isAnnotated && isObject(keywords.type)) return true;
  const reachable = unnamed.filter(
    (own) => own.kind !== ParameterKind.PositionalOnly && !target.takesPositionOrKeyword(own.name),
  );
  return [...reachable, source.keywords].every((own, index) => accepts(relation, own, keywords, index));
}

function relateParameters(relation: Relation, source: Signature, target: Signature): boolean {
  const { solving } = relation;
  const [sourceVariable, targetVariable] = [tailVariable(source), tailVariable(target)];
  if (solving !== null && targetVariable !== null && solving.isInferable(targetVariable)) {
    const rest = afterPrefix(relation, target, source, true);
    return rest !== null && solving.addLowerBound(targetVariable, parametersValue([rest]));
  }
  if (solving !== null && sourceVariable !== null && solving.isInferable(sourceVariable)) {
    const rest = afterPrefix(relation, source, target, false);
    return rest !== null && solving.addUpperBound(sourceVariable, parametersValue([rest]));
  }
  if (target.tail === Tail.Top) return true;
  const isGradual =
    target.tail === Tail.Gradual &&
    (relation.mode === Mode.Assignable || (relation.mode === Mode.Redundant && source.tail === Tail.Gradual));
  if (source.tail === Tail.Top) return isGradual && relation.mode === Mode.Assignable;
  // `...` may stand for parameters that require what the target does not pass.
  if (source.tail === Tail.Gradual && target.tail !== Tail.Gradual && relation.mode !== Mode.Assignable) return false;
  const [from, to] = [new Parameters(source), new Parameters(target)];
  if (target.tail === Tail.Gradual && !isGradual) {
    return (
      from.variadic !== null &&
      from.keywords !== null &&
      isObject(from.variadic.type) &&
      isObject(from.keywords.type) &&
      relatePositional(relation, from, to, true)
    );
  }
  if (isGradual && relation.mode === Mode.Redundant && from.positional.length !== to.positional.length) return false;
  if (
    sourceVariable !== null &&
    !isGradual &&
    (targetVariable === null || from.positional.length !== to.positional.length)
  )
    return false;
  return relatePositional(relation, from, to, isGradual) && relateKeywords(relation, from, to, isGradual);
}

function relateSignatures(relation: Relation, source: Signature, target: Signature): boolean {
  const fits = (own: Signature) => {
    const hasResult = own.returns !== UNKNOWN || target.returns !== UNKNOWN || relation.mode !== Mode.Subtype;
    if (!hasResult && (own.origin !== null || target.origin !== null)) return false;
    const returns =
      !hasResult ||
      relation.holds(own.returns, target.returns) ||
      relation.fail(
        () =>
          `It returns ${quoted(own.returns, target.returns)}, but has to return ${quoted(target.returns, own.returns)}`,
      );
    return returns && relateParameters(relation, own, target);
  };
  if (source.typeParameters.length === 0) return fits(source);
  if (source === target) return true;
  // A `ParamSpec` keeps the callable generic, so that its variables are solved when the result is called.
  const variable = tailVariable(target);
  const capturesAll = variable !== null && relation.inferable(variable);
  return fits((capturesAll ? instantiatePrefix : instantiateToFit)(source, target, relation.solving));
}

/** A `ParamSpec` being solved takes all the overloads that fit. */
function captureOverloads(
  relation: Relation,
  sources: readonly Signature[],
  target: Signature,
  variable: TypeVarType,
): boolean {
  const rests: Signature[] = [];
  for (const overload of sources) {
    const source = instantiatePrefix(overload, target, relation.solving);
    relation.attempt(() => {
      const rest = relation.holds(source.returns, target.returns) ? afterPrefix(relation, target, source, true) : null;
      if (rest !== null) rests.push(rest);
      return rest !== null;
    });
  }
  return rests.length > 0 && relation.solving?.addLowerBound(variable, parametersValue(rests)) === true;
}

/** Overloads that between them cover a union argument, which none of them takes alone. */
function relateByExpansion(relation: Relation, sources: readonly Signature[], target: Signature): boolean {
  const at = target.parameters.findIndex(
    (each) => each.kind <= ParameterKind.PositionalOrKeyword && resolveAlias(each.type).kind === TypeKind.Union,
  );
  if (at < 0 || relation.mode !== Mode.Assignable || target.parameters.length > 3) return false;
  const wanted = target.parameters[at];
  return membersOf(resolveAlias(wanted.type)).every((member) =>
    relateOverloads(relation, sources, [
      signatureWith(target, {
        parameters: target.parameters.with(at, makeParameter(wanted.kind, wanted.name, member, wanted)),
      }),
    ]),
  );
}

export function relateOverloads(
  relation: Relation,
  sources: readonly Signature[],
  targets: readonly Signature[],
): boolean {
  return targets.every((target) => {
    if (sources.length === 1) return relateSignatures(relation, sources[0], target);
    const variable = tailVariable(target);
    if (variable !== null && relation.inferable(variable)) return captureOverloads(relation, sources, target, variable);
    if (sources.some((source) => relation.attempt(() => relateSignatures(relation, source, target)))) return true;
    return (
      relation.attempt(() => relateByExpansion(relation, sources, target)) ||
      relation.fail(() => `No overload fits \`${showSignature(target)}\``)
    );
  });
}
