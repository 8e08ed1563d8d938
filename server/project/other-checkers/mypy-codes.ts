// mypy's error codes and strictness flags, and the rules that stand for each.

import { words } from "./translation.js";

/** The codes that mypy reports unless it is told not to. */
const DEFAULT: Readonly<Record<string, string>> = {
  abstract: "abstract-class-instantiation",
  "arg-type": "invalid-argument-type",
  "assert-type": "type-assertion-failure",
  assignment: "invalid-assignment invalid-parameter-default incompatible-attribute-override",
  "attr-defined": "missing-attribute missing-module-member implicit-reexport not-iterable invalid-context-manager",
  "call-arg": `missing-argument too-many-positional-arguments unknown-argument
    positional-only-parameter-as-kwarg non-callable-init-subclass`,
  "call-overload": "no-matching-overload",
  "empty-body": "invalid-implicit-return-in-function-with-stub-body",
  "import-not-found": "import-not-found",
  index: "not-subscriptable",
  "literal-required": "non-literal-typed-dict-key",
  metaclass: "invalid-metaclass",
  misc: `abstract-and-final-method abstract-method-in-final-class conflicting-metaclass
    cyclic-class-definition cyclic-type-alias-definition duplicate-base duplicate-kw-only
    final-on-non-method final-without-value inconsistent-mro inconsistent-overload-decorator
    inconsistent-overload-implementation index-out-of-bounds instance-layout-conflict
    invalid-attribute-access invalid-await invalid-base invalid-dataclass
    invalid-dataclass-field-order invalid-dataclass-override invalid-enum-member-annotation
    invalid-exception-caught invalid-explicit-override invalid-frozen-dataclass-subclass
    invalid-generator-return-type invalid-generic-class invalid-generic-enum
    invalid-legacy-type-variable invalid-match-pattern invalid-named-tuple invalid-paramspec
    invalid-protocol invalid-raise invalid-super-argument invalid-total-ordering
    invalid-type-alias-type invalid-type-variable-bound invalid-type-variable-constraints
    invalid-type-variable-default invalid-typed-dict-field invalid-typed-dict-header
    invalid-typed-dict-statement invalid-yield isinstance-against-protocol
    isinstance-against-typed-dict mismatched-newtype-name mismatched-paramspec-name
    mismatched-typevar-name mismatched-typevartuple-name misplaced-overload-decorator
    missing-slot override-of-final-method override-of-final-variable
    parameter-already-assigned single-overload subclass-of-final-class
    unavailable-implicit-super-arguments`,
  "name-defined": "unresolved-reference",
  "name-match": "mismatched-namedtuple-name mismatched-typeddict-name",
  "narrowed-type-not-subtype": "disjoint-type-is-narrowing suspicious-type-is-narrowing",
  "no-overload-impl": "missing-overload-implementation",
  "no-redef": "conflicting-declarations",
  operator: "unsupported-operator not-callable",
  override: `incompatible-method-override incompatible-property-override invalid-dataclass-post-init`,
  return: "invalid-implicit-return",
  "return-value": "invalid-explicit-return return-value-in-init",
  "safe-super": "abstract-method-call",
  "str-format": "invalid-string-format",
  "truthy-function": "uncalled-function",
  "type-var": "invalid-type-arguments",
  "typeddict-item": "invalid-typed-dict-key missing-typed-dict-key",
  "typeddict-unknown-key": "unknown-typed-dict-constructor-key",
  "union-attr": "missing-union-attribute",
  "unused-coroutine": "unused-coroutine",
  "valid-newtype": "invalid-newtype",
  "valid-type": `invalid-type-form invalid-syntax-in-forward-annotation invalid-type-guard-definition
    unbound-type-variable`,
};

/** Those that `enable_error_code` turns on. */
const OPTIONAL: Readonly<Record<string, string>> = {
  deprecated: "deprecated",
  "exhaustive-match": "non-exhaustive-match",
  "explicit-override": "missing-override-decorator",
  "mutable-override": "incompatible-mutable-override",
  "possibly-undefined": "possibly-unresolved-reference",
  "truthy-iterable": "truthiness-test-of-iterable",
  "unimported-reveal": "undefined-reveal",
};

/** What disabling a code turns off besides: its sub-codes, what a flag turns on, and rules that it shares with another code. */
const ALSO_COVERED: Readonly<Record<string, string>> = {
  "comparison-overlap": "non-overlapping-comparison",
  import: "import-not-found",
  "no-any-return": "any-return",
  "no-untyped-call": "untyped-call",
  "no-untyped-def": "missing-parameter-annotation missing-return-annotation partly-annotated-function",
  "redundant-cast": "redundant-cast",
  "type-arg": "missing-type-argument",
  "typeddict-item": "unknown-typed-dict-constructor-key",
  unreachable: "unreachable-code",
  "untyped-decorator": "untyped-decorator",
  misc: "subclass-of-any",
  "used-before-def": "unresolved-reference",
};

/** Codes for which Tyto has no rule of their own. */
const OTHERS =
  words(`annotation-unchecked await-not-async dict-item exit-return explicit-any func-returns-value has-type
  ignore-without-code import-untyped list-item maybe-unrecognized-str-typeform method-assign no-any-unimported
  nonetype-type overload-cannot-match overload-overlap performance-limit prop-decorator redundant-expr redundant-self
  str-bytes-safe str-unpack syntax top-level-await truthy-bool type-abstract typeddict-readonly-mutated unused-awaitable
  unused-ignore var-annotated`);

/** The flags that turn rules on. */
const FLAGS: Readonly<Record<string, string>> = {
  disallow_any_generics: "missing-type-argument",
  disallow_incomplete_defs: "partly-annotated-function",
  disallow_subclassing_any: "subclass-of-any",
  disallow_untyped_calls: "untyped-call",
  disallow_untyped_decorators: "untyped-decorator",
  disallow_untyped_defs: "missing-parameter-annotation missing-return-annotation",
  strict_equality: "non-overlapping-comparison",
  warn_no_return: "invalid-implicit-return",
  warn_redundant_casts: "redundant-cast",
  warn_return_any: "any-return",
  warn_unreachable: "unreachable-code",
};

function listed(table: Readonly<Record<string, string>>, name: string): readonly string[] {
  return Object.hasOwn(table, name) ? words(table[name]) : [];
}

export function mypyCodes(): readonly string[] {
  return [...new Set([...[DEFAULT, OPTIONAL, ALSO_COVERED].flatMap(Object.keys), ...OTHERS])];
}

export function defaultMypyRules(): readonly string[] {
  return Object.values(DEFAULT).flatMap(words);
}

export function rulesEnabledBy(code: string): readonly string[] {
  return [...listed(DEFAULT, code), ...listed(OPTIONAL, code)];
}

export function rulesDisabledBy(code: string): readonly string[] {
  return [...rulesEnabledBy(code), ...listed(ALSO_COVERED, code)];
}

export function ruleFlags(): readonly string[] {
  return Object.keys(FLAGS);
}

export function rulesOfFlag(flag: string): readonly string[] {
  return listed(FLAGS, flag);
}
