// The level that each rule has under a project's settings.

import type { RuleLevel, RuleSetting } from "../project/settings.js";
import { allRules, RULES, rulesNamed } from "./registry/rules.js";

export type RuleLevels = ReadonlyMap<string, RuleLevel>;

const resolved = new WeakMap<readonly RuleSetting[], RuleLevels>();

/** The settings go from weakest to strongest. */
export function ruleLevels(settings: readonly RuleSetting[]): RuleLevels {
  const known = resolved.get(settings);
  if (known !== undefined) return known;
  const levels = new Map<string, RuleLevel>(Object.entries(RULES).map(([rule, { level }]) => [rule, level]));
  for (const { name, level, except } of settings)
    for (const rule of name === "all" ? allRules() : rulesNamed(name))
      if (!except?.includes(rule)) levels.set(rule, level);
  resolved.set(settings, levels);
  return levels;
}
