// Translates Pyright's configuration: `pyrightconfig.json`, `[tool.pyright]` or `[tool.basedpyright]`.

import { dirname, join, resolve } from "node:path";
import {
  findNodeAtLocation,
  getNodeValue,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser/lib/esm/main.js";
import { isList, isTable, TEXT_LIST } from "../config/kinds.js";
import { type ConfigFile, type Layer, locate, valueAt } from "../config/layer.js";
import { isPackage } from "../config/search-paths.js";
import { documentLayer, type Layers } from "../config/sources.js";
import { quotedList } from "../config/suggest.js";
import { parseToml } from "../config/toml.js";
import type { KeyPath } from "../config/toml-spans.js";
import { isDirectory, isFile, readSettingsFile } from "../files/disk.js";
import type { ConfigLocation } from "../settings.js";
import { applyFileOptions } from "./pyright-options.js";
import { levelsInMode } from "./pyright-rules.js";
import { FileOptions, type Option, Translation } from "./translation.js";

export const PYRIGHT_TABLES = ["basedpyright", "pyright"];

const PLATFORMS: ReadonlyMap<string, string> = new Map([
  ["Linux", "linux"],
  ["Darwin", "darwin"],
  ["Windows", "win32"],
  ["iOS", "ios"],
  ["Android", "android"],
  ["All", "all"],
]);

/** An option that can also give those of the tables in its list. */
interface NestedOption extends Option {
  entry(index: number): NestedOption[];
}

type Locator = (keys: KeyPath, part: "key" | "value") => ConfigLocation | null;

function optionsOf(table: unknown, keys: KeyPath, base: string, find: Locator): NestedOption[] {
  return Object.entries(isTable(table) ? table : {}).map(([name, value]) => ({
    name,
    value,
    base,
    locate: (part) => find([...keys, name], part),
    entry: (index) => optionsOf(isList(value) ? value[index] : null, [...keys, name, index], base, find),
  }));
}

function tomlOptions(document: Layer): NestedOption[] {
  const keys = PYRIGHT_TABLES.map((name) => ["tool", name]).find((each) => valueAt(document.table, each)) ?? [];
  return optionsOf(valueAt(document.table, keys), keys, document.base, (at, part) => locate(document, at, part));
}

function jsonOptions({ path, text }: ConfigFile, to: Translation): NestedOption[] {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const at = ({ offset = 0, length = 0 }): ConfigLocation => ({ path, text, start: offset, end: offset + length });
  if (errors.length > 0) {
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
    to.warn(at(errors[0]), `Invalid JSON: ${cause.toLowerCase()}`, "The settings that can be read still apply");
  } else if (tree !== undefined && tree.type !== "object") to.warn(at(tree), "The settings must be an object");
  if (tree === undefined) return [];
  return optionsOf(getNodeValue(tree), [], dirname(path), (keys, part) => {
    const node = findNodeAtLocation(tree, [...keys]);
    return at((part === "key" ? node?.parent?.children?.[0] : node) ?? tree);
  });
}

class PyrightReader {
  readonly to: Translation;
  readonly files: ConfigFile[] = [];

  constructor(root: string) {
    this.to = new Translation("pyright", root);
  }

  /** With the options of the file that it extends, where it does not set them itself. */
  load(file: ConfigFile, manifest: Layer | null): NestedOption[] {
    const { to } = this;
    this.files.push(file);
    const document = manifest === null && file.path.endsWith(".toml") ? parseToml(file) : null;
    if (document?.problem) to.warn(document.problem.location, document.problem.message);
    const toml = document === null ? manifest : documentLayer(document, "project", dirname(file.path));
    const own = toml === null ? jsonOptions(file, to) : tomlOptions(toml);
    const parent = own.find(({ name }) => name === "extends");
    if (parent === undefined) return own;
    const path = resolve(parent.base, String(parent.value));
    const read = this.files.some((each) => each.path === path)
      ? { problem: "it extends this file" }
      : readSettingsFile(path);
    if ("problem" in read) to.warn(parent.locate("value"), `\`${path}\` cannot be extended: ${read.problem}`);
    const inherited = "text" in read ? this.load({ path, text: read.text, toml: read.text }, null) : [];
    return [...inherited, ...own].filter(
      (each) => each !== parent && !own.some((other) => other !== each && other.name === each.name),
    );
  }

  read(options: readonly NestedOption[]): Layers {
    const { to } = this;
    const named = (name: string) => options.find((each) => each.name === name);
    const stubs = named("stubPath");
    if (stubs === undefined && isDirectory(join(to.root, "typings")))
      to.append(to.environment, "extra-paths", ["typings"]);
    this.setEnvironment(named("venvPath"), named("venv"));
    applyFileOptions(
      options.filter((each) => !this.readProjectOption(each)),
      to,
      to,
    );
    const environments = named("executionEnvironments");
    if (environments !== undefined) this.readEnvironments(environments);
    this.overridePaths(named("strict"), (target) => {
      const strict = Object.entries(levelsInMode("strict")).filter(([, level]) => level !== "ignore");
      Object.assign(target.rules, Object.fromEntries(strict));
    });
    this.overridePaths(named("ignore"), (target) => {
      target.analysis["ignore-errors"] = true;
    });
    return to.finish(this.files);
  }

  private texts(option: Option): readonly string[] {
    return TEXT_LIST.accepts(option.value) ? option.value : (this.to.mismatch(option, TEXT_LIST.expected) ?? []);
  }

  /** Whether the option is one of those that hold for the whole project. */
  private readProjectOption(option: Option): boolean {
    const { to } = this;
    const { name, value } = option;
    if (name === "include" || name === "exclude") to.append(to.src, name, to.patterns(option, this.texts(option)));
    else if (name === "extraPaths") to.append(to.environment, "extra-paths", to.folders(option, this.texts(option)));
    else if (name === "stubPath")
      to.append(to.environment, "extra-paths", to.folders(option, value ? [String(value)] : []));
    else if (name === "allowedUntypedLibraries" || name === "baselineFile")
      to.leaveOut(name, "Tyto has no counterpart");
    else if (name === "pythonVersion") to.setVersion(option);
    else if (name === "pythonPlatform") {
      const platform = PLATFORMS.get(String(value));
      if (platform === undefined) to.mismatch(option, quotedList([...PLATFORMS.keys()]));
      else to.environment["python-platform"] = platform;
    } else if (name === "typeshedPath") {
      const path = to.pathOf(option, String(value));
      if (isFile(resolve(to.root, path, "stdlib/VERSIONS"))) to.environment.typeshed = path;
      else to.cannotHonour(option, "it is not a checkout of typeshed");
    } else if (name === "failOnWarnings") to.terminal["error-on-warning"] = value === true;
    else if (name === "defineConstant") to.cannotHonour(option, "both branches of a test of these names are checked");
    else return ["venvPath", "venv", "executionEnvironments", "strict", "ignore"].includes(name);
    return true;
  }

  private setEnvironment(folder: Option | undefined, name: Option | undefined): void {
    if (folder === undefined || name === undefined) return;
    const [path] = this.to.folders(folder, [join(String(folder.value), String(name.value))]);
    const hasPackages = ["lib", "Lib"].some((each) => path && isDirectory(resolve(this.to.root, path, each)));
    if (hasPackages) this.to.environment.python = path;
    else this.to.leaveOut("venv", "there is no environment at that path, so one is found as usual");
  }

  private overridePaths(option: Option | undefined, fill: (target: FileOptions) => void): void {
    const include = option === undefined ? [] : this.to.patterns(option, this.texts(option));
    const target = new FileOptions();
    fill(target);
    if (include.length > 0) this.to.override({ include }, target);
  }

  /** The first environment whose root holds a file is the file's. */
  private readEnvironments(list: NestedOption): void {
    const { to } = this;
    if (!isList(list.value) || !list.value.every(isTable)) {
      to.mismatch(list, "a list of objects");
      return;
    }
    const earlier: string[] = [];
    for (const options of list.value.map((_, index) => list.entry(index))) {
      const root = options.find(({ name }) => name === "root");
      if (root === undefined) to.warn(list.locate("key"), "An execution environment names no `root`");
      const include = root === undefined ? [] : to.folders(root, [String(root.value)]);
      to.append(
        to.environment,
        "extra-paths",
        include.filter((each) => each !== "." && !isPackage(resolve(to.root, each))),
      );
      const target = new FileOptions();
      const isShared = (option: Option) => {
        const isTarget = option.name === "pythonVersion" || option.name === "pythonPlatform";
        if (!isTarget || include[0] === ".") return option === root || this.readProjectOption(option);
        to.cannotHonour(
          option,
          "one project is checked for one version and platform",
          `executionEnvironments.${option.name}`,
        );
        return true;
      };
      applyFileOptions(
        options.filter((each) => !isShared(each)),
        target,
        to,
      );
      if (include.length > 0)
        to.override(earlier.length > 0 ? { include, exclude: [...earlier] } : { include }, target);
      earlier.push(...include);
    }
  }
}

/** `manifest` is the file, where that is the project's `pyproject.toml`. */
export function importPyright(root: string, file: ConfigFile, manifest: Layer | null): Layers {
  const reader = new PyrightReader(root);
  return reader.read(reader.load(file, manifest));
}
