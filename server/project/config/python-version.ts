// Chooses the Python version and platform to check for.

import type { PythonVersion } from "../../syntax/parsed.js";
import type { ProjectProblem, PythonEnvironment } from "../settings.js";
import { NEWEST_VERSION, OLDEST_VERSION, SETTINGS } from "./declaration.js";
import { describeValue } from "./kinds.js";
import { describeSource, type Found, findStrongest, type Layer, problemAt } from "./layer.js";

export interface Choice<T> {
  readonly value: T;
  readonly source: string;
}

export interface VersionClues {
  /** Of the layers that beat `requires-python`, weakest first. */
  readonly strongLayers: readonly Layer[];
  readonly requiresPython: Found<unknown> | null;
  readonly weakLayers: readonly Layer[];
  /** The version of the project around a sub-project that shares its environment. */
  readonly outer: Choice<PythonVersion> | null;
  readonly environment: PythonEnvironment | null;
}

export function chooseVersion(clues: VersionClues, problems: ProjectProblem[]): Choice<PythonVersion> {
  return (
    configured(clues.strongLayers) ??
    required(clues.requiresPython, problems) ??
    configured(clues.weakLayers) ??
    clues.outer ??
    installed(clues.environment, problems) ?? {
      value: NEWEST_VERSION,
      source: "the default, the newest stable version",
    }
  );
}

function configured(layers: readonly Layer[]): Choice<PythonVersion> | null {
  const found = findStrongest(layers, SETTINGS.pythonVersion);
  return found === undefined ? null : { value: Number(found.value.slice(2)), source: describeSource(found) };
}

function required(found: Found<unknown> | null, problems: ProjectProblem[]): Choice<PythonVersion> | null {
  if (found === null) return null;
  const bound = typeof found.value === "string" ? lowerBound(found.value) : "is not a string";
  if (typeof bound === "number") return { value: bound, source: describeSource(found) };
  const message = `The required Python version, ${describeValue(found.value)}, ${bound}`;
  problems.push(
    problemAt(found, { message, help: 'Write a bound such as `">=3.12"`, or set `environment.python-version`' }),
  );
  return null;
}

const CLAUSE = /^\s*(~=|===?|!=|<=?|>=?)\s*v?(\d+)(?:\.(\d+))?[\w.*+!-]*\s*$/;

/** The oldest supported version that a PEP 440 specifier allows, or what is wrong with it. */
export function lowerBound(specifier: string): PythonVersion | string {
  let bound: number | null = null;
  for (const clause of specifier.split(",").filter((text) => text.trim() !== "")) {
    const match = CLAUSE.exec(clause);
    if (match === null) return "is not a version specifier";
    const [, operator, major, minor] = match;
    if (operator === "!=" || operator.startsWith("<")) continue;
    const version = major === "3" ? Number(minor ?? 0) : Number(major) < 3 ? 0 : Infinity;
    bound = Math.max(bound ?? OLDEST_VERSION, version);
  }
  if (bound === null) return "has no lower bound";
  return bound > NEWEST_VERSION ? `is newer than 3.${NEWEST_VERSION}, the newest that Tyto knows` : bound;
}

function installed(environment: PythonEnvironment | null, problems: ProjectProblem[]): Choice<PythonVersion> | null {
  if (environment === null || environment.version === null) return null;
  const { version, versionSource, prefix } = environment;
  const value = Math.min(NEWEST_VERSION, Math.max(OLDEST_VERSION, version));
  if (value === version) return { value, source: versionSource };
  problems.push({
    id: "unsupported-python-version",
    severity: "warning",
    message: `The environment at \`${prefix}\` has Python 3.${version}, which Tyto does not support; 3.${value} is assumed`,
    help: "Set `environment.python-version` to choose a version yourself",
    path: null,
    location: null,
  });
  return { value, source: `the supported version nearest to ${versionSource}` };
}

export function choosePlatform(layers: readonly Layer[]): Choice<string | null> {
  const found = findStrongest(layers, SETTINGS.pythonPlatform);
  if (found === undefined) return { value: process.platform, source: "the platform that Tyto runs on" };
  return { value: found.value === "all" ? null : found.value, source: describeSource(found) };
}
