// `tyto init`: writes the project's settings as `[tool.tyto]`, and offers a baseline for what is then reported.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline/promises";
import { type Command, Option } from "commander";
import { causeOf } from "../../project/files/disk.js";
import { PRESET_NAMES, type ProjectRequest } from "../../project/settings.js";
import { ProjectTree } from "../../project/tree.js";
import { counted } from "../../project/words.js";
import { canBeBaselined } from "../../rules/baseline/match.js";
import { applyBaselines, checkBaselinesCanBeUpdated, updateBaselines } from "../baseline.js";
import { withDiagnostics } from "../check.js";
import { planCheck } from "../check-plan.js";
import { ExitCode, UsageError } from "../exit.js";
import type { CheckOptions } from "../options.js";
import { printable } from "../output/printable.js";
import { Sources } from "../output/sources.js";
import { writeAtomically } from "../rewrite/atomic.js";
import { printDiff } from "../rewrite/diff.js";
import { manifestText, settingsAppendix } from "../rewrite/manifest.js";
import { Log, print, Verbosity } from "../terminal.js";
import { type CacheFlags, cacheFolderOption, storeFor } from "./cache.js";
import { type ProjectFlags, projectRequest } from "./project-options.js";

const DEFAULT_BASELINE = "tyto-baseline.json";

interface InitFlags extends ProjectFlags, CacheFlags {
  readonly baseline?: string | boolean;
  readonly diff?: true;
}

function checkOptions(request: ProjectRequest, flags: InitFlags): CheckOptions {
  const cache = process.env.TYTO_NO_CACHE ? null : storeFor(flags);
  const log = new Log(Verbosity.Normal, true);
  const modes = { rewrite: null, showsDiff: false, watches: false, updatesBaseline: false };
  return {
    request,
    paths: [],
    ...modes,
    shard: null,
    cache,
    showsStatistics: false,
    stdinPath: null,
    exitZero: false,
    isColored: false,
    log,
  };
}

async function chooseBaseline({ baseline }: InitFlags, count: number): Promise<string | null> {
  if (baseline !== undefined) return baseline === true ? DEFAULT_BASELINE : baseline || null;
  if (count === 0 || !process.stdin.isTTY || !process.stdout.isTTY) return null;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question(
    `Accept ${counted(count, "diagnostic")} in a baseline, so that only new ones are reported? [Y/n] `,
  );
  terminal.close();
  return /^\s*(?:y|$)/i.test(answer) ? DEFAULT_BASELINE : null;
}

function save(path: string, addition: string): void {
  try {
    writeAtomically(path, Buffer.concat([existsSync(path) ? readFileSync(path) : Buffer.of(), Buffer.from(addition)]));
  } catch (error) {
    throw new UsageError(`\`${path}\` was left as it is: ${causeOf(error)}`);
  }
}

async function init(flags: InitFlags): Promise<ExitCode> {
  const options = checkOptions(projectRequest(flags), flags);
  const tree = new ProjectTree(options.request);
  const settings = tree.root;
  const path = join(settings.root, "pyproject.toml");
  const before = manifestText(path, settings);
  const sources = new Sources(options.request.cwd);
  const named = flags.baseline === true ? DEFAULT_BASELINE : flags.baseline || null;
  const planned = settingsAppendix(before ?? "", settings, named);
  if (flags.diff) return printDiff([{ path, before, after: (before ?? "") + planned }], sources);

  const plan = planCheck(tree, options);
  const found = await withDiagnostics(plan, options, async (all) => all);
  const count = applyBaselines(plan, found, sources, options).diagnostics.filter(canBeBaselined).length;
  const baseline = await chooseBaseline(flags, count);
  const accepting =
    baseline === null
      ? null
      : new ProjectTree({ ...options.request, preset: settings.preset, baseline: join(settings.root, baseline) });
  if (accepting !== null) checkBaselinesCanBeUpdated(accepting, options);
  save(path, settingsAppendix(before ?? "", settings, baseline));

  const lines = [`Added \`[tool.tyto]\` to \`${sources.displayPath(path)}\`, with the \`${settings.preset}\` preset.`];
  const lost = [
    ...settings.layers
      .flatMap(({ imported }) => imported?.leftOut ?? [])
      .map(({ name, reason }) => `\`${name}\`: ${reason}`),
    ...settings.problems.filter(({ severity }) => severity === "warning").map(({ message }) => message),
  ];
  if (lost.length > 0) lines.push("Not carried over:", ...lost.map((line) => `  ${line}`));
  const outcome = accepting === null ? null : updateBaselines({ ...plan, tree: accepting }, found, options);
  const failure = outcome?.diagnostics.find(({ code }) => code === "io");
  if (outcome !== null) lines.push(outcome.epilogue ?? failure?.message ?? "");
  else if (count === 0) lines.push("Nothing is reported.");
  else
    lines.push(
      `Tyto reports ${counted(count, "diagnostic")}. To be told only of new ones, set \`baseline = "${DEFAULT_BASELINE}"\` in \`[tool.tyto]\` and run \`tyto check --update-baseline\`.`,
    );
  await print(lines.map((line) => `${printable(line)}\n`).join(""));
  return failure === undefined ? ExitCode.Success : ExitCode.BadInput;
}

export function initCommand(command: Command): void {
  command
    .description("write the project's settings, mypy's or Pyright's included, as `[tool.tyto]`")
    .option("--project <folder>", "look for the project from this folder upwards")
    .addOption(
      new Option("--preset <name>", "the preset, and so the checker whose settings are carried over").choices(
        PRESET_NAMES,
      ),
    )
    .option("--baseline [path]", `accept the present diagnostics in a baseline (default: ${DEFAULT_BASELINE})`)
    .option("--no-baseline", "do not offer a baseline")
    .option("--diff", "print what would be added, and change nothing")
    .addOption(cacheFolderOption())
    .action(async (flags: InitFlags) => {
      process.exitCode = await init(flags);
    });
}
