// The command line: its commands and their options.

import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import type { OutputFormat, ProjectRequest } from "../project/settings.js";
import { runCheck } from "./check.js";

const USAGE_ERROR = 2;

interface CheckFlags {
  readonly project?: string;
  readonly configFile?: string;
  readonly config?: string[];
  readonly python?: string;
  readonly pythonVersion?: string;
  readonly pythonPlatform?: string;
  readonly outputFormat?: OutputFormat;
  readonly color: "auto" | "always" | "never";
}

function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const { config, color, ...rest } = flags;
  const request: ProjectRequest = { ...rest, cwd: process.cwd(), env: { ...process.env }, configOverrides: config };
  const isColored = color === "always" || (color === "auto" && process.stdout.isTTY && !process.env.NO_COLOR);
  process.exitCode = await runCheck(request, paths, isColored);
}

const program = new Command("tyto")
  .description("A Python type checker and language server")
  .version(`tyto ${version}`, "-V, --version")
  .exitOverride();

program
  .command("check")
  .description("Check a project for type errors")
  .argument("[paths...]", "files or folders to check (default: the project)")
  .option("--project <folder>", "run within this project")
  .addOption(new Option("--config-file <path>", "read settings from this file alone").env("TY_CONFIG_FILE"))
  .option("-c, --config <setting>", "override a setting, written as a line of TOML", collect)
  .option("--python <path>", "the Python interpreter or environment to resolve imports with")
  .option("--python-version <version>", "the Python version to assume")
  .option("--python-platform <platform>", "the value of `sys.platform` to assume, or `all`")
  .addOption(
    new Option("--output-format <format>", "how to print diagnostics")
      .choices(["full", "concise"])
      .env("TY_OUTPUT_FORMAT"),
  )
  .addOption(new Option("--color <when>", "when to use colour").choices(["auto", "always", "never"]).default("auto"))
  .option("--no-progress", "show no progress bar")
  .action(check);

program.command("server").description("Run the language server over standard input and output");

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(`tyto failed: ${error instanceof Error ? error.stack : error}`);
  process.exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : USAGE_ERROR);
});
