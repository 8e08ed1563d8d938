// One source of settings, and how values and their positions are read from it.

import { join } from "node:path";
import { canonicalPath } from "../files/canonical.js";
import { homeDirectory, type Variables } from "../files/user-directories.js";
import type { ConfigLocation, OtherChecker, ProjectProblem } from "../settings.js";
import type { Setting } from "./declaration.js";
import { isTable, type Table } from "./kinds.js";
import { type KeyPath, TomlSpans } from "./toml-spans.js";

export interface ConfigFile {
  readonly path: string;
  readonly text: string;
  /** The TOML in it, at the same offsets. It differs from `text` only for a script. */
  readonly toml: string;
}

export interface Layer {
  /**
   * `inherited` is the configuration of the project around a sub-project that has none, and `implied` is what follows
   * from a preset or from the presence of another checker.
   */
  readonly role: "implied" | "user" | "project" | "inherited" | "request";
  /** A noun phrase that says where the settings are from. */
  readonly title: string;
  readonly table: Table;
  /** What relative paths start from. */
  readonly base: string;
  readonly file: ConfigFile | null;
  /** Where `table` lies in the file. */
  readonly keys: KeyPath;
  /** Set where `table` is a translation of another checker's settings. */
  readonly imported?: Imported;
}

export interface Imported {
  readonly checker: OtherChecker;
  /** The settings that have no counterpart, each with the reason. */
  readonly leftOut: readonly { readonly name: string; readonly reason: string }[];
}

/** A value with its place. */
export interface Found<T> {
  readonly value: T;
  readonly layer: Layer;
  readonly keys: KeyPath;
}

export function valueAt(table: unknown, keys: readonly string[]): unknown {
  return keys.reduce((value, key) => (isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined), table);
}

/** Invalid values are passed over; validation reports them. */
export function findAll<T>(layers: readonly Layer[], setting: Setting<T>): Found<T>[] {
  const found: Found<T>[] = [];
  for (const layer of layers) {
    for (const name of setting.alias === undefined ? [setting.name] : [setting.alias, setting.name]) {
      const keys = name.split(".");
      const value = valueAt(layer.table, keys);
      if (setting.kind.accepts(value)) found.push({ value, layer, keys });
    }
  }
  return found;
}

export function findStrongest<T>(layers: readonly Layer[], setting: Setting<T>): Found<T> | undefined {
  return findAll(layers, setting).at(-1);
}

/** Lists are joined, weakest layer first. */
export function findItems(layers: readonly Layer[], setting: Setting<readonly string[]>): Found<string>[] {
  return findAll(layers, setting).flatMap(({ value: items, layer, keys }) =>
    items.map((value, index) => ({ value, layer, keys: [...keys, index] })),
  );
}

/** Expands `~` and variables, as a shell would. */
export function expandPath(text: string, env: Variables): string {
  const home = homeDirectory(env);
  const expanded = text.replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, bare, braced) => env[bare ?? braced] ?? whole);
  return home !== null && /^~(?:$|[\\/])/.test(expanded) ? join(home, expanded.slice(1)) : expanded;
}

export function pathOf({ value, layer }: Found<string>, env: Variables): string {
  return canonicalPath(layer.base, expandPath(value, env));
}

/** As in "`src.include` in /project/tyto.toml". */
export function describeSource({ layer, keys }: Found<unknown>): string {
  if (layer.file === null || layer.imported !== undefined) return layer.title;
  return `\`${keys.filter((key) => typeof key === "string").join(".")}\` in ${layer.title}`;
}

const spansOfFile = new WeakMap<ConfigFile, TomlSpans>();

export function locate({ file, keys: prefix }: Layer, keys: KeyPath, part: "key" | "value"): ConfigLocation | null {
  if (file === null) return null;
  const spans = spansOfFile.get(file) ?? new TomlSpans(file.toml);
  spansOfFile.set(file, spans);
  const { start, end } = spans.find([...prefix, ...keys])?.[part] ?? { start: 0, end: 0 };
  return { path: file.path, text: file.text, start, end };
}

export interface Complaint {
  readonly id?: ProjectProblem["id"];
  readonly severity?: ProjectProblem["severity"];
  readonly message: string;
  readonly help?: string | null;
  readonly part?: "key" | "value";
}

/** By default, a fatal problem in the configuration that points at the value. */
export function problemAt(
  { layer, keys }: Pick<Found<unknown>, "layer" | "keys">,
  complaint: Complaint,
): ProjectProblem {
  return {
    id: complaint.id ?? "invalid-configuration",
    severity: complaint.severity ?? "fatal",
    message: layer.file === null ? `${complaint.message} (from ${layer.title})` : complaint.message,
    help: complaint.help ?? null,
    path: layer.file?.path ?? null,
    location: locate(layer, keys, complaint.part ?? "value"),
  };
}
