// Translates mypy's configuration: an INI file, or `[tool.mypy]`.

import { delimiter, dirname, join, resolve } from "node:path";
import { compileModulePattern } from "../config/globs.js";
import { isList } from "../config/kinds.js";
import { type ConfigFile, expandPath, type Layer, locate, valueAt } from "../config/layer.js";
import { compilePathRegex } from "../config/python-regex.js";
import type { Layers } from "../config/sources.js";
import type { Extent } from "../config/toml-spans.js";
import { isDirectory, isFile } from "../files/disk.js";
import type { Variables } from "../files/user-directories.js";
import type { ConfigLocation } from "../settings.js";
import { parseIni } from "./ini.js";
import { rulesDisabledBy } from "./mypy-codes.js";
import { applyModuleOptions, flagOf, itemsOf, withPlainName } from "./mypy-options.js";
import { FileOptions, type Option, optionsAt, Translation } from "./translation.js";

interface ModuleSection {
  /** As in `app.*`. */
  readonly pattern: string;
  readonly location: ConfigLocation | null;
  readonly options: readonly Option[];
}

/** What these do for mypy, Tyto does itself. */
const BUILT_IN_PLUGINS = /^(?:pydantic|mypy_django_plugin|sqlalchemy|numpy\.typing)\b/;

/** Patterns that end in their only `*` go first, the longer ones later; then other patterns; then plain names. */
function precedenceOf({ pattern }: ModuleSection): number {
  if (!pattern.includes("*")) return 1001;
  return pattern.indexOf("*") === pattern.length - 1 ? pattern.split(".").length : 1000;
}

class MypyReader {
  readonly to: Translation;
  private readonly env: Variables;

  constructor(
    root: string,
    private readonly file: ConfigFile,
    env: Variables,
  ) {
    this.to = new Translation("mypy", root);
    this.env = { ...env, MYPY_CONFIG_FILE_DIR: dirname(file.path) };
  }

  read(written: readonly Option[], sections: readonly ModuleSection[]): Layers {
    const { to } = this;
    const options = written.map(withPlainName);
    // Packages are sought in `mypy_path`, wherever that is written.
    const ordered = options.toSorted((a, b) => Number(b.name === "mypy_path") - Number(a.name === "mypy_path"));
    applyModuleOptions(
      ordered.filter((each) => !this.readProjectOption(each)),
      to,
      to,
    );
    const disabled = options.filter(({ name }) => name === "disable_error_code");
    for (const section of sections.toSorted((a, b) => precedenceOf(a) - precedenceOf(b)))
      this.readSection(section, disabled);
    return to.finish([this.file]);
  }

  private paths(option: Option, separator?: RegExp): string[] {
    return itemsOf(option, this.to, separator).map((each) => expandPath(each, this.env));
  }

  /** Whether the option is one of those that hold for the whole project. */
  private readProjectOption(option: Option): boolean {
    const { to } = this;
    const { name, value } = option;
    if (name === "files") to.append(to.src, "include", to.patterns(option, this.paths(option)));
    else if (name === "packages" || name === "modules") this.includeModules(option);
    else if (name === "exclude") this.exclude(option);
    else if (name === "exclude_gitignore") to.src["respect-ignore-files"] = flagOf(option, to) ?? true;
    else if (name === "mypy_path") {
      const separator = delimiter === ":" ? /[,:]/ : /[,;]/;
      to.append(to.environment, "extra-paths", to.folders(option, this.paths(option, separator)));
    } else if (name === "python_version") to.setVersion(option);
    else if (name === "platform") {
      if (typeof value === "string") to.environment["python-platform"] = value;
      else to.mismatch(option, "a string");
    } else if (name === "python_executable") this.setPath(option, "python", ".");
    else if (name === "custom_typeshed_dir") this.setPath(option, "typeshed", "stdlib/VERSIONS");
    else if (name === "plugins") {
      for (const plugin of itemsOf(option, to))
        if (BUILT_IN_PLUGINS.test(plugin)) to.leaveOut(plugin, "Tyto understands this library without a plugin");
        else to.cannotHonour(option, "plugins are never loaded", plugin);
    } else return this.readImportOption(option, "**");
    return true;
  }

  private setPath(option: Option, key: string, proof: string): void {
    const path = this.to.pathOf(option, expandPath(String(option.value), this.env));
    if (isFile(resolve(this.to.root, path, proof))) this.to.environment[key] = path;
    else this.to.cannotHonour(option, `\`${join(path, proof)}\` does not exist`);
  }

  private placeOfModule(name: string): string | undefined {
    const { environment, root } = this.to;
    const extra = environment["extra-paths"];
    return [...(isList(extra) ? extra.map(String) : []), ".", "src"]
      .flatMap((base) => ["", ".pyi", ".py"].map((suffix) => join(base, ...name.split(".")) + suffix))
      .find((path) => (/\.pyi?$/.test(path) ? isFile : isDirectory)(resolve(root, path)));
  }

