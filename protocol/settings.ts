// The editor's settings, declared once: for the server, for the clients and for the documentation.

export const SECTION = "tyto";

type Table = Readonly<Record<string, unknown>>;

/** By dotted name. Plain data, so that it can cross threads. */
export type SettingValues = Table;

export interface Setting<T> {
  readonly name: string;
  readonly description: string;
  readonly default: T;
  /** `window` settings hold for the whole server; `resource` ones may differ by workspace folder. */
  readonly scope: "window" | "resource";
  readonly schema: Table;
  /** What a valid value is, as a noun phrase. */
  readonly expected: string;
  accepts(value: unknown): value is T;
}

type Kind<T> = Pick<Setting<T>, "schema" | "expected" | "accepts">;

function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const FLAG: Kind<boolean> = {
  schema: { type: "boolean" },
  expected: "true or false",
  accepts: (value) => typeof value === "boolean",
};
const TEXT: Kind<string> = {
  schema: { type: "string" },
  expected: "a string",
  accepts: (value) => typeof value === "string",
};
const TABLE: Kind<Table> = { schema: { type: "object" }, expected: "an object", accepts: isTable };

function choice<const T extends string>(...choices: T[]): Kind<T> {
  return {
    schema: { type: "string", enum: choices },
    expected: `one of ${choices.map((each) => `"${each}"`).join(", ")}`,
    accepts: (value): value is T => choices.some((each) => each === value),
  };
}

function perFolder<T>(name: string, kind: Kind<T>, initial: NoInfer<T>, description: string): Setting<T> {
  return { ...kind, name, scope: "resource", default: initial, description };
}

function perWindow<T>(name: string, kind: Kind<T>, initial: NoInfer<T>, description: string): Setting<T> {
  return { ...kind, name, scope: "window", default: initial, description };
}

export const SETTINGS = {
  diagnosticMode: perWindow(
    "diagnosticMode",
    choice("openFilesOnly", "workspace", "off"),
    "openFilesOnly",
    "Which files get diagnostics: the open ones, every file of the workspace, or none.",
  ),
  showSyntaxErrors: perWindow(
    "showSyntaxErrors",
    FLAG,
    true,
    "Report syntax errors. Turn this off if another server already does.",
  ),
  disableLanguageServices: perFolder(
    "disableLanguageServices",
    FLAG,
    false,
    "Give diagnostics only, and leave hover, completion and navigation to another server.",
  ),
  configuration: perFolder(
    "configuration",
    TABLE,
    {},
    "Settings in the shape of `tyto.toml`. They override the project's own.",
  ),
  configurationFile: perFolder(
    "configurationFile",
    TEXT,
    "",
    "A `tyto.toml` to read instead of the project's configuration. `~` and `$NAME` are expanded.",
  ),
  interpreter: perFolder(
    "interpreter",
    TEXT,
    "",
    "The interpreter or environment to resolve imports with, unless the configuration names one.",
  ),
  variableTypeHints: perFolder("inlayHints.variableTypes", FLAG, true, "Show the inferred types of variables."),
  argumentNameHints: perFolder(
    "inlayHints.callArgumentNames",
    FLAG,
    true,
    "Show the parameter that each positional argument goes to.",
  ),
  returnTypeHints: perFolder(
    "inlayHints.returnTypes",
    FLAG,
    true,
    "Show the inferred return types of functions without an annotation.",
  ),
  autoImport: perFolder(
    "completions.autoImport",
    FLAG,
    true,
    "Offer names that are not imported yet, and add the import when one is accepted.",
  ),
  completeFunctionParentheses: perFolder(
    "completions.completeFunctionParentheses",
    FLAG,
    false,
    "Add parentheses after a completed function or method.",
  ),
  referenceLenses: perFolder("codeLens.references", FLAG, false, "Count the references above each function and class."),
  implementationLenses: perFolder(
    "codeLens.implementations",
    FLAG,
    false,
    "Count the subclasses above a class, and the overrides above a method.",
  ),
  runLenses: perFolder("codeLens.run", FLAG, false, "Offer to run each test, and a script, from above it."),
  importLinks: perFolder("importLinks", FLAG, true, "Make the modules that a file imports links to their source."),
  logLevel: perWindow("logLevel", choice("error", "warn", "info", "debug", "trace"), "info", "How much is logged."),
  logFile: perWindow("logFile", TEXT, "", "A file to append the log to, instead of standard error."),
};

/** Clients keep these in the same section, and the server has no use for them. */
const CLIENT_SETTINGS = new Set(["path", "trace", "importStrategy", "pythonExtension"]);

export function allSettings(): readonly Setting<unknown>[] {
  return Object.values(SETTINGS);
}

export function settingOf<T>(values: SettingValues, setting: Setting<T>): T {
  const value = values[setting.name];
  return setting.accepts(value) ? value : setting.default;
}

export interface ReadSettings {
  readonly values: SettingValues;
  /** Sentences about what was ignored. */
  readonly problems: readonly string[];
}

/** Takes nested objects and dotted names alike. Null stands for a setting that is not given. */
export function readSettings(given: unknown): ReadSettings {
  const values: Record<string, unknown> = {};
  const problems: string[] = [];
  const read = (name: string, value: unknown): void => {
    if (value === null || value === undefined || CLIENT_SETTINGS.has(name.split(".")[0])) return;
    const setting = allSettings().find((each) => each.name === name);
    const prefix = name === "" ? "" : `${name}.`;
    // Lua cannot tell an empty table from an empty list.
    if (Array.isArray(value) && value.length === 0) return;
    if (setting?.accepts(value)) values[name] = value;
    else if (setting !== undefined) problems.push(`\`${name}\` must be ${setting.expected}`);
    else if (!allSettings().some((each) => each.name.startsWith(prefix))) problems.push(`\`${name}\` is not a setting`);
    else if (isTable(value)) for (const [key, inner] of Object.entries(value)) read(prefix + key, inner);
    else problems.push(`${name === "" ? "the settings" : `\`${name}\``} must be an object`);
  };
  read("", given);
  return { values, problems };
}

/** The properties are in the form that `contributes.configuration` of a VS Code extension takes. */
export function settingsSchema(): Table {
  const properties = allSettings().map(({ name, schema, description, scope, default: initial }) => [
    `${SECTION}.${name}`,
    { ...schema, default: initial, scope, markdownDescription: description },
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Tyto's editor settings",
    type: "object",
    properties: Object.fromEntries(properties),
  };
}
