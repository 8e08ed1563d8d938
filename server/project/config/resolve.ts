// Turns layers of settings into the settings of a project or a script.
//
// This folder reads configuration files and merges them with the command line. Any of it may be wrong, and each problem
// gets a position.

import { dirname, isAbsolute } from "node:path";
import { type EnvironmentSearch, findEnvironment } from "../environment/find.js";
import { inspectEnvironment } from "../environment/inspect.js";
import { scriptEnvironment } from "../environment/uv-scripts.js";
import { Origin } from "../model.js";
import type { OtherConfig } from "../other-checkers/find.js";
import type {
  ProgramSettings,
  ProjectProblem,
  ProjectRequest,
  ProjectSettings,
  RuleSetting,
  SearchPath,
} from "../settings.js";
import { SETTINGS } from "./declaration.js";
import { projectDependencies, scriptDependencies } from "./dependencies.js";
import { type Found, findStrongest, type Layer, pathOf, valueAt } from "./layer.js";
import { type ChosenPreset, choosePreset, withOtherCheckers } from "./preset-choice.js";
import { PRESETS, rulesBeyondAll } from "./presets.js";
import { type Choice, choosePlatform, chooseVersion } from "./python-version.js";
import { scriptToml } from "./script-block.js";
import { conventionalRoots, resolveSearchPaths, searchPath } from "./search-paths.js";
import { resolveAnalysis, resolveOverrides, resolveRules, resolveSource } from "./selection.js";
import { documentLayer, toolLayers } from "./sources.js";
import { parseToml } from "./toml.js";
import type { Extent } from "./toml-spans.js";

export interface ProjectClues {
  readonly request: ProjectRequest;
  readonly root: string;
  readonly rootReason: string;
  /** Weakest first. */
  readonly layers: readonly Layer[];
  /** The whole of `pyproject.toml`. */
  readonly manifest: Layer | null;
  /** The configuration that other checkers have in the root. */
  readonly others: readonly OtherConfig[];
  /** The project around a sub-project. */
  readonly parent: ProjectSettings | null;
  /** What was found wrong while reading the layers. */
  readonly problems: readonly ProjectProblem[];
}

function presetLayer({ name }: ChosenPreset, root: string): Layer {
  return { role: "implied", title: `the \`${name}\` preset`, table: PRESETS[name](), base: root, file: null, keys: [] };
}

export function resolveProject(given: ProjectClues): ProjectSettings {
  const { request, root, manifest, parent, others } = given;
  const problems = [...given.problems];
  const preset = choosePreset(given.layers, others, request.env);
  const clues = {
    ...given,
    preset,
    layers: withOtherCheckers(given.layers, others, preset.name, request.env, problems),
  };
  const withPreset = [presetLayer(preset, root), ...clues.layers];
  const layers = clues.layers.filter(({ role }) => role !== "inherited");
  const inherited = parent?.program.environment ?? null;
  const search = findEnvironment({ request, root, manifest, layers, inherited, isNested: parent !== null }, problems);
  const isEnvironmentFirst =
    findStrongest(withPreset, SETTINGS.respectRequiresPython)?.value === false && search.environment?.version != null;
  const version = chooseVersion(
    {
      strongLayers: layers.filter(({ role }) => role !== "user"),
      requiresPython: isEnvironmentFirst ? null : foundIn(manifest, ["project", "requires-python"]),
      weakLayers: clues.layers,
      outer: parent !== null && search.environment === inherited ? versionOf(parent) : null,
      environment: search.environment,
    },
    problems,
  );
  const name = valueAt(manifest?.table, ["project", "name"]);
  // A sub-project still sees the code around it, after its own.
  const outer = parent?.program.searchPaths.filter(
    ({ origin }) => origin === Origin.FirstParty || origin === Origin.ExtraPath,
  );
  const defaultRoots = () => [...conventionalRoots(root, typeof name === "string" ? name : null), ...(outer ?? [])];
  const program = programOf(clues, layers, search, version, defaultRoots, problems);
  const isManaged = findStrongest(clues.layers, SETTINGS.projectManager)?.value === "uv";
  return settingsOf(clues, { ...program, dependencies: isManaged ? projectDependencies(manifest) : null }, problems);
}

/**
 * A script takes the project's settings unless it has a `[tool.tyto]` or `[tool.ty]` table, which replaces them.
 * As at run time, its first-party modules are those beside it.
 */
