// The options of `tyto check`.
//
// This folder declares the commands and their options.

import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { isDirectory } from "../../project/files/disk.js";
import { OUTPUT_FORMATS, type OutputFormat, type RuleLevel } from "../../project/settings.js";
import { runCheck } from "../check.js";
import { UsageError } from "../exit.js";
import { runLive } from "../live/run.js";
import type { CheckOptions } from "../options.js";
import type { Shard } from "../shard.js";
import { checkStandardInput } from "../standard-input.js";
import { type ColorChoice, Log, Verbosity, wantsColor } from "../terminal.js";
import { type CacheFlags, cacheFolderOption, storeFor } from "./cache.js";
import { addProjectOptions, collect, fromEnvironment, type ProjectFlags, projectRequest } from "./project-options.js";

interface CheckFlags extends ProjectFlags, CacheFlags {
  readonly cache: boolean;
  readonly shard?: Shard;
  readonly watch?: true;
  readonly fix?: true;
  readonly addIgnore?: true;
  readonly diff?: true;
  readonly statistics?: true;
  readonly stdinFilename?: string;
  readonly baseline?: string;
  readonly updateBaseline?: true;
  readonly exclude?: string[];
  readonly respectIgnoreFiles?: boolean;
  readonly forceExclude?: boolean;
  readonly excludeScripts?: boolean;
  readonly outputFormat?: OutputFormat;
  readonly color: ColorChoice;
  readonly progress: boolean;
  readonly errorOnWarning?: true;
  readonly exitZero?: true;
  readonly exitZeroOnWarning?: true;
}

/** What depends on the order in which different options are given. */
interface OrderedFlags {
  readonly rules: { readonly name: string; readonly level: RuleLevel }[];
  verbosity: Verbosity;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError("Write I/N with I from 1 to N, as in 2/4.");
  return { index, count };
}

function addOptions(command: Command): void {
  const format = new Option("--output-format <format>", "how to print diagnostics").choices(OUTPUT_FORMATS);
  command
    .option("-W, --watch", "keep running, and check again whenever a file changes")
    .addOption(new Option("--fix", "apply the safe fixes").conflicts("addIgnore"))
    .option("--add-ignore", "write a comment that ignores each diagnostic")
    .addOption(
      new Option(
        "--diff",
        "print what `--fix`, `--add-ignore` or `--update-baseline` would change, and change nothing",
      ).conflicts("watch"),
    )
    .option("--baseline <path>", "report only the diagnostics that this file does not list")
    .addOption(
      new Option("--update-baseline", "write the present diagnostics to the baseline").conflicts([
        "fix",
        "addIgnore",
        "watch",
      ]),
    );
  addProjectOptions(command)
    .optionsGroup("Rules (repeatable, later ones win; `all` names every rule):")
    .option("--error <rule>", "report the rule as an error")
    .option("--warn <rule>", "report the rule as a warning")
    .option("--ignore <rule>", "turn the rule off")
    .optionsGroup("Files:")
    .option("--exclude <glob>", "leave out the files and folders that match (repeatable)", collect)
    .option("--respect-ignore-files", "leave out what `.gitignore` and `.ignore` files name (default)")
    .option("--no-respect-ignore-files", "do not read ignore files")
    .option("--force-exclude", "apply exclusions to the paths on the command line too")
    .option("--no-force-exclude", "always check the paths on the command line (default)")
    .option("--exclude-scripts", "leave out scripts with inline metadata (PEP 723)")
    .option("--include-scripts", "check such scripts (default)")
    .addOption(
      new Option("--shard <I/N>", "check only the I-th of N parts of the files")
        .argParser(parseShard)
        .conflicts("updateBaseline"),
    )
    .addOption(
      new Option("--stdin-filename <path>", "check the text on standard input as if it were this file").conflicts([
        "watch",
        "fix",
        "addIgnore",
        "diff",
        "updateBaseline",
        "shard",
      ]),
    )
    .optionsGroup("Cache:")
    .addOption(cacheFolderOption())
    .option("--no-cache", "neither read nor write cached results [env: TYTO_NO_CACHE]")
    .optionsGroup("Output:")
    .addOption(fromEnvironment(format, "OUTPUT_FORMAT"))
    .addOption(
      new Option("--statistics", "print counts by rule and by folder, in place of the diagnostics").conflicts("diff"),
    )
    .addOption(new Option("--color <when>", "when to use colour").choices(["auto", "always", "never"]).default("auto"))
    .option("--no-progress", "show no progress bar")
    .option("-v, --verbose", "log the settings and timings; twice, also each file")
    .option("-q, --quiet", "print only the count; twice, nothing")
    .optionsGroup("Exit code:")
    .addOption(
      new Option("--error-on-warning", "fail on warnings too (default)").conflicts(["exitZero", "exitZeroOnWarning"]),
    )
    .option("--exit-zero-on-warning", "fail only on errors")
    .option("--exit-zero", "do not fail on any diagnostic");
}

