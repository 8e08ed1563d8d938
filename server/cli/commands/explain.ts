// `tyto explain`: what a rule means, and which settings and environment apply.

import { type Command, Option } from "commander";
import { resolveScript } from "../../project/config/resolve.js";
import { findScriptBlock } from "../../project/config/script-block.js";
import { didYouMean } from "../../project/config/suggest.js";
import { describeEnvironment } from "../../project/explain.js";
import { readContent } from "../../project/files/content.js";
import { isDirectory, statPath } from "../../project/files/disk.js";
import { childPath } from "../../project/files/paths.js";
import type { ProjectSettings } from "../../project/settings.js";
import { ProjectTree } from "../../project/tree.js";
import { problemDiagnostic } from "../../rules/diagnostic.js";
import { ruleDocumentation, rulePage } from "../../rules/registry/documentation.js";
import { allRules, RULES, rulesNamed } from "../../rules/registry/rules.js";
import { exitCodeOf, UsageError } from "../exit.js";
import { formatDiagnostics } from "../output/formats.js";
import { paletteFor } from "../output/palette.js";
import { printable } from "../output/printable.js";
import { Sources } from "../output/sources.js";
import { print } from "../terminal.js";
import { addProjectOptions, type ProjectFlags, projectRequest } from "./project-options.js";

interface FormatFlag {
  readonly outputFormat: "text" | "json";
}

function formatOption(): Option {
  return new Option("--output-format <format>", "how to print it").choices(["text", "json"]).default("text");
}

/** `otherWords` could have stood in the name's place, and are suggested too. */
function explainRule(
  name: string | undefined,
  { outputFormat }: FormatFlag,
  otherWords: readonly string[],
): Promise<void> {
  const rules = name === undefined ? allRules() : rulesNamed(name);
  if (name !== undefined && rules.length === 0)
    throw new UsageError(
      `There is no rule \`${name}\`. ${didYouMean(name, [...allRules(), ...otherWords]) ?? ""}`.trim(),
    );
  if (outputFormat === "text") return print(rules.map((rule) => rulePage(rule, 1)).join("\n"));
  const entries = rules.map((rule) => ({
    name: rule,
    summary: RULES[rule].summary,
    documentation: ruleDocumentation(rule),
    default_level: RULES[rule].level,
  }));
  return print(`${JSON.stringify(entries.length === 1 ? entries[0] : entries, null, 2)}\n`);
}

function settingsAt(tree: ProjectTree, path: string): ProjectSettings {
  const stats = statPath(path);
  if (typeof stats === "string") throw new UsageError(`\`${path}\` cannot be read: ${stats}`);
  if (isDirectory(path)) return tree.projectFor(childPath(path, "__init__.py"));
  const { text, notebook } = readContent(path);
  const block = notebook === null ? findScriptBlock(text) : null;
  return block === null ? tree.projectFor(path) : resolveScript(tree.projectFor(path), path, text, block);
}

async function explainEnvironment(file: string | undefined, flags: ProjectFlags & FormatFlag): Promise<void> {
  const request = projectRequest(flags);
  const tree = new ProjectTree(request);
  const settings = file === undefined ? tree.root : settingsAt(tree, tree.identify(file));
  const sections = describeEnvironment(settings);
  const paragraphs = sections.map(({ title, entries }) =>
    [title, ...entries.flatMap(({ value, reason }) => [`  ${value}`, `    ${reason}`])].map(printable).join("\n"),
  );
  await print(`${flags.outputFormat === "json" ? JSON.stringify(sections, null, 2) : paragraphs.join("\n\n")}\n`);
  const problems = settings.problems.map(problemDiagnostic);
  if (problems.length > 0)
    console.error(`\n${formatDiagnostics("full", problems, new Sources(request.cwd), paletteFor(false)).trimEnd()}`);
  process.exitCode = exitCodeOf(problems, false, true);
}

export function explainCommand(command: Command): void {
  command
    .description("explain a rule, or the environment in use")
    .usage("<rule> | <command>")
    .argument("[rule]", "a rule's name, short for `explain rule <rule>`")
    .addOption(formatOption())
    .helpCommand("help [command]", "print the help of a command")
    .action((name: string | undefined, flags: FormatFlag) => {
      if (name === undefined) return command.help({ error: true });
      const subcommands = command.commands.map((each) => each.name());
      return explainRule(name, flags, subcommands);
    });
  // The parent has `--output-format` too, and takes it wherever it stands.
  command
    .command("rule")
    .description("say what a rule reports, why, and how to fix it")
    .argument("[rule]", "its name (default: every rule)")
    .addOption(formatOption())
    .action((name: string | undefined, _flags, self: Command) => explainRule(name, self.optsWithGlobals(), []));
  const environment = command
    .command("environment")
    .description("show the configuration, Python version, environment and search paths, and why each was chosen")
    .argument("[file]", "show those that apply to this file or folder")
    .addOption(formatOption())
    .action((file: string | undefined, _flags, self: Command) => explainEnvironment(file, self.optsWithGlobals()));
  addProjectOptions(environment);
}
