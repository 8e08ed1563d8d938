// The command line: its commands, and what happens when one of them fails.
//
// This folder is the command line. The main thread reads arguments and prints; checking happens in worker threads.

import type { Worker } from "node:worker_threads";
import { Argument, Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { offerThread } from "../batch/pool.js";
import { cleanCommand } from "./commands/cache.js";
import { checkCommand } from "./commands/check.js";
import { completionScript, SHELLS, type Shell } from "./commands/completion.js";
import { explainCommand } from "./commands/explain.js";
import { initCommand } from "./commands/init.js";
import { toolCommands } from "./commands/tools.js";
import { ExitCode, UsageError } from "./exit.js";
import { printable } from "./output/printable.js";
import { print } from "./terminal.js";

const program = new Command("tyto")
  .description("A Python type checker and language server")
  .version(`tyto ${version}`, "-V, --version", "print the version")
  .helpOption("-h, --help", "print this help")
  .helpCommand("help [command]", "print the help of a command")
  .showHelpAfterError("Add `--help` to see the options.")
  .exitOverride();

checkCommand(program.command("check"));
toolCommands(program);

// The launcher starts the server without loading this file.
program.command("server").description("run the language server over standard input and output");

program
  .command("version")
  .description("print the version")
  .addOption(new Option("--output-format <format>", "how to print it").choices(["text", "json"]).default("text"))
  .action(({ outputFormat }: { outputFormat: string }) =>
    print(
      outputFormat === "json" ? `${JSON.stringify({ version, commit_info: null }, null, 2)}\n` : `tyto ${version}\n`,
    ),
  );

initCommand(program.command("init"));
explainCommand(program.command("explain"));
cleanCommand(program.command("clean"));

program
  .command("generate-shell-completion")
  .description("print a script that makes a shell complete commands and options")
  .addArgument(new Argument("<shell>").choices(SHELLS))
  .action((shell: Shell) => print(completionScript(program, shell)));

function exitCodeAfter(error: unknown): ExitCode {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.Success : ExitCode.BadInput;
  if (error instanceof UsageError) {
    console.error(`error: ${printable(error.message)}`);
    return ExitCode.BadInput;
  }
  console.error(`Tyto failed: ${error instanceof Error ? error.stack : error}`);
  return ExitCode.InternalError;
}

export function run(engine: Worker | null): void {
  if (engine !== null) offerThread(engine);
  program.parseAsync().catch((error: unknown) => process.exit(exitCodeAfter(error)));
}
