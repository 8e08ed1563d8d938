// What is wrong with the rule names in a project's settings.

import { didYouMean } from "../project/config/suggest.js";
import type { ConfigLocation, ProjectSettings, RuleSetting } from "../project/settings.js";
import { annotationAt, type Diagnostic, plainDiagnostic } from "./diagnostic.js";
import { allRules, describeRenaming, isRule, rulesNamed } from "./registry/rules.js";

export interface SettingDiagnostic {
  readonly diagnostic: Diagnostic;
  /** Null for a name given on the command line or by the editor. */
  readonly location: ConfigLocation | null;
}

function diagnose({ name, location }: RuleSetting): Diagnostic {
  const path = location?.path ?? null;
  const primary = annotationAt(location);
  if (rulesNamed(name).length > 0)
    return plainDiagnostic("renamed-rule", "warning", describeRenaming(name), path, { primary });
  const help = didYouMean(name, allRules());
  const notes = help === null ? [] : [{ kind: "help" as const, text: help }];
  return plainDiagnostic("unknown-rule", "warning", `There is no rule \`${name}\``, path, { primary, notes });
}

/** A setting that several projects share is reported once. */
export function ruleSettingDiagnostics(projects: readonly ProjectSettings[]): SettingDiagnostic[] {
  const faulty = projects
    .flatMap(({ rules, overrides }) => [...rules, ...overrides.flatMap((override) => override.rules)])
    .filter(({ name }) => name !== "all" && !isRule(name));
  const distinct = new Map(faulty.map((each) => [`${each.name} ${each.location?.path} ${each.location?.start}`, each]));
  return [...distinct.values()].map((setting) => ({ diagnostic: diagnose(setting), location: setting.location }));
}
