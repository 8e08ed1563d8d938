// What the readers of other checkers' settings share: options with their places, and the settings being built.
//
// This folder turns mypy's and Pyright's configuration into a layer of Tyto's own settings. Nothing that it finds is
// fatal, and it loads no plugin.

import { isAbsolute, relative, resolve } from "node:path";
import { NEWEST_VERSION, OLDEST_VERSION } from "../config/declaration.js";
import { compilePathPattern } from "../config/globs.js";
import { describeValue, isList, isTable, type Table } from "../config/kinds.js";
import { type ConfigFile, type Imported, type Layer, locate } from "../config/layer.js";
import type { Layers } from "../config/sources.js";
import type { KeyPath } from "../config/toml-spans.js";
import { isDirectory } from "../files/disk.js";
import { toSlashes } from "../files/paths.js";
import type { ConfigLocation, OtherChecker, ProjectProblem, RuleLevel } from "../settings.js";

export interface Option {
  readonly name: string;
  readonly value: unknown;
  /** What its relative paths start from. */
  readonly base: string;
  locate(part: "key" | "value"): ConfigLocation | null;
}

/** The options of a table in a TOML file. */
export function optionsAt(layer: Layer, keys: KeyPath, table: unknown): Option[] {
  return Object.entries(isTable(table) ? table : {}).map(([name, value]) => ({
    name,
    value,
    base: layer.base,
    locate: (part) => locate(layer, [...keys, name], part),
  }));
}

/** What can differ from file to file. */
export class FileOptions {
  readonly rules: Record<string, RuleLevel> = {};
  readonly analysis: Record<string, unknown> = {};

  setLevel(rules: readonly string[], level: RuleLevel): void {
    for (const rule of rules) this.rules[rule] = level;
  }
}

function withoutEmpty(table: Table): Table {
  const isEmpty = (value: unknown) => (isList(value) || isTable(value)) && Object.keys(value).length === 0;
  return Object.fromEntries(Object.entries(table).filter(([, value]) => !isEmpty(value)));
}

export class Translation extends FileOptions {
  readonly environment: Record<string, unknown> = {};
  readonly src: Record<string, unknown> = {};
  readonly terminal: Record<string, unknown> = {};
  readonly problems: ProjectProblem[] = [];
  private readonly overrides: Table[] = [];
  private readonly leftOut: Imported["leftOut"][number][] = [];

  constructor(
    private readonly checker: OtherChecker,
    readonly root: string,
  ) {
    super();
  }

  append(section: Record<string, unknown>, key: string, items: readonly string[]): void {
    const before = section[key];
    if (items.length > 0) section[key] = [...(isList(before) ? before : []), ...items];
  }

  override(selection: Table, { rules, analysis }: FileOptions): void {
    const settings = withoutEmpty({ rules, analysis });
    if (Object.keys(settings).length > 0) this.overrides.push({ ...selection, ...settings });
  }

  warn(location: ConfigLocation | null, message: string, help: string | null = null): void {
    const path = location?.path ?? null;
    this.problems.push({ id: "invalid-configuration", severity: "warning", message, help, path, location });
  }

  mismatch(option: Option, expected: string): null {
    this.warn(option.locate("value"), `\`${option.name}\` must be ${expected}, not ${describeValue(option.value)}`);
    return null;
  }

  /** For a setting that only asks for more than Tyto reports, or that Tyto has no need of. */
  leaveOut(name: string, reason: string): void {
    if (!this.leftOut.some((each) => each.name === name)) this.leftOut.push({ name, reason });
  }

  /** For a setting without which Tyto may report what the other checker does not. */
  cannotHonour(option: Option, reason: string, name = option.name): void {
    const location = option.locate("key");
    const message = `\`${name}\` has no effect: ${reason}`;
    const path = location?.path ?? null;
    this.problems.push({ id: "unsupported-setting", severity: "info", message, help: null, path, location });
    this.leaveOut(name, reason);
  }

  /** From the project's root, so that the settings can be written out. */
  pathOf({ base }: Option, text: string): string {
    return isAbsolute(text) && !text.startsWith(this.root)
      ? toSlashes(text)
      : toSlashes(relative(this.root, resolve(base, text.replaceAll("\\", "/")))) || ".";
  }

  /** Like the other checkers, this passes over a folder that does not exist. */
  folders(option: Option, texts: readonly string[]): string[] {
    return texts.map((text) => this.pathOf(option, text)).filter((path) => isDirectory(resolve(this.root, path)));
  }

  patterns(option: Option, texts: readonly string[]): string[] {
    return texts.flatMap((text) => {
      const pattern = this.pathOf(option, text);
      const compiled = compilePathPattern(pattern, this.root, "include");
      if (typeof compiled !== "string") return pattern;
      this.warn(option.locate("value"), `The pattern \`${text}\` cannot be used: ${compiled}`);
      return [];
    });
  }

  setVersion(option: Option): void {
    // TOML reads an unquoted 3.10 as 3.1, so the text decides.
    const place = typeof option.value === "number" ? option.locate("value") : null;
    const minor = /^3\.(\d+)(?:\.\d+)?$/.exec(place?.text.slice(place.start, place.end) ?? String(option.value))?.[1];
    if (minor === undefined) {
      this.mismatch(option, "a version such as `3.12`");
      return;
    }
    const supported = Math.min(NEWEST_VERSION, Math.max(OLDEST_VERSION, Number(minor)));
    if (supported !== Number(minor))
      this.warn(option.locate("value"), `Python 3.${minor} is not supported, so 3.${supported} is assumed`);
    this.environment["python-version"] = `3.${supported}`;
  }

  /** The first file is the one that was found, and the others are those that it extends. */
  finish(files: readonly ConfigFile[]): Layers {
    const { environment, src, rules, analysis, terminal, overrides, checker, leftOut, root } = this;
    const table = withoutEmpty({ environment, src, analysis, rules, terminal, overrides });
    const layers = files.map(
      ({ path, text }, index): Layer => ({
        role: "project",
        title: path,
        table: index === 0 ? table : {},
        base: root,
        // The translation's keys are not in the text.
        file: { path, text, toml: "" },
        keys: [],
        imported: { checker, leftOut: index === 0 ? leftOut : [] },
      }),
    );
    return { layers: layers.reverse(), problems: this.problems };
  }
}

/** Tables of names are written as words, to be read at a glance. */
export function words(text: string): readonly string[] {
  return text.split(/\s+/).filter((word) => word !== "");
}
