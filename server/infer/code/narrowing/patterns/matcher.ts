// Matching a type against a pattern: what is left of it on success and on failure, and what the names capture.
//
// This folder tells, for the patterns of `match`, what matches, what is left, and what is captured.

import type { Scope } from "../../../../binder/model.js";
import type { AnalysisSettings } from "../../../../project/model.js";
import {
  type ClassPattern,
  type Expression,
  type Identifier,
  type MappingPattern,
  NodeKind,
  type Pattern,
  type SequencePattern,
  type SingletonPattern,
} from "../../../../syntax/ast.js";
import { intersect, subtract } from "../../../../types/algebra/intersection.js";
import { filterUnion, mapUnion, unionOf } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../../types/base.js";
import { resolveAlias, unknownInstance, upperBoundOf } from "../../../../types/hierarchy.js";
import { boolLiteral } from "../../../../types/kinds/literals.js";
import { KnownClass, knownClass, noneType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { standaloneType } from "../../../machinery/standalone.js";
import { excludeFromMembers, withIncidentalMatchesOpen } from "../classes.js";
import { narrowByEquality } from "../equality.js";
import { classFailure, classSuccess, matchesSelf } from "./classes.js";
import { mappingFailure, mappingSuccess } from "./mappings.js";
import { boundedSequenceFailure, sequenceSuccess } from "./sequences.js";

export type Captures = [name: Identifier, type: Type][];

export class Matcher {
  readonly settings: AnalysisSettings;

  constructor(readonly scope: Scope) {
    this.settings = scope.unit.file.settings();
  }

  typeOf(node: Expression): Type {
    return resolveAlias(standaloneType(this.scope, node));
  }

  /**
   * The values of `type` that can match. Names are captured only for the members of a union that match as a whole.
   * `keepsFacts` adds the length and elements of a mutable sequence, which hold only for the subject itself.
   */
  success(pattern: Pattern, type: Type, captures: Captures | null, keepsFacts = false): Type {
    switch (pattern.kind) {
      case NodeKind.ValuePattern:
        return narrowByEquality(type, this.typeOf(pattern.value), true, this.settings.strictEqualitySemantics);
      case NodeKind.SingletonPattern:
        return intersect(type, singletonType(pattern));
      case NodeKind.StarPattern:
      case NodeKind.AsPattern: {
        const inner = pattern.kind === NodeKind.AsPattern ? pattern.pattern : null;
        const matched = inner === null ? type : this.success(inner, type, captures);
        if (pattern.name !== null) captures?.push([pattern.name, matched]);
        return inner !== null && keepsFacts ? this.success(inner, type, null, true) : matched;
      }
      case NodeKind.OrPattern: {
        // Captures see only what the earlier alternatives left; the whole is the plain union.
        let rest = type;
        for (const alternative of captures === null ? [] : pattern.patterns) {
          this.success(alternative, rest, captures);
          rest = filterUnion(rest, (member) => !this.alwaysMatches(alternative, member));
        }
        return unionOf(pattern.patterns.map((alternative) => this.success(alternative, type, null, keepsFacts)));
      }
      default:
        return mapUnion(this.preparedFor(pattern, type), (member) => {
          const own: Captures | null = captures && [];
          const matched = member === NEVER ? NEVER : this.successOfMember(pattern, member, own, keepsFacts);
          if (matched !== NEVER) captures?.push(...(own ?? []));
          return matched;
        });
    }
  }

  /** The values of `type` that can fail to match. */
  failure(pattern: Pattern, type: Type): Type {
    if (type === NEVER) return NEVER;
    switch (pattern.kind) {
      case NodeKind.ValuePattern:
        return narrowByEquality(type, this.typeOf(pattern.value), false, this.settings.strictEqualitySemantics);
      case NodeKind.SingletonPattern:
        return subtract(type, singletonType(pattern));
      case NodeKind.StarPattern:
        return NEVER;
      case NodeKind.AsPattern:
        return pattern.pattern === null ? NEVER : this.failure(pattern.pattern, type);
      case NodeKind.OrPattern:
        return pattern.patterns.reduce((rest, alternative) => this.failure(alternative, rest), type);
      case NodeKind.SequencePattern:
        return this.failureOfMembers(type, boundedSequenceFailure(this, pattern, type));
      case NodeKind.MappingPattern:
        return this.failureOfMembers(type, (member) => mappingFailure(this, pattern, member));
      case NodeKind.ClassPattern:
        return this.failureOfMembers(type, (member) => classFailure(this, pattern, member));
    }
  }

  alwaysMatches(pattern: Pattern, type: Type): boolean {
    return this.failure(pattern, type) === NEVER;
  }

  /** Members are matched one at a time, so what depends on their neighbours in the union is settled first. */
  private preparedFor(pattern: SequencePattern | MappingPattern | ClassPattern, type: Type): Type {
    if (this.settings.strictGenericNarrowing || resolveAlias(type).kind !== TypeKind.Union) return type;
    if (pattern.kind !== NodeKind.ClassPattern) {
      const known = pattern.kind === NodeKind.MappingPattern ? KnownClass.Mapping : KnownClass.Sequence;
      return withIncidentalMatchesOpen(type, unknownInstance(knownClass(known)));
    }
    const tested = this.typeOf(pattern.cls);
    return tested.kind === TypeKind.ClassLiteral ? withIncidentalMatchesOpen(type, unknownInstance(tested.cls)) : type;
  }

  private failureOfMembers(type: Type, fail: (member: Type) => Type): Type {
    return excludeFromMembers(type, (member) =>
      member.kind === TypeKind.TypeVar && mapUnion(upperBoundOf(member), fail) === NEVER ? NEVER : fail(member),
    );
  }

  private successOfMember(
    pattern: SequencePattern | MappingPattern | ClassPattern,
    member: Type,
    captures: Captures | null,
    keepsFacts: boolean,
  ): Type {
    if (member.kind === TypeKind.TypeVar) {
      const bound = resolveAlias(upperBoundOf(member));
      const isPlainClassTest =
        pattern.kind === NodeKind.ClassPattern &&
        pattern.keywords.length === 0 &&
        (pattern.patterns.length === 0 || matchesSelf(this.typeOf(pattern.cls)));
      if (!isPlainClassTest) {
        const matched = this.success(pattern, bound, captures, keepsFacts);
        return matched === bound ? member : intersect(member, matched);
      }
    }
    if (pattern.kind === NodeKind.SequencePattern) return sequenceSuccess(this, pattern, member, captures, keepsFacts);
    return pattern.kind === NodeKind.MappingPattern
      ? mappingSuccess(this, pattern, member, captures)
      : classSuccess(this, pattern, member, captures, keepsFacts);
  }
}

/** A subpattern with the item or attribute that it is matched against. */
export interface FieldTest {
  readonly name: string;
  readonly type: Type;
  readonly pattern: Pattern;
}

function singletonType(pattern: SingletonPattern): Type {
  return pattern.value === null ? noneType() : boolLiteral(pattern.value);
}

export function positiveParts(type: Type): readonly Type[] {
  return type.kind === TypeKind.Intersection ? type.positive : [type];
}

/** What the parts of a value are, if the value itself is dynamic. */
export function dynamicPart(type: Type): Type | null {
  return positiveParts(type).find((part) => part.kind === TypeKind.Dynamic) ?? null;
}
