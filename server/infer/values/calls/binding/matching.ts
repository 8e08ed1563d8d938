// Which argument goes to which parameter.

import { ParameterKind } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../../types/base.js";
import { tupleShapeOf } from "../../../../types/hierarchy.js";
import type { SignatureParameter } from "../../../../types/kinds/callables.js";
import { tupleOf } from "../../../../types/kinds/classes.js";
import { VariablePart } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import { ArgumentKind, type Passed, Presence } from "../arguments.js";

export enum MismatchKind {
  Missing,
  TooMany,
  UnknownKeyword,
  AlreadyAssigned,
  PositionalOnlyByName,
  WrongType,
}

/** Plain data, so that trying an overload formats nothing. */
export interface Mismatch {
  readonly kind: MismatchKind;
  readonly argument: Passed | null;
  readonly parameters: readonly SignatureParameter[];
  /** For a wrong type: what was given, and what the parameter asked for. */
  readonly types: readonly Type[];
}

export interface Pair {
  readonly argument: Passed;
  readonly parameter: SignatureParameter;
}

export interface Matching {
  readonly pairs: Pair[];
  readonly mismatches: Mismatch[];
}

function mismatch(kind: MismatchKind, argument: Passed | null, parameters: readonly SignatureParameter[]): Mismatch {
  return { kind, argument, parameters, types: NO_TYPES };
}

/** The tuple that an unpacked `*args` takes as a whole. */
export function packedType({ type }: SignatureParameter): Type {
  return isTypeVarTuple(type) ? tupleOf(NO_TYPES, type) : type;
}

enum Filled {
  No,
  /** By a star, which may or may not reach it. */
  Presumably,
  Possibly,
  Yes,
}

class Matcher implements Matching {
  readonly pairs: Pair[] = [];
  readonly mismatches: Mismatch[] = [];
  private readonly filled: Filled[];
  private readonly positionalCount: number;
  private readonly rest: SignatureParameter | null = null;
  private readonly keywordRest: SignatureParameter | null = null;
  private next = 0;
  private certainCount = 0;
  private isOverfull = false;

  constructor(
    private readonly parameters: readonly SignatureParameter[],
    private readonly args: readonly Passed[],
  ) {
    this.filled = parameters.map(() => Filled.No);
    let count = 0;
    for (const parameter of parameters) {
      if (parameter.kind <= ParameterKind.PositionalOrKeyword) count++;
      else if (parameter.kind === ParameterKind.Variadic) this.rest = parameter;
      else if (parameter.kind === ParameterKind.KeywordVariadic) this.keywordRest = parameter;
    }
    this.positionalCount = count;
  }

  run(): this {
    const { args } = this;
    for (let index = 0; index < args.length; index++) {
      const argument = args[index];
      if (argument.kind === ArgumentKind.Positional) this.positional(argument);
      else if (argument.kind === ArgumentKind.Starred) this.starred(argument, index);
      else if (argument.kind === ArgumentKind.Keyword) this.keyword(argument);
    }
    for (const argument of args) if (argument.kind === ArgumentKind.DoubleStarred) this.doubleStarred(argument);
    this.findMissing();
    return this;
  }

  private fill(index: number, argument: Passed, filled: Filled): void {
    this.filled[index] = filled;
    this.pairs.push({ argument, parameter: this.parameters[index] });
  }

  private tooMany(argument: Passed): void {
    if (!this.isOverfull) this.mismatches.push(mismatch(MismatchKind.TooMany, argument, NO_TYPES));
    this.isOverfull = true;
  }

  private positional(argument: Passed): void {
    this.certainCount++;
    if (this.next < this.positionalCount && argument.presence !== Presence.Leftover)
      this.fill(this.next++, argument, argument.presence === Presence.Certain ? Filled.Yes : Filled.Possibly);
    else if (this.rest !== null) this.pairs.push({ argument, parameter: this.rest });
    else if (this.certainCount > this.positionalCount) this.tooMany(argument);
  }

