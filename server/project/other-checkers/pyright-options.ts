// Pyright's options that can differ from file to file, in its configuration or in a file's comment.

import { didYouMean, quotedList } from "../config/suggest.js";
import type { RuleLevel } from "../settings.js";
import { levelsInMode, pyrightModes, pyrightReports, rulesCoveredBy, rulesOfReport } from "./pyright-rules.js";
import { type FileOptions, type Option, type Translation, words } from "./translation.js";

const LEVELS: ReadonlyMap<unknown, RuleLevel> = new Map<unknown, RuleLevel>([
  [true, "error"],
  ["error", "error"],
  ["warning", "warn"],
  ["information", "warn"],
  [false, "ignore"],
  ...words("none hint unused unreachable deprecated").map((name): [string, RuleLevel] => [name, "ignore"]),
]);

/** Each with its setting, and the value of the flag that turns that on. */
const ANALYSIS_FLAGS: ReadonlyMap<string, readonly [string, boolean]> = new Map<string, readonly [string, boolean]>([
  ["analyzeUnannotatedFunctions", ["report-unannotated-functions", true]],
  ["enableTypeIgnoreComments", ["respect-type-ignore-comments", true]],
  ["strictParameterNoneValue", ["implicit-optional", false]],
]);

const NEEDLESS = words(`$schema autoImportCompletions autoSearchPaths deprecateTypingAliases disableBytesTypePromotions
  enableBasedFeatures enableExperimentalFeatures enableReachabilityAnalysis strictDictionaryInference
  strictGenericNarrowing strictListInference strictSetInference useLibraryCodeForTypes verboseOutput`);

function applyReport(option: Option, target: FileOptions, to: Translation): void {
  const { name } = option;
  const level = LEVELS.get(option.value);
  if (level === undefined) to.mismatch(option, '`true`, `false`, `"error"`, `"warning"`, `"information"` or `"none"`');
  else if (name === "reportFunctionMemberAccess") target.analysis["function-attributes"] = level === "ignore";
  else if (rulesOfReport(name).length > 0) target.setLevel(rulesOfReport(name), level);
  // Those about `None` have no rule of their own, so they can only lower the one that covers them.
  else if (name.startsWith("reportOptional") && level !== "error") target.setLevel(rulesCoveredBy(name), level);
  else if (level !== "ignore" && !pyrightReports().includes(name)) to.leaveOut(name, "Tyto has no such check");
}

export function applyFileOptions(options: readonly Option[], target: FileOptions, to: Translation): void {
  const rankOf = ({ name }: Option) => (name === "typeCheckingMode" ? 0 : name.startsWith("reportOptional") ? 2 : 1);
  for (const option of options.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const { name, value } = option;
    const flag = ANALYSIS_FLAGS.get(name);
    if (name === "typeCheckingMode") {
      if (pyrightModes().includes(String(value))) {
        Object.assign(target.rules, levelsInMode(String(value)));
        target.analysis["function-attributes"] = value === "off" || value === "basic";
      } else to.mismatch(option, quotedList(pyrightModes()));
    } else if (/^report[A-Z]/.test(name)) applyReport(option, target, to);
    else if (flag !== undefined) {
      if (typeof value === "boolean") target.analysis[flag[0]] = value === flag[1];
      else to.mismatch(option, "`true` or `false`");
    } else if (!NEEDLESS.includes(name)) {
      const help = didYouMean(name, [...ANALYSIS_FLAGS.keys(), "typeCheckingMode"]);
      to.warn(option.locate("key"), `\`${name}\` is not an option that Pyright has here`, help);
    }
  }
}