export function resolveScript(project: ProjectSettings, path: string, text: string, block: Extent): ProjectSettings {
  const { request } = project;
  const root = isAbsolute(path) ? dirname(path) : project.root;
  const document = parseToml({ path, text, toml: scriptToml(text, block) });
  const metadata = documentLayer(document, "project", root);
  const own = request.configFile === undefined ? (toolLayers(metadata, "tyto") ?? toolLayers(metadata, "ty")) : null;
  const withRole = (role: Layer["role"]) => project.layers.filter((layer) => layer.role === role);
  const strongLayers = [...(own?.layers ?? []), ...withRole("request")];
  const layers = own === null ? project.layers : [...withRole("implied"), ...withRole("user"), ...strongLayers];
  const problems = [...(document.problem === null ? [] : [document.problem]), ...(own?.problems ?? [])];

  const { environment, environmentTrail } = project.program;
  const isManaged = findStrongest([...project.layers, ...layers], SETTINGS.scriptManager)?.value === "uv";
  const named = findStrongest(strongLayers, SETTINGS.python);
  const cached =
    named === undefined ? scriptEnvironment(path, request, isManaged || process.platform === "win32") : null;
  const ofScript = cached === null ? "" : inspectEnvironment(cached, "uv made it for this script", request.env);
  const search =
    named?.layer.file?.path === path
      ? findEnvironment({ request, root, manifest: null, layers, inherited: environment, isNested: true }, problems)
      : { environment: typeof ofScript === "string" ? environment : ofScript, trail: environmentTrail };
  const requiresPython = foundIn(metadata, ["requires-python"]);
  const version =
    own === null && requiresPython === null
      ? versionOf(project)
      : chooseVersion(
          { strongLayers, requiresPython, weakLayers: layers, outer: null, environment: search.environment },
          problems,
        );

  const preset =
    own === null ? { name: project.preset, reason: project.presetReason } : choosePreset(layers, [], request.env);
  const clues = { request, root, rootReason: "it holds the script", layers, preset };
  const defaultRoots = () => [searchPath(root, Origin.FirstParty, "it holds the script")];
  const pathLayers = layers.filter(({ role }) => role !== "inherited");
  const program = programOf(clues, pathLayers, search, version, defaultRoots, problems);
  const dependencies = isManaged ? scriptDependencies(metadata) : null;
  const settings = settingsOf(clues, { ...program, dependencies }, problems);
  const ownProblems = settings.problems.filter((problem) => problem.path === path).map(asScriptProblem);
  return { ...settings, root: own === null ? project.root : root, problems: ownProblems };
}

function versionOf({ program }: ProjectSettings): Choice<number> {
  return { value: program.pythonVersion, source: program.pythonVersionSource };
}

/** A broken script is a fault in one file, not in the run. */
function asScriptProblem(problem: ProjectProblem): ProjectProblem {
  return problem.severity === "fatal" ? { ...problem, id: "invalid-script-metadata", severity: "error" } : problem;
}

function foundIn(layer: Layer | null, keys: readonly string[]): Found<unknown> | null {
  const value = valueAt(layer?.table, keys);
  return layer === null || value === undefined ? null : { value, layer, keys };
}

type Basics = Pick<ProjectClues, "request" | "root" | "rootReason" | "layers"> & { readonly preset: ChosenPreset };

function programOf(
  { request, root, layers: allLayers }: Basics,
  layers: readonly Layer[],
  { environment, trail }: EnvironmentSearch,
  version: Choice<number>,
  defaultRoots: () => SearchPath[],
  problems: ProjectProblem[],
): Omit<ProgramSettings, "dependencies"> {
  const platform = choosePlatform(allLayers);
  const { env, cwd } = request;
  return {
    pythonVersion: version.value,
    pythonVersionSource: version.source,
    pythonPlatform: platform.value,
    pythonPlatformSource: platform.source,
    searchPaths: resolveSearchPaths({ layers, root, defaultRoots, environment, env, cwd }, problems),
    usesThirdPartyStubs: findStrongest(layers, SETTINGS.thirdPartyStubs)?.value ?? true,
    environment,
    environmentTrail: trail,
  };
}

function settingsOf(basics: Basics, program: ProgramSettings, problems: ProjectProblem[]): ProjectSettings {
  const { request, root, rootReason, layers, preset } = basics;
  const baseline = findStrongest(layers, SETTINGS.baseline);
  const withPreset = [presetLayer(preset, root), ...layers];
  const requestedRules = (request.rules ?? []).map(({ name, level }) => ({ name, level, location: null }));
  const except = rulesBeyondAll(preset.name);
  const limited = (rules: readonly RuleSetting[]) =>
    rules.map((each) =>
      each.name === "all" && each.level !== "ignore" && except.length > 0 ? { ...each, except } : each,
    );
  return {
    request,
    root,
    rootReason,
    layers,
    preset: preset.name,
    presetReason: preset.reason,
    program,
    rules: limited([...resolveRules(withPreset), ...requestedRules]),
    analysis: resolveAnalysis(withPreset, problems),
    overrides: resolveOverrides(layers, problems).map((each) => ({ ...each, rules: limited(each.rules) })),
    source: resolveSource(withPreset, root, request, problems),
    outputFormat: findStrongest(layers, SETTINGS.outputFormat)?.value ?? "full",
    errorOnWarning: findStrongest(withPreset, SETTINGS.errorOnWarning)?.value ?? true,
    baseline: baseline === undefined ? null : pathOf(baseline, request.env),
    problems,
  };
}
