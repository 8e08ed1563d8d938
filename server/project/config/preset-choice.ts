// Chooses a project's preset, and with it the other checker whose settings are read.

import { basename } from "node:path";
import { readSettingsText } from "../files/disk.js";
import type { Variables } from "../files/user-directories.js";
import type { OtherConfig } from "../other-checkers/find.js";
import { PRESET_NAMES, type PresetName, type ProjectProblem } from "../settings.js";
import { SETTINGS } from "./declaration.js";
import { describeSource, findStrongest, type Layer, pathOf } from "./layer.js";

export interface ChosenPreset {
  readonly name: PresetName;
  readonly reason: string;
}

function isProjects({ role }: Layer): boolean {
  return role === "project" || role === "inherited";
}

function isTys({ file, keys }: Layer): boolean {
  return keys.length > 0 ? keys[1] === "ty" : file !== null && basename(file.path) === "ty.toml";
}

/** `unrecorded` is for a baseline that is older than presets for other checkers, or is ty's. */
function presetOfBaseline(layers: readonly Layer[], env: Variables): PresetName | "unrecorded" | null {
  const baseline = findStrongest(layers, SETTINGS.baseline);
  const text = baseline === undefined ? null : readSettingsText(pathOf(baseline, env));
  if (text === null || !text.includes('"files"')) return null;
  const recorded = /"preset"\s*:\s*"(\w+)"/.exec(text)?.[1];
  return PRESET_NAMES.find((name) => name === recorded) ?? "unrecorded";
}

export function choosePreset(layers: readonly Layer[], others: readonly OtherConfig[], env: Variables): ChosenPreset {
  const named = findStrongest(layers, SETTINGS.preset);
  if (named !== undefined) return { name: named.value, reason: describeSource(named) };
  const recorded = presetOfBaseline(layers, env);
  if (recorded !== null && recorded !== "unrecorded")
    return { name: recorded, reason: "the baseline was written with it" };
  const own = layers.findLast(isProjects);
  const checker = own === undefined ? others[0]?.checker : (own.imported?.checker ?? (isTys(own) ? "ty" : undefined));
  if (checker === undefined) return { name: "tyto", reason: "the default" };
  if (checker !== "ty" && recorded === "unrecorded")
    return { name: "tyto", reason: `the baseline was written without ${checker}'s settings` };
  return { name: checker, reason: `the project has ${checker}'s settings, in ${own?.title ?? others[0].path}` };
}

/** The layers with what other checkers' configuration adds beneath the project's own. */
export function withOtherCheckers(
  layers: readonly Layer[],
  others: readonly OtherConfig[],
  preset: PresetName,
  env: Variables,
  problems: ProjectProblem[],
): readonly Layer[] {
  if (others.length === 0) return layers;
  const wanted = findStrongest(layers, SETTINGS.importSettings)?.value ?? preset;
  const isImported = layers.some(({ imported }) => imported !== undefined);
  const translated = isImported ? undefined : others.find(({ checker }) => checker === wanted)?.translate(env);
  problems.push(...(translated?.problems ?? []));
  const table = { analysis: { "used-with-other-checker": true } };
  const shared: Layer = { role: "implied", title: others[0].path, table, base: "", file: null, keys: [] };
  const isWeak = ({ role }: Layer) => role === "implied" || role === "user";
  return [shared, ...layers.filter(isWeak), ...(translated?.layers ?? []), ...layers.filter((each) => !isWeak(each))];
}
