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
import { Crew } from "./crew.js";
import { refuseBrokenSetup } from "./files.js";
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
  return [...names]
    .filter(isIdentifier)
    .sort()
    .flatMap((name) => modulesAt(join(base, name), join(stubBase, name), seen));
}

/** The modules, and settings under which they import one another, and not any stubs that exist for them. */
function findModules(
  settings: ProjectSettings,
  name: string,
): { readonly modules: StubPaths; readonly settings: ProjectSettings } {
  const parts = name.split(".");
  if (!parts.every(isIdentifier)) throw new UsageError(`\`${name}\` is not the dotted name of a package or a module`);
  const { program } = settings;
  for (const searched of program.searchPaths) {
    const { path, origin, mappedName } = searched;
    if (origin === Origin.StandardLibrary || (mappedName !== null && !`${name}.`.startsWith(`${mappedName}.`)))
      continue;
    const modules = modulesAt(join(path, ...parts.slice(mappedName?.split(".").length ?? 0)), join(...parts));
    if (modules.length === 0) continue;
    const own = { ...searched, ...(mappedName === null && { path: join(path, parts[0]), mappedName: parts[0] }) };
    return {
      modules,
      settings: {
        ...settings,
        program: { ...program, usesThirdPartyStubs: false, searchPaths: [own, ...program.searchPaths] },
      },
    };
  }
  throw new UsageError(`No source of \`${name}\` was found in the project or its environment`);
}

export function runStubs(name: string, flags: StubsFlags, options: ToolOptions): Promise<ExitCode> {
  const sources = new Sources(options.request.cwd);
  const tree = new ProjectTree(options.request);
  refuseBrokenSetup(tree.problems(), options);
  const folder = resolve(flags.output);
  const { modules, settings } = findModules(tree.root, name);
  const stubs = new Map(modules.map(([source, stub]) => [source, join(folder, stub)]));
  if (!flags.force) refuseToOverwrite([...stubs.values()], sources);
  return new Crew([{ settings, files: [...stubs.keys()] }], options).run(async (crew) => {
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
