// The options of `coverage`, `annotate`, `stubs`, `unused`, `query` and `rename`.

import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import type { QueryKind } from "../../ide/query.js";
import { paletteFor } from "../output/palette.js";
import type { ColorChoice } from "../terminal.js";
import { Log, Verbosity, wantsColor } from "../terminal.js";
import type { AnnotateFlags } from "../tools/annotate.js";
import { runAnnotate } from "../tools/annotate.js";
import type { CoverageFlags } from "../tools/coverage.js";
import { runCoverage } from "../tools/coverage.js";
import type { ToolOptions } from "../tools/crew.js";
import type { RenameFlags } from "../tools/query.js";
import { runQuery, runRename } from "../tools/query.js";
import type { StubsFlags } from "../tools/stubs.js";
import { runStubs } from "../tools/stubs.js";
import type { UnusedFlags } from "../tools/unused.js";
import { runUnused } from "../tools/unused.js";
import type { ProjectFlags } from "./project-options.js";
import { addProjectOptions, collect, projectRequest } from "./project-options.js";

interface ToolFlags extends ProjectFlags {
  readonly exclude?: string[];
  readonly outputFormat?: "text" | "json";
  readonly color: ColorChoice;
  readonly progress: boolean;
}

const QUERY_KINDS: readonly QueryKind[] = ["type", "definition", "references", "callers", "symbols"];
const TARGET = "`FILE:LINE:COLUMN`, or a dotted name such as `shop.cart.Cart.add`";

function parsePercentage(text: string): number {
  if (!/^\d+(?:\.\d+)?$/.test(text) || Number(text) > 100)
    throw new InvalidArgumentError("Write a number from 0 to 100.");
  return Number(text);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Write a whole number from 1 up.");
  return Number(text);
}

function formatOption(): Option {
  return new Option("--output-format <format>", "how to print the result").choices(["text", "json"]).default("text");
}

function withCommonOptions(command: Command): Command {
  return addProjectOptions(command)
    .option("--exclude <glob>", "leave out the files and folders that match (repeatable)", collect)
    .optionsGroup("Output:")
    .addOption(new Option("--color <when>", "when to use colour").choices(["auto", "always", "never"]).default("auto"))
    .option("--no-progress", "show no progress bar");
}

function toolOptions(flags: ToolFlags): ToolOptions {
  return {
    request: { ...projectRequest(flags), exclude: flags.exclude },
    log: new Log(Verbosity.Normal, flags.progress),
    palette: paletteFor(wantsColor(flags.color)),
    isJson: flags.outputFormat === "json",
  };
}

export function toolCommands(program: Command): void {
  const onPaths = (name: string, description: string) =>
    program.command(name).description(description).argument("[paths...]", "files or folders (default: the project)");

  withCommonOptions(
    onPaths("coverage", "measure how much of the code has known types, and what would help most")
      .option("--public", "measure only the interface that the packages export")
      .option("--fail-under <percent>", "fail if less than this share is known", parsePercentage)
      .option("--top <count>", "how many missing annotations and stubs to rank", parseCount, 10)
      .option("--html <path>", "also write one page with the source coloured")
      .option("--force", "overwrite that page if it exists")
      .addOption(formatOption()),
  ).action(async (paths: string[], flags: ToolFlags & CoverageFlags) => {
    process.exitCode = await runCoverage(paths, flags, toolOptions(flags));
  });

  withCommonOptions(
    onPaths("annotate", "write the annotations that the evidence supports")
      .option("--diff", "print what would change, and change nothing")
      .option(
        "--rounds <count>",
        "how often to build on what has been written (default: 1 to 10, by size)",
        parseCount,
      ),
  ).action(async (paths: string[], flags: ToolFlags & AnnotateFlags) => {
    process.exitCode = await runAnnotate(paths, flags, toolOptions(flags));
  });

  withCommonOptions(
    program
      .command("stubs")
      .description("write `.pyi` files for a package, without importing it")
      .argument("<package>", "the dotted name of a package or module, of the project or installed")
      .option("-o, --output <folder>", "where to write them", "typings")
      .option("--force", "overwrite stubs that exist"),
  ).action(async (name: string, flags: ToolFlags & StubsFlags) => {
    process.exitCode = await runStubs(name, flags, toolOptions(flags));
  });

  withCommonOptions(
    onPaths("unused", "list the functions, classes and constants that nothing refers to")
      .option("--include-public", "list a library's public names too, unless it exports them explicitly")
      .addOption(formatOption()),
  ).action(async (paths: string[], flags: ToolFlags & UnusedFlags) => {
    process.exitCode = await runUnused(paths, flags, toolOptions(flags));
  });

  withCommonOptions(
    program
      .command("query")
      .description("ask about a position or a name")
      .addArgument(new Argument("<question>", "what to ask").choices(QUERY_KINDS))
      .argument("<target>", TARGET)
      .addOption(formatOption()),
  ).action(async (question: QueryKind, target: string, flags: ToolFlags) => {
    process.exitCode = await runQuery(question, target, toolOptions(flags));
  });

  withCommonOptions(
    program
      .command("rename")
      .description("rename a symbol throughout the project")
      .argument("<target>", TARGET)
      .argument("<new-name>", "what to call it")
      .option("--diff", "print what would change, and change nothing")
      .option("--include-unsure", "also rename the uses that cannot be proved, such as those in strings")
      .option("--force", "go ahead where an editor would ask first"),
  ).action(async (target: string, newName: string, flags: ToolFlags & RenameFlags) => {
    process.exitCode = await runRename(target, newName, flags, toolOptions(flags));
  });
}
