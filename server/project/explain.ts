// What was chosen for a project and why, for `tyto explain environment`.

import { readListing } from "./files/listing.js";
import { missingStubs } from "./modules/stub-packages.js";
import { describeSearchPath } from "./modules/unresolved.js";
import type { ProjectSettings } from "./settings.js";

export interface ExplainedEntry {
  readonly value: string;
  readonly reason: string;
}

export interface ExplainedSection {
  readonly title: string;
  readonly entries: readonly ExplainedEntry[];
}

const ROLES = {
  implied: "another checker is configured, and may need any `# type: ignore`",
  user: "the user's settings",
  project: "the project's settings",
  inherited: "the settings of the project around this one",
  request: "given for this run",
};

export function describeEnvironment(settings: ProjectSettings): ExplainedSection[] {
  const { root, rootReason, layers, program, preset, presetReason } = settings;
  const { environment, environmentTrail } = program;
  const configuration = layers
    .filter(({ role, title }) => role !== "implied" || !layers.some((each) => each.imported && each.title === title))
    .map(({ title, role, imported }) => ({
      value: title,
      reason: imported ? `${imported.checker}'s settings` : ROLES[role],
    }))
    .reverse();
  const leftOut = layers
    .flatMap(({ imported }) => imported?.leftOut ?? [])
    .map(({ name, reason }) => ({ value: name, reason }));
  const chosen =
    environment === null
      ? { value: "none", reason: "only the standard library and the project's own modules can be imported" }
      : { value: environment.prefix, reason: environment.reason };
  const stubs = [...missingStubs(program, readListing)].map(([name, value]) => ({
    value,
    reason: `\`${name}\` is installed, and has no types of its own`,
  }));
  return [
    { title: "Project", entries: [{ value: root, reason: rootReason }] },
    {
      title: "Configuration",
      entries: layers.length > 0 ? configuration : [{ value: "none", reason: "the defaults apply" }],
    },
    { title: "Preset", entries: [{ value: preset, reason: presetReason }] },
    ...(leftOut.length === 0 ? [] : [{ title: "Settings without a counterpart", entries: leftOut }]),
    {
      title: "Python version",
      entries: [{ value: `3.${program.pythonVersion}`, reason: program.pythonVersionSource }],
    },
    { title: "Platform", entries: [{ value: program.pythonPlatform ?? "all", reason: program.pythonPlatformSource }] },
    {
      title: "Environment",
      entries: [chosen, ...environmentTrail.map((reason) => ({ value: "passed over", reason }))],
    },
    {
      title: "Search paths",
      entries: program.searchPaths.map((path) => ({ value: describeSearchPath(path), reason: path.reason })),
    },
    ...(stubs.length === 0 ? [] : [{ title: "Stubs that would help", entries: stubs }]),
  ];
}