  /** Reaches as far as it can, short of the parameters that later arguments need. */
  private starred(argument: Passed, at: number): void {
    const later = this.args.slice(at + 1);
    const isPlain = (each: Passed) => each.kind === ArgumentKind.Positional && each.presence !== Presence.Leftover;
    const end = this.positionalCount - (this.rest === null ? later.filter(isPlain).length : 0);
    const isForwarded = isForwardedPart(argument);
    while (this.next < end) {
      const { name, kind, hasDefault } = this.parameters[this.next];
      const isNamed = (each: Passed) => each.kind === ArgumentKind.Keyword && each.name === name;
      if (isForwarded ? hasDefault : kind === ParameterKind.PositionalOrKeyword && later.some(isNamed)) break;
      this.fill(this.next++, argument, Filled.Presumably);
    }
    if (this.rest !== null) this.pairs.push({ argument, parameter: this.rest });
  }

  private keyword(argument: Passed): void {
    const { parameters } = this;
    let positionalOnly = -1;
    for (let index = 0; index < parameters.length; index++) {
      const { name, kind } = parameters[index];
      if (name !== argument.name) continue;
      if (kind === ParameterKind.PositionalOnly) positionalOnly = index;
      if (kind !== ParameterKind.PositionalOrKeyword && kind !== ParameterKind.KeywordOnly) continue;
      if (this.filled[index] >= Filled.Possibly && argument.presence === Presence.Certain)
        this.mismatches.push(mismatch(MismatchKind.AlreadyAssigned, argument, [parameters[index]]));
      this.fill(index, argument, Filled.Yes);
      return;
    }
    if (this.keywordRest !== null) this.pairs.push({ argument, parameter: this.keywordRest });
    else if (positionalOnly >= 0) {
      this.mismatches.push(mismatch(MismatchKind.PositionalOnlyByName, argument, [parameters[positionalOnly]]));
      this.filled[positionalOnly] = Filled.Yes;
    } else if (argument.presence === Presence.Certain)
      this.mismatches.push(mismatch(MismatchKind.UnknownKeyword, argument, NO_TYPES));
  }

  private doubleStarred(argument: Passed): void {
    if (argument.presence !== Presence.Leftover && !isForwardedPart(argument)) {
      const filled = argument.presence === Presence.Extra ? Filled.Possibly : Filled.Presumably;
      this.parameters.forEach(({ kind, name }, index) => {
        const takesName = kind === ParameterKind.PositionalOrKeyword || kind === ParameterKind.KeywordOnly;
        if (takesName && name !== null && this.filled[index] === Filled.No)
          this.fill(index, argument.forKey?.(name) ?? argument, filled);
      });
    }
    if (argument.presence === Presence.Extra && this.keywordRest === null)
      this.mismatches.push(mismatch(MismatchKind.UnknownKeyword, argument, NO_TYPES));
    if (this.keywordRest !== null) this.pairs.push({ argument, parameter: this.keywordRest });
  }

  private findMissing(): void {
    let missing: SignatureParameter[] | null = null;
    for (let index = 0; index < this.parameters.length; index++) {
      const parameter = this.parameters[index];
      const isVariadic = parameter === this.rest || parameter === this.keywordRest;
      const isUnfilled = this.filled[index] === Filled.No || this.filled[index] === Filled.Possibly;
      if (isVariadic ? !this.lacksPacked(parameter) : !isUnfilled || parameter.hasDefault) continue;
      missing ??= [];
      missing.push(parameter);
    }
    if (missing !== null) this.mismatches.push(mismatch(MismatchKind.Missing, null, missing));
  }

  /** `*args: *tuple[int, str]` needs a number of arguments, and takes no more. */
  private lacksPacked(parameter: SignatureParameter): boolean {
    const shape = parameter.isUnpacked && parameter === this.rest ? tupleShapeOf(packedType(parameter)) : null;
    if (shape === null) return false;
    const given = this.pairs.filter((pair) => pair.parameter === parameter).map((pair) => pair.argument);
    if (given.some((argument) => argument.kind === ArgumentKind.Starred)) return false;
    const needed = shape.prefix.length + shape.suffix.length;
    if (shape.variadic === null && given.length > needed) this.tooMany(given[needed]);
    return given.length < needed;
  }
}

/** `*args` or `**kwargs` of a `ParamSpec`, which can only be handed on whole. */
function isForwardedPart(argument: Passed): boolean {
  const isStarred = argument.kind === ArgumentKind.Starred || argument.kind === ArgumentKind.DoubleStarred;
  const type = isStarred ? argument.fixedType(null) : null;
  return type?.kind === TypeKind.TypeVar && type.part !== VariablePart.Whole;
}

export function matchArguments(parameters: readonly SignatureParameter[], args: readonly Passed[]): Matching {
  return new Matcher(parameters, args).run();
}