function followOrderedFlags(command: Command): OrderedFlags {
  const ordered: OrderedFlags = { rules: [], verbosity: Verbosity.Normal };
  for (const level of ["error", "warn", "ignore"] as const)
    command.on(`option:${level}`, (name: string) => ordered.rules.push({ name, level }));
  command.on("option:verbose", () => {
    ordered.verbosity = ordered.verbosity > Verbosity.Normal ? Verbosity.Debug : Verbosity.Verbose;
  });
  command.on("option:quiet", () => {
    ordered.verbosity = ordered.verbosity < Verbosity.Normal ? Verbosity.Silent : Verbosity.Quiet;
  });
  command.on("option:include-scripts", () => command.setOptionValue("excludeScripts", false));
  return ordered;
}

function stdinPathOf(paths: readonly string[], { stdinFilename }: CheckFlags): string | null {
  if (stdinFilename === undefined) {
    if (paths.includes("-")) throw new UsageError("To check standard input, name its file with `--stdin-filename`");
    return null;
  }
  if (paths.some((path) => path !== "-")) throw new UsageError("With `--stdin-filename`, the only path can be `-`");
  const path = resolve(stdinFilename);
  if (isDirectory(path))
    throw new UsageError(`\`--stdin-filename\` needs a file, and \`${stdinFilename}\` is a folder`);
  return path;
}

function optionsOf(paths: string[], flags: CheckFlags, { rules, verbosity }: OrderedFlags): CheckOptions {
  return {
    request: {
      ...projectRequest(flags),
      rules,
      exclude: flags.exclude,
      respectIgnoreFiles: flags.respectIgnoreFiles,
      forceExclude: flags.forceExclude,
      excludeScripts: flags.excludeScripts,
      outputFormat: flags.outputFormat,
      errorOnWarning: flags.exitZeroOnWarning ? false : flags.errorOnWarning,
      baseline: flags.baseline,
    },
    paths,
    rewrite: flags.addIgnore ? "add-ignore" : flags.fix || (flags.diff && !flags.updateBaseline) ? "fix" : null,
    showsDiff: flags.diff === true,
    watches: flags.watch === true,
    updatesBaseline: flags.updateBaseline === true,
    shard: flags.shard ?? null,
    cache: flags.cache && !process.env.TYTO_NO_CACHE ? storeFor(flags) : null,
    showsStatistics: flags.statistics === true,
    stdinPath: stdinPathOf(paths, flags),
    exitZero: flags.exitZero === true,
    isColored: wantsColor(flags.color),
    log: new Log(verbosity, flags.progress),
  };
}

export function checkCommand(command: Command): void {
  command
    .description("check a project for type errors")
    .argument("[paths...]", "files or folders (default: the project)");
  addOptions(command);
  const ordered = followOrderedFlags(command);
  command.action(async (paths: string[], flags: CheckFlags) => {
    const options = optionsOf(paths, flags, ordered);
    if (options.stdinPath !== null) process.exitCode = await checkStandardInput(options.stdinPath, options);
    else process.exitCode = await (options.watches || options.rewrite !== null ? runLive(options) : runCheck(options));
  });
}
