// Presets: tables of rule levels and settings that lie beneath a project's own. The engine never asks which is in force.

import { defaultMypyRules } from "../other-checkers/mypy-codes.js";
import { levelsInMode } from "../other-checkers/pyright-rules.js";
import { words } from "../other-checkers/translation.js";
import type { PresetName, RuleLevel } from "../settings.js";
import type { Table } from "./kinds.js";

/** Mistakes that Python punishes, and that ty does not look for. */
const HAZARDS = words(`argument-unlike-default attribute-read-before-assignment dataclass-field-on-class
  invalid-string-format key-never-matches misspelled-name mutable-dataclass-default return-value-in-init swapped-arguments
  uncalled-function unhashable-key unknown-enum-member unknown-field unresolved-patch-target`);

/** Strict rules that ty does not have. */
const DEMANDS = words(`any-return implicit-reexport missing-parameter-annotation missing-return-annotation
  non-overlapping-comparison partly-annotated-function private-name-usage subclass-of-any unreachable-code untyped-call
  untyped-decorator`);

function at(level: RuleLevel, rules: readonly string[]): Table {
  return Object.fromEntries(rules.map((rule) => [rule, level]));
}

/** What the other checker does not look for is at most a warning, and warnings do not fail the run. */
function besideOtherChecker(checker: string, errors: Table, analysis: Table, src: Table): Table {
  const warnings =
    words(`misspelled-name mutable-dataclass-default swapped-arguments unknown-field unresolved-patch-target
    invalid-ignore-comment unknown-rule-in-ignore-comment unused-ignore-comment`);
  return {
    environment: { "respect-requires-python": false },
    src: { exclude: ["**/.*/"], "exclude-notebooks": true, "paths-override-include": true, ...src },
    analysis: {
      "respect-comments-of": [checker],
      "used-with-other-checker": true,
      "strict-inferred-stores": true,
      "report-harmless": true,
      ...analysis,
    },
    rules: { all: "ignore", ...at("warn", warnings), ...errors },
    terminal: { "error-on-warning": false },
  };
}

/** `tyto` is the declared default of every rule and setting, so each table holds what differs from it. */
export const PRESETS: Readonly<Record<PresetName, () => Table>> = {
  tyto: () => ({}),
  ty: () => ({
    analysis: { "return-type-inference": "never", "strict-inferred-types": true, "report-harmless": true },
    rules: {
      ...at("ignore", HAZARDS),
      ...at("error", ["incompatible-mutable-override", "lost-keyword-for-regular-parameter"]),
    },
  }),
  mypy: () =>
    besideOtherChecker(
      "mypy",
      at("error", defaultMypyRules()),
      {
        "implicit-reexports": true,
        "report-unannotated-functions": false,
        "return-type-inference": "never",
      },
      { "exclude-stubbed": true },
    ),
  pyright: () => besideOtherChecker("pyright", levelsInMode("standard"), {}, {}),
  strict: () => ({
    analysis: { "report-harmless": true },
    rules: at("error", [...DEMANDS, "missing-override-decorator", "missing-type-argument", "non-exhaustive-match"]),
  }),
};

/** The rules that `all` does not turn on. In ty's settings, `all` means the rules that ty has. */
export function rulesBeyondAll(preset: PresetName): readonly string[] {
  return preset === "ty" ? [...HAZARDS, ...DEMANDS] : [];
}
