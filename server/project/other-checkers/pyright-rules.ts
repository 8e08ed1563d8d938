// Pyright's diagnostic rules and modes, and the rules that stand for each.

import type { RuleLevel } from "../settings.js";
import { words } from "./translation.js";

/** Errors from the `basic` mode on. */
const BASIC: Readonly<Record<string, string>> = {
  reportAbstractUsage: "abstract-class-instantiation abstract-method-call",
  reportArgumentType: `invalid-argument-type invalid-parameter-default missing-typed-dict-key
    unknown-typed-dict-constructor-key`,
  reportAssertTypeFailure: "type-assertion-failure",
  reportAssignmentType: "invalid-assignment",
  reportAttributeAccessIssue: "missing-attribute missing-module-member invalid-attribute-access missing-slot",
  reportCallIssue: `missing-argument too-many-positional-arguments unknown-argument
    positional-only-parameter-as-kwarg parameter-already-assigned no-matching-overload
    not-callable`,
  reportGeneralTypeIssues: `abstract-and-final-method abstract-method-in-final-class conflicting-metaclass
    cyclic-class-definition cyclic-type-alias-definition disjoint-type-is-narrowing
    duplicate-base duplicate-kw-only final-on-non-method final-without-value inconsistent-mro
    index-out-of-bounds instance-layout-conflict invalid-await invalid-base
    invalid-context-manager invalid-dataclass invalid-dataclass-field-order
    invalid-dataclass-override invalid-dataclass-post-init invalid-enum-member-annotation
    invalid-exception-caught invalid-explicit-override invalid-frozen-dataclass-subclass
    invalid-generator-return-type invalid-generic-class invalid-generic-enum
    invalid-legacy-type-variable invalid-match-pattern invalid-metaclass invalid-named-tuple
    invalid-newtype invalid-paramspec invalid-protocol invalid-raise invalid-super-argument
    invalid-total-ordering invalid-type-alias-type invalid-type-guard-definition
    invalid-type-variable-bound invalid-type-variable-constraints
    invalid-type-variable-default invalid-typed-dict-header
    invalid-typed-dict-key invalid-typed-dict-statement invalid-yield
    isinstance-against-protocol isinstance-against-typed-dict mismatched-newtype-name
    mismatched-paramspec-name mismatched-typevar-name mismatched-typevartuple-name
    not-iterable override-of-final-variable return-value-in-init subclass-of-final-class
    suspicious-type-is-narrowing unavailable-implicit-super-arguments unbound-type-variable`,
  reportInconsistentOverload: "inconsistent-overload-decorator inconsistent-overload-implementation single-overload",
  reportIndexIssue: "not-subscriptable",
  reportInvalidTypeArguments: "invalid-type-arguments",
  reportInvalidTypeForm: "invalid-type-form invalid-syntax-in-forward-annotation",
  reportMissingImports: "import-not-found",
  reportNoOverloadImplementation: "missing-overload-implementation",
  reportOperatorIssue: "unsupported-operator",
  reportOptionalMemberAccess: "missing-union-attribute",
  reportRedeclaration: "conflicting-declarations",
  reportReturnType: "invalid-explicit-return invalid-implicit-return",
  reportUndefinedVariable: "unresolved-reference",
  reportUnhashable: "unhashable-key",
  reportUnusedCoroutine: "unused-coroutine",
};

/** From `standard` on. */
const STANDARD: Readonly<Record<string, string>> = {
  reportIncompatibleMethodOverride:
    "incompatible-method-override incompatible-property-override override-of-final-method",
  reportIncompatibleVariableOverride: "incompatible-attribute-override invalid-typed-dict-field",
  reportPossiblyUnboundVariable: "possibly-unresolved-reference",
};

/** From `strict` on. */
const STRICT: Readonly<Record<string, string>> = {
  reportMatchNotExhaustive: "non-exhaustive-match",
  reportMissingParameterType: "missing-parameter-annotation",
  reportMissingTypeArgument: "missing-type-argument",
  reportPrivateUsage: "private-name-usage",
  reportUnnecessaryCast: "redundant-cast",
  reportUnnecessaryComparison: "non-overlapping-comparison uncalled-function",
  reportUntypedBaseClass: "subclass-of-any",
  reportUntypedFunctionDecorator: "untyped-decorator",
};

/** In none of Pyright's modes. */
const OPTIONAL: Readonly<Record<string, string>> = {
  reportDeprecated: "deprecated",
  reportImplicitOverride: "missing-override-decorator",
  reportUnreachable: "unreachable-code",
};

/** What turning one off, or ignoring it, covers besides. Tyto draws the lines between its rules elsewhere. */
const ALSO_COVERED: Readonly<Record<string, string>> = {
  reportArgumentType: "no-matching-overload invalid-assignment",
  reportAssignmentType: `incompatible-attribute-override missing-typed-dict-key unknown-typed-dict-constructor-key
    invalid-argument-type`,
  reportAttributeAccessIssue: "missing-union-attribute invalid-assignment",
  reportFunctionMemberAccess: "missing-attribute",
  reportIndexIssue: "invalid-assignment",
  reportOptionalCall: "not-callable",
  reportOptionalContextManager: "invalid-context-manager",
  reportOptionalIterable: "not-iterable",
  reportOptionalOperand: "unsupported-operator",
  reportOptionalSubscript: "not-subscriptable",
  reportUnboundVariable: "unresolved-reference",
  reportUnnecessaryContains: "non-overlapping-comparison",
};

const TIERS = [BASIC, STANDARD, STRICT, OPTIONAL];

/** How many of the tiers each mode has. The last two are basedpyright's. */
const MODES: ReadonlyMap<string, number> = new Map([
  ["off", 0],
  ["basic", 1],
  ["standard", 2],
  ["strict", 3],
  ["recommended", 4],
  ["all", 4],
]);

export function pyrightModes(): readonly string[] {
  return [...MODES.keys()];
}

export function levelsInMode(mode: string): Record<string, RuleLevel> {
  const levels: Record<string, RuleLevel> = {};
  for (const [index, tier] of TIERS.entries()) {
    const level = index >= (MODES.get(mode) ?? 0) ? "ignore" : mode === "recommended" && index > 1 ? "warn" : "error";
    for (const rule of Object.values(tier).flatMap(words)) levels[rule] = level;
  }
  if (mode === "off")
    for (const name of ["reportMissingImports", "reportUndefinedVariable", "reportInvalidTypeForm"])
      for (const rule of rulesOfReport(name)) levels[rule] = "warn";
  return levels;
}

export function pyrightReports(): readonly string[] {
  return [...new Set([...TIERS, ALSO_COVERED].flatMap(Object.keys))];
}

export function rulesOfReport(name: string): readonly string[] {
  return TIERS.flatMap((tier) => (Object.hasOwn(tier, name) ? words(tier[name]) : []));
}

/** The rules that may report what Pyright reports under this name. */
export function rulesCoveredBy(name: string): readonly string[] {
  return [...rulesOfReport(name), ...(Object.hasOwn(ALSO_COVERED, name) ? words(ALSO_COVERED[name]) : [])];
}
