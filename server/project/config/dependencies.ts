// The distributions that a project or a script says it needs.

import type { DeclaredDependencies } from "../settings.js";
import { isTable } from "./kinds.js";
import { type Layer, valueAt } from "./layer.js";

/** As PEP 503 has it. Also takes the name from the front of a requirement. */
export function distributionName(text: string): string {
  return (/^\s*([\w.-]*)/.exec(text)?.[1] ?? "").replace(/[-_.]+/g, "-").toLowerCase();
}

/** Of a list of requirements, or a table of such lists. */
function namesIn(value: unknown): string[] {
  if (typeof value === "string") return [distributionName(value)];
  if (Array.isArray(value)) return value.filter((each) => typeof each === "string").map(distributionName);
  return isTable(value) ? Object.values(value).flatMap(namesIn) : [];
}

/** Null if the manifest does not list them all itself. */
export function projectDependencies(manifest: Layer | null): DeclaredDependencies | null {
  const at = (...keys: string[]) => namesIn(valueAt(manifest?.table, keys));
  const [name] = at("project", "name");
  if (name === undefined || at("project", "dynamic").some((field) => field.endsWith("dependencies"))) return null;
  return {
    name,
    runtime: [...at("project", "dependencies"), ...at("project", "optional-dependencies")],
    development: [...at("dependency-groups"), ...at("tool", "uv", "dev-dependencies")],
  };
}

export function scriptDependencies(metadata: Layer | null): DeclaredDependencies {
  return { name: null, runtime: namesIn(valueAt(metadata?.table, ["dependencies"])), development: [] };
}
