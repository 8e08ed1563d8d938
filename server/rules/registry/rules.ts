// Every rule, by its name and by its earlier names.
//
// This folder declares each rule once, with its level and its documentation. The reference is generated from it.

import type { RuleDeclaration } from "./declaration.js";
import { ANNOTATION_RULES } from "./families/annotations.js";
import { ASSIGNMENT_RULES } from "./families/assignments.js";
import { CALL_RULES } from "./families/calls.js";
import { CLASS_RULES } from "./families/classes.js";
import { COMMENT_RULES } from "./families/comments.js";
import { CONDITION_RULES } from "./families/conditions.js";
import { FUNCTION_RULES } from "./families/functions.js";
import { GENERIC_RULES } from "./families/generics.js";
import { HAZARD_RULES } from "./families/hazards.js";
import { LIBRARY_RULES } from "./families/libraries.js";
import { NAME_RULES } from "./families/names.js";
import { OPERATION_RULES } from "./families/operations.js";
import { OVERRIDE_RULES } from "./families/overrides.js";
import { RECORD_RULES } from "./families/records.js";
import { STRICT_RULES } from "./families/strict.js";
import { TYPED_DICT_RULES } from "./families/typed-dicts.js";

const DECLARED = {
  ...ANNOTATION_RULES,
  ...ASSIGNMENT_RULES,
  ...CALL_RULES,
  ...CLASS_RULES,
  ...COMMENT_RULES,
  ...CONDITION_RULES,
  ...FUNCTION_RULES,
  ...GENERIC_RULES,
  ...HAZARD_RULES,
  ...LIBRARY_RULES,
  ...NAME_RULES,
  ...OPERATION_RULES,
  ...OVERRIDE_RULES,
  ...RECORD_RULES,
  ...STRICT_RULES,
  ...TYPED_DICT_RULES,
};

export type Rule = keyof typeof DECLARED;

export const RULES: Readonly<Record<Rule, RuleDeclaration>> = DECLARED;

declare module "../../infer/machinery/findings.js" {
  interface DeclaredRules extends Record<Rule, true> {}
}

/** Earlier names. Each stands for all of its successors. */
const SUCCESSORS: Readonly<Record<string, readonly Rule[]>> = {
  "call-abstract-method": ["abstract-method-call"],
  "call-non-callable": ["not-callable", "abstract-class-instantiation"],
  "call-top-callable": ["call-to-function-with-unknown-signature"],
  "dataclass-field-order": ["invalid-dataclass-field-order"],
  "empty-body": ["invalid-implicit-return-in-function-with-stub-body"],
  "ignore-comment-unknown-rule": ["unknown-rule-in-ignore-comment"],
  "implicit-concatenated-string-type-annotation": ["implicit-string-concatenation-in-annotation"],
  "invalid-attribute-override": [
    "incompatible-attribute-override",
    "incompatible-mutable-override",
    "incompatible-property-override",
  ],
  "invalid-key": ["invalid-typed-dict-key", "non-literal-typed-dict-key", "unknown-typed-dict-constructor-key"],
  "invalid-method-override": ["incompatible-method-override", "lost-keyword-for-regular-parameter"],
  "invalid-overload": [
    "misplaced-overload-decorator",
    "inconsistent-overload-decorator",
    "inconsistent-overload-implementation",
    "missing-overload-implementation",
    "single-overload",
  ],
  "invalid-return-type": ["invalid-explicit-return", "invalid-implicit-return", "invalid-generator-return-type"],
  "mismatched-type-name": [
    "mismatched-typevar-name",
    "mismatched-enum-name",
    "mismatched-namedtuple-name",
    "mismatched-newtype-name",
    "mismatched-paramspec-name",
    "mismatched-type-alias-name",
    "mismatched-typeddict-name",
    "mismatched-typevartuple-name",
  ],
  "unresolved-attribute": ["missing-attribute", "missing-union-attribute", "missing-slot"],
  "unresolved-import": ["import-not-found", "missing-module-member"],
  "unsound-return-statement": ["unsound-return"],
  "unused-awaitable": ["unused-coroutine"],
};

export function isRule(name: string): name is Rule {
  return Object.hasOwn(RULES, name);
}

/** In alphabetical order. */
export function allRules(): readonly Rule[] {
  return Object.keys(RULES).filter(isRule).sort();
}

/** The rules that a name in a setting or a comment stands for; none for an unknown name. */
export function rulesNamed(name: string): readonly Rule[] {
  if (isRule(name)) return [name];
  return Object.hasOwn(SUCCESSORS, name) ? SUCCESSORS[name] : [];
}

/** A sentence about an earlier name. */
export function describeRenaming(name: string): string {
  const successors = rulesNamed(name).map((rule) => `\`${rule}\``);
  return `\`${name}\` ${successors.length === 1 ? "is now called" : "has been split into"} ${successors.join(", ")}`;
}

export function earlierNamesOf(rule: Rule): readonly string[] {
  return Object.keys(SUCCESSORS).filter((name) => SUCCESSORS[name].includes(rule));
}
