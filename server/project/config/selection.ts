// Resolves the settings that say which files are checked and how: `src`, `rules`, `analysis` and `overrides`.

import type {
  AnalysisOptions,
  Override,
  PathFilter,
  Pattern,
  ProjectProblem,
  ProjectRequest,
  RuleSetting,
  SourceSettings,
} from "../settings.js";
import { OVERRIDE_SETTINGS, RULE_LEVEL, SETTINGS, type Setting } from "./declaration.js";
import { compileModulePattern, compilePathPattern, defaultExclude, type PatternFault } from "./globs.js";
import { isTable } from "./kinds.js";
import { type Found, findAll, findItems, findStrongest, type Layer, locate, problemAt } from "./layer.js";
import { compilePathRegex } from "./python-regex.js";
import { overrideLayers } from "./validate.js";

type PatternList = Setting<readonly string[]>;

export function resolveSource(
  layers: readonly Layer[],
  root: string,
  request: ProjectRequest,
  problems: ProjectProblem[],
): SourceSettings {
  const { include, exclude } = resolveFilter(layers, SETTINGS, problems);
  const regexes = compileAll(
    findItems(layers, SETTINGS.excludeRegex),
    ({ value, layer }) => compilePathRegex(value, layer.base),
    problems,
  );
  return {
    filter: { include, exclude: [defaultExclude(root), ...regexes, ...exclude] },
    excludeNotebooks: findStrongest(layers, SETTINGS.excludeNotebooks)?.value ?? false,
    excludeStubbed: findStrongest(layers, SETTINGS.excludeStubbed)?.value ?? false,
    pathsOverrideInclude: findStrongest(layers, SETTINGS.pathsOverrideInclude)?.value ?? false,
    respectIgnoreFiles: findStrongest(layers, SETTINGS.respectIgnoreFiles)?.value ?? true,
    excludeScripts: findStrongest(layers, SETTINGS.excludeScripts)?.value ?? false,
    forceExclude: request.forceExclude ?? false,
  };
}

export function resolveRules(layers: readonly Layer[]): RuleSetting[] {
  return layers.flatMap((layer) => {
    const { rules } = layer.table;
    const entries = Object.entries(isTable(rules) ? rules : {});
    // A TOML table has no order, so the rules named beside `all` win wherever they stand.
    entries.sort(([a], [b]) => Number(b === "all") - Number(a === "all"));
    return entries.flatMap(([name, level]) =>
      RULE_LEVEL.accepts(level) ? [{ name, level, location: locate(layer, ["rules", name], "key") }] : [],
    );
  });
}

export function resolveAnalysis(layers: readonly Layer[], problems: ProjectProblem[]): AnalysisOptions {
  const inference = findStrongest(layers, SETTINGS.returnTypeInference)?.value;
  const modules = (setting: PatternList) => modulePatterns(layers, setting, problems);
  return {
    reportUnannotatedFunctions: findStrongest(layers, SETTINGS.reportUnannotatedFunctions)?.value,
    ignoreErrors: findStrongest(layers, SETTINGS.ignoreErrors)?.value,
    implicitReexports: findStrongest(layers, SETTINGS.implicitReexports)?.value,
    reportHarmless: findStrongest(layers, SETTINGS.reportHarmless)?.value,
    functionAttributes: findStrongest(layers, SETTINGS.functionAttributes)?.value,
    implicitOptional: findStrongest(layers, SETTINGS.implicitOptional)?.value,
    usedWithOtherChecker: findStrongest(layers, SETTINGS.usedWithOtherChecker)?.value,
    respectCommentsOf: findStrongest(layers, SETTINGS.respectCommentsOf)?.value,
    inferReturnTypes: inference === undefined ? undefined : inference === "always",
    strictInferredTypes: findStrongest(layers, SETTINGS.strictInferredTypes)?.value,
    respectTypeIgnoreComments: findStrongest(layers, SETTINGS.respectTypeIgnoreComments)?.value,
    strictInferredStores: findStrongest(layers, SETTINGS.strictInferredStores)?.value,
    strictGenericNarrowing: findStrongest(layers, SETTINGS.strictGenericNarrowing)?.value,
    strictEqualitySemantics: findStrongest(layers, SETTINGS.strictEqualitySemantics)?.value,
    allowedUnresolvedImports: modules(SETTINGS.allowedUnresolvedImports),
    replaceImportsWithAny: modules(SETTINGS.replaceImportsWithAny),
  };
}

function modulePatterns(layers: readonly Layer[], setting: PatternList, problems: ProjectProblem[]): Pattern[] {
  return compileAll(findItems(layers, setting), ({ value }) => compileModulePattern(value), problems);
}

export function resolveOverrides(layers: readonly Layer[], problems: ProjectProblem[]): Override[] {
  return layers.flatMap(overrideLayers).map((layer) => {
    const filter = resolveFilter([layer], OVERRIDE_SETTINGS, problems);
    const rules = resolveRules([layer]);
    const warning = overrideWarning(layer, filter, rules);
    if (warning !== null) problems.push(warning);
    const hasModules = findAll([layer], OVERRIDE_SETTINGS.modules).length > 0;
    const modules = hasModules ? modulePatterns([layer], OVERRIDE_SETTINGS.modules, problems) : null;
    return { filter, modules, rules, analysis: resolveAnalysis([layer], problems) };
  });
}

function overrideWarning(layer: Layer, filter: PathFilter, rules: readonly RuleSetting[]): ProjectProblem | null {
  const { analysis } = layer.table;
  const place = { layer, keys: [] };
  if (rules.length === 0 && !(isTable(analysis) && Object.keys(analysis).length > 0)) {
    const message = "This `overrides` entry changes no setting";
    const help = "Give it `rules` or `analysis`, or remove it";
    return problemAt(place, { id: "useless-overrides-section", severity: "warning", message, help });
  }
  if (filter.include !== null || filter.exclude.length > 0 || layer.table.modules !== undefined) return null;
  const message = "This `overrides` entry applies to every file";
  const help = "Give it `include` or `exclude`, or move its settings to the top level";
  return problemAt(place, { id: "unnecessary-overrides-section", severity: "warning", message, help });
}

function resolveFilter(
  layers: readonly Layer[],
  settings: { readonly include: PatternList; readonly exclude: PatternList },
  problems: ProjectProblem[],
): PathFilter {
  const patterns = (use: "include" | "exclude") =>
    compileAll(
      findItems(layers, settings[use]),
      ({ value, layer }) => compilePathPattern(value, layer.base, use),
      problems,
    );
  const lists = findAll(layers, settings.include);
  if (lists.length > 0 && lists.every(({ value }) => value.length === 0)) {
    const message = "An empty `include` list matches no file";
    const help = "Remove the setting to include every file";
    problems.push(problemAt(lists[0], { id: "empty-include", severity: "warning", message, help }));
  }
  return { include: lists.length === 0 ? null : patterns("include"), exclude: patterns("exclude") };
}

function compileAll<P extends Pattern>(
  items: readonly Found<string>[],
  compile: (item: Found<string>) => P | PatternFault,
  problems: ProjectProblem[],
): P[] {
  const patterns: P[] = [];
  for (const item of items) {
    const pattern = compile(item);
    if (typeof pattern !== "string") patterns.push(pattern);
    else problems.push(problemAt(item, { message: `Invalid pattern \`${item.value}\`: ${pattern}` }));
  }
  return patterns;
}
