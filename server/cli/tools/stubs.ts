// `tyto stubs`: finds a package's source, and writes a stub for each of its modules.

import { basename, join, resolve } from "node:path";
import { poolEvidence } from "../../ide/annotate/clues.js";
import { isDirectory, isFile, realPath } from "../../project/files/disk.js";
import { readListing } from "../../project/files/listing.js";
import { Origin } from "../../project/model.js";
import type { ProjectSettings } from "../../project/settings.js";
import { ProjectTree } from "../../project/tree.js";
import { counted } from "../../project/words.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { ExitCode, UsageError } from "../exit.js";
import { printable } from "../output/printable.js";
import { Sources } from "../output/sources.js";
import { print } from "../terminal.js";
import type { ToolOptions } from "./crew.js";
import { Crew, refuseBrokenSetup } from "./crew.js";
import { refuseToOverwrite, writeOutputFile } from "./saving.js";

export interface StubsFlags {
  readonly output: string;
  readonly force?: true;
}

/** By source file, the path of its stub below the output folder. */
type StubPaths = (readonly [source: string, stub: string])[];

function modulesAt(base: string, stubBase: string, seen = new Set<string>()): StubPaths {
  const isPackage = isFile(join(base, "__init__.py"));
  if (!isPackage && isFile(`${base}.py`)) return [[`${base}.py`, `${stubBase}.pyi`]];
  // Links can lead in a circle.
  if (!isDirectory(base) || seen.size === seen.add(realPath(base)).size) return [];
  const names = new Set([...readListing(base).entries.keys()].map((name) => basename(name, ".py")));
  // Importing `__main__` runs the program, so nobody does.
  return [...names]
    .filter((name) => isIdentifier(name) && name !== "__main__")
    .sort()
    .flatMap((name) => modulesAt(join(base, name), join(stubBase, name), seen));
}

function findModules({ program }: ProjectSettings, name: string): StubPaths {
  const parts = name.split(".");
  if (!parts.every(isIdentifier)) throw new UsageError(`\`${name}\` is not the dotted name of a package or a module`);
  for (const { path, origin, mappedName } of program.searchPaths) {
    if (origin === Origin.StandardLibrary || (mappedName !== null && !`${name}.`.startsWith(`${mappedName}.`)))
      continue;
    const found = modulesAt(join(path, ...parts.slice(mappedName?.split(".").length ?? 0)), join(...parts));
    if (found.length > 0) return found;
  }
  throw new UsageError(`No source of \`${name}\` was found in the project or its environment`);
}

export function runStubs(name: string, flags: StubsFlags, options: ToolOptions): Promise<ExitCode> {
  const sources = new Sources(options.request.cwd);
  const tree = new ProjectTree(options.request);
  refuseBrokenSetup(tree.problems(), options);
  const folder = resolve(flags.output);
  const stubs = new Map(findModules(tree.root, name).map(([source, stub]) => [source, join(folder, stub)]));
  if (!flags.force) refuseToOverwrite([...stubs.values()], sources);
  return new Crew([{ settings: tree.root, files: [...stubs.keys()] }], options).run(async (crew) => {
    const gaps = poolEvidence(await crew.each("evidence", () => "stub"));
    const texts = await crew.each("stub", (path) => gaps.get(path) ?? []);
    for (const [source, stub] of stubs) {
      const text = texts.get(source);
      if (text !== undefined) writeOutputFile(stub, text, sources);
    }
    await print(`Wrote ${counted(texts.size, "stub")} to ${printable(sources.displayPath(folder))}\n`);
    return ExitCode.Success;
  });
}
