// The options that choose the project, its settings and its environment.

import { type Command, Option } from "commander";
import { NEWEST_VERSION, OLDEST_VERSION } from "../../project/config/declaration.js";
import { PRESET_NAMES, type ProjectRequest } from "../../project/settings.js";

export interface ProjectFlags {
  readonly project?: string;
  readonly configFile?: string;
  readonly config?: string[];
  readonly preset?: string;
  readonly python?: string;
  readonly venv?: string;
  readonly pythonVersion?: string;
  readonly targetVersion?: string;
  readonly pythonPlatform?: string;
  readonly platform?: string;
  readonly typeshed?: string;
  readonly customTypeshedDir?: string;
  readonly extraSearchPath?: string[];
}

export function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

/** The option's default comes from `TYTO_<name>`, else from `TY_<name>`. An empty variable counts as unset. */
export function fromEnvironment(option: Option, name: string): Option {
  const variable = [`TYTO_${name}`, `TY_${name}`].find((each) => process.env[each]);
  option.description += ` [env: TYTO_${name}, TY_${name}]`;
  return variable === undefined ? option : option.env(variable);
}

export function addProjectOptions(command: Command): Command {
  const versions = Array.from(
    { length: NEWEST_VERSION - OLDEST_VERSION + 1 },
    (_, step) => `3.${OLDEST_VERSION + step}`,
  );
  return command
    .optionsGroup("Project and environment:")
    .option("--project <folder>", "look for the project from this folder upwards")
    .addOption(
      fromEnvironment(new Option("--config-file <path>", "read the project's settings from this file"), "CONFIG_FILE"),
    )
    .option("-c, --config <setting>", "override a setting, written as a line of TOML", collect)
    .addOption(new Option("--preset <name>", "the rule levels and settings to start from").choices(PRESET_NAMES))
    .option("--python <path>", "the interpreter or environment to resolve imports with")
    .addOption(new Option("--venv <path>").hideHelp())
    .addOption(new Option("--python-version <version>", "the Python version to assume").choices(versions))
    .addOption(new Option("--target-version <version>").choices(versions).hideHelp())
    .option("--python-platform <platform>", "the value of `sys.platform` to assume, or `all`")
    .addOption(new Option("--platform <platform>").hideHelp())
    .option("--typeshed <path>", "take the standard library's stubs from this copy of typeshed")
    .addOption(new Option("--custom-typeshed-dir <path>").hideHelp())
    .option("--extra-search-path <path>", "look for modules here first (repeatable)", collect);
}

export function projectRequest(flags: ProjectFlags): ProjectRequest {
  return {
    cwd: process.cwd(),
    env: { ...process.env },
    project: flags.project,
    configFile: flags.configFile,
    configOverrides: flags.config,
    preset: flags.preset,
    python: flags.python ?? flags.venv,
    pythonVersion: flags.pythonVersion ?? flags.targetVersion,
    pythonPlatform: flags.pythonPlatform ?? flags.platform,
    typeshed: flags.typeshed ?? flags.customTypeshedDir,
    extraSearchPaths: flags.extraSearchPath,
  };
}