  private includeModules(option: Option): void {
    const { to } = this;
    for (const name of itemsOf(option, to)) {
      const path = this.placeOfModule(name);
      if (path === undefined) to.warn(option.locate("value"), `The project has no module \`${name}\``);
      else to.append(to.src, "include", to.patterns({ ...option, base: to.root }, [path]));
    }
  }

  /** A string is one expression, whatever commas and line breaks it has. */
  private exclude(option: Option): void {
    const { to } = this;
    for (const text of itemsOf(option, to, /(?!)/)) {
      const compiled = compilePathRegex(text, to.root);
      if (typeof compiled !== "string") to.append(to.src, "exclude-regex", [text]);
      else to.warn(option.locate("value"), `This pattern cannot be used: ${compiled}`);
    }
  }

  /** These two are about the module that is imported, not the one that imports it. */
  private readImportOption(option: Option, pattern: string): boolean {
    const { to } = this;
    if (option.name === "ignore_missing_imports") {
      const isSet = flagOf(option, to);
      if (isSet || (isSet === false && pattern !== "**"))
        to.append(to.analysis, "allowed-unresolved-imports", [isSet ? pattern : `!${pattern}`]);
      return true;
    }
    if (option.name !== "follow_imports") return false;
    if (!/^(?:normal|silent|skip|error)$/.test(String(option.value)))
      to.mismatch(option, "`normal`, `silent`, `skip` or `error`");
    else if (option.value !== "skip" && option.value !== "error") return true;
    else if (pattern.startsWith("*") || this.placeOfModule(pattern.split(".")[0]) !== undefined)
      to.cannotHonour(option, "the project's own modules are always read for their types");
    else to.append(to.analysis, "replace-imports-with-any", [pattern]);
    return true;
  }

  private readSection(section: ModuleSection, disabledEverywhere: readonly Option[]): void {
    const { to } = this;
    const { pattern, options } = section;
    const parts = pattern.split(/[./\\]/);
    const modules = parts.map((part) => (part === "*" ? "**" : part)).join(".");
    if (
      parts.some((part) => part !== "*" && /[*?[\]!]/.test(part)) ||
      typeof compileModulePattern(modules) === "string"
    ) {
      to.warn(
        section.location,
        `\`${pattern}\` is not a pattern for modules`,
        "Write dotted names, with `*` for whole parts",
      );
      return;
    }
    const own = options.map(withPlainName).filter((each) => !this.readImportOption(each, modules));
    const target = new FileOptions();
    applyModuleOptions(own, target, to);
    // A flag does not bring back a code that is disabled for the whole project.
    const codesIn = (all: readonly Option[]) => all.flatMap(({ value }) => String(value).split(/[,\s]+/));
    const enabled = codesIn(own.filter(({ name }) => name === "enable_error_code"));
    for (const code of codesIn(disabledEverywhere))
      if (!enabled.includes(code)) for (const rule of rulesDisabledBy(code)) delete target.rules[rule];
    to.override({ modules: [modules] }, target);
  }
}

export function importMypyIni(root: string, file: ConfigFile, env: Variables): Layers {
  const reader = new MypyReader(root, file, env);
  const at = ({ start, end }: Extent): ConfigLocation => ({ path: file.path, text: file.text, start, end });
  const { sections, faults } = parseIni(file.text);
  // `setup.cfg` has other tools' sections too, and the faults in those are theirs.
  for (const fault of faults)
    if (sections.findLast(({ header }) => header.start < fault.start)?.name.startsWith("mypy") !== false)
      reader.to.warn(at(fault), fault.message);
  const global: Option[] = [];
  const perModule: ModuleSection[] = [];
  for (const { name, header, options: written } of sections) {
    const options = written.map(
      (each): Option => ({ name: each.name, value: each.text, base: root, locate: (part) => at(each[part]) }),
    );
    if (name === "mypy") global.push(...options);
    else if (name.startsWith("mypy-"))
      for (const pattern of name.slice(5).split(","))
        perModule.push({ pattern: pattern.trim(), location: at(header), options });
  }
  return reader.read(global, perModule);
}

export function importMypyToml(manifest: Layer, file: ConfigFile, env: Variables): Layers {
  const reader = new MypyReader(manifest.base, file, env);
  const keys = ["tool", "mypy"];
  const options = optionsAt(manifest, keys, valueAt(manifest.table, keys));
  const overrides = options.find(({ name }) => name === "overrides");
  if (overrides !== undefined && !isList(overrides.value)) reader.to.mismatch(overrides, "a list of tables");
  const sections = (isList(overrides?.value) ? overrides.value : []).flatMap((table, index) => {
    const place = [...keys, "overrides", index];
    const all = optionsAt(manifest, place, table);
    const module = all.find(({ name }) => name === "module");
    if (module === undefined) reader.to.warn(locate(manifest, place, "value"), "This override names no `module`");
    return (module === undefined ? [] : itemsOf(module, reader.to)).map((pattern) => ({
      pattern,
      get location() {
        return module?.locate("value") ?? null;
      },
      options: all.filter((each) => each !== module),
    }));
  });
  return reader.read(
    options.filter((each) => each !== overrides),
    sections,
  );
}
