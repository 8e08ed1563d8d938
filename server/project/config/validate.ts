// Checks a layer's keys and values against the declared settings.

import type { ProjectProblem } from "../settings.js";
import { overrideSettings, RULE_LEVEL, type Setting, topLevelSettings } from "./declaration.js";
import { describeValue, isList, isTable, type Kind, type Table } from "./kinds.js";
import { type Layer, problemAt, valueAt } from "./layer.js";
import { didYouMean, quotedList } from "./suggest.js";

export function validateLayer(layer: Layer): ProjectProblem[] {
  const problems = new Validator(layer, topLevelSettings(), ["rules", "overrides"]).table(layer.table, []);
  for (const entry of overrideLayers(layer)) {
    problems.push(...new Validator(entry, overrideSettings(), ["rules"]).table(entry.table, []));
  }
  return problems;
}

/** Each `[[overrides]]` entry, as a layer of its own. */
export function overrideLayers(layer: Layer): Layer[] {
  const entries = layer.table.overrides;
  if (!isList(entries)) return [];
  return entries.flatMap((table, index) =>
    isTable(table) ? [{ ...layer, table, keys: [...layer.keys, "overrides", index] }] : [],
  );
}

class Validator {
  constructor(
    private readonly layer: Layer,
    private readonly settings: readonly Setting<unknown>[],
    /** The top-level keys whose contents are not declared one by one. */
    private readonly openKeys: readonly string[],
  ) {}

  table(table: Table, keys: readonly string[]): ProjectProblem[] {
    // Editors send null for a setting that is not set.
    return Object.entries(table).flatMap(([key, value]) => (value == null ? [] : this.entry([...keys, key], value)));
  }

  private entry(keys: readonly string[], value: unknown): ProjectProblem[] {
    if (keys.length === 2 && keys[0] === "rules") return this.value(keys, value, RULE_LEVEL);
    const name = keys.join(".");
    const setting = this.settings.find((candidate) => candidate.name === name || candidate.alias === name);
    if (keys.some((key) => key.includes("."))) return [this.unknown(keys)];
    if (setting !== undefined) return [...this.value(keys, value, setting.kind), ...this.repeated(keys, setting)];
    if (!this.keysIn([]).includes(name)) return [this.unknown(keys)];
    if (name !== "overrides")
      return isTable(value) ? this.table(value, keys) : [this.mismatch(keys, value, "a table", null)];
    if (isList(value) && value.every(isTable)) return [];
    return [
      this.mismatch(keys, value, "a list of tables", "Start each entry with double brackets, as in `[[overrides]]`"),
    ];
  }

  private value(keys: readonly string[], value: unknown, kind: Kind<unknown>): ProjectProblem[] {
    return kind.accepts(value) ? [] : [this.mismatch(keys, value, kind.expected, kind.advise(value))];
  }

  private repeated(keys: readonly string[], { name, alias }: Setting<unknown>): ProjectProblem[] {
    if (keys.join(".") !== alias || valueAt(this.layer.table, name.split(".")) === undefined) return [];
    const message = `\`${alias}\` is an earlier name of \`${name}\`, which is also set`;
    return [problemAt({ layer: this.layer, keys }, { message, help: "Remove one of them", part: "key" })];
  }

  private mismatch(keys: readonly string[], value: unknown, expected: string, help: string | null): ProjectProblem {
    const message = `\`${keys.join(".")}\` must be ${expected}, not ${describeValue(value)}`;
    return problemAt({ layer: this.layer, keys }, { message, help });
  }

  private unknown(keys: readonly string[]): ProjectProblem {
    const key = keys[keys.length - 1];
    const siblings = this.keysIn(keys.slice(0, -1));
    const elsewhere = this.settings.find(({ name }) => name === key || name.endsWith(`.${key}`));
    const help =
      (elsewhere === undefined ? didYouMean(key, siblings) : `Did you mean \`${elsewhere.name}\`?`) ??
      (key === "tool" ? "Only `pyproject.toml` puts settings under `tool`" : `Expected ${quotedList(siblings)}`);
    return problemAt(
      { layer: this.layer, keys },
      { message: `Unknown setting \`${keys.join(".")}\``, help, part: "key" },
    );
  }

  private keysIn(section: readonly string[]): string[] {
    const prefix = section.map((key) => `${key}.`).join("");
    const names = [...this.settings.map(({ name }) => name), ...this.openKeys].filter((name) =>
      name.startsWith(prefix),
    );
    return [...new Set(names.map((name) => name.slice(prefix.length).split(".")[0]))];
  }
}
