// `tyto unused`: reads the whole project, and lists the dead definitions under the given paths.

import { dirname, join } from "node:path";
import { findUnreferenced, wordsOfText } from "../../ide/unused/unreferenced.js";
import { defaultExcludedFolders } from "../../project/config/globs.js";
import { isEnvironmentListing } from "../../project/discovery/walk.js";
import { isFile, readSettingsText } from "../../project/files/disk.js";
import { EntryKind, readListing } from "../../project/files/listing.js";
import { ancestry, isWithin } from "../../project/files/paths.js";
import { ProjectTree } from "../../project/tree.js";
import { counted } from "../../project/words.js";
import { ExitCode } from "../exit.js";
import { printable, printableJson } from "../output/printable.js";
import { Sources } from "../output/sources.js";
import { print } from "../terminal.js";
import type { ToolOptions } from "./crew.js";
import { Crew } from "./crew.js";
import { findFiles, mergeGroups, surveyedFiles } from "./files.js";
import { jsonLocation, labelAt } from "./query.js";

export interface UnusedFlags {
  readonly includePublic?: true;
}

/** Files that can name Python code: settings, entry points, templates and the descriptions of interfaces. */
const NAMING_FILES =
  /\.(?:toml|cfg|ini|conf|ya?ml|html?|xml|txt|j2|jinja2?|mako|tm?pl|pt|ui|kv|qml|pyx|sh|service)$|^(?:Procfile|Dockerfile|Makefile)$/;

function wordsOfOtherFiles(root: string): Set<string> {
  const words = new Set<string>();
  const skipped = new Set([...defaultExcludedFolders(), "__pycache__", "site-packages"]);
  const folders = [root];
  for (const folder of folders) {
    const listing = readListing(folder);
    for (const [name, kind] of isEnvironmentListing(listing) ? [] : listing.entries) {
      if (kind === EntryKind.Directory && !skipped.has(name)) folders.push(join(folder, name));
      else if (NAMING_FILES.test(name))
        for (const word of wordsOfText(readSettingsText(join(folder, name)) ?? "")) words.add(word);
    }
  }
  return words;
}

/** A distribution that installs no command is there to be imported. */
function isBuiltAsLibrary(root: string): boolean {
  const [pyproject, ...setup] = ["pyproject.toml", "setup.py", "setup.cfg"].map(
    (name) => readSettingsText(join(root, name)) ?? "",
  );
  const isBuilt = /^\[build-system\]/m.test(pyproject) || /\bsetup\(|^\[metadata\]/m.test(setup.join("\n"));
  return (
    isBuilt &&
    !/^\[(?:project|tool\.poetry)\.(?:gui-)?scripts\]|^(?:gui-)?scripts *[=.]|(?:console|gui)_scripts/m.test(
      [pyproject, ...setup].join("\n"),
    )
  );
}

export function runUnused(paths: readonly string[], flags: UnusedFlags, options: ToolOptions): Promise<ExitCode> {
  const tree = new ProjectTree(options.request);
  const groups = findFiles(tree, paths, options);
  const chosen = new Set(groups.flatMap(({ files }) => files));
  // A use counts even in a file that is never checked.
  const others = surveyedFiles(tree).map((path) => ({ settings: tree.projectFor(path), files: [path] }));
  const all = mergeGroups([...groups, ...others]);
  return new Crew(all, options).run(async (crew) => {
    const reading = crew.each("usage", () => null);
    const otherWords = wordsOfOtherFiles(tree.root.root);
    const libraries = new Set(all.map(({ settings }) => settings).filter(({ root }) => isBuiltAsLibrary(root)));
    const isMarkedTyped = (path: string) =>
      ancestry(dirname(path)).some((folder) => isWithin(tree.root.root, folder) && isFile(join(folder, "py.typed")));
    const isInLibrary = (path: string) =>
      !flags.includePublic && (libraries.has(tree.projectFor(path)) || isMarkedTyped(path));
    const unreferenced = findUnreferenced(await reading, { otherWords, isInLibrary });
    const confirmed = await crew.each("unused", (path) => (chosen.has(path) ? unreferenced.get(path) : undefined));
    const found = [...confirmed].flatMap(([path, own]) =>
      own
        .toSorted((a, b) => a.span.start - b.span.start)
        .map(({ kind, container, name, span }) => ({ path, span, kind, name: `${container}.${name}` })),
    );
    const sources = new Sources(options.request.cwd);
    if (options.isJson)
      await print(
        printableJson({
          unused: found.map(({ path, span, kind, name }) => ({ ...jsonLocation(sources, path, span), kind, name })),
        }),
      );
    else {
      const lines = found.map(({ path, span, kind, name }) =>
        printable(`${labelAt(sources, path, span.start)}: unused ${kind} \`${name}\``),
      );
      await print(
        `${[...lines, found.length === 0 ? "Nothing is unused" : `Found ${counted(found.length, "unused definition")}`].join("\n")}\n`,
      );
    }
    return found.length === 0 ? ExitCode.Success : ExitCode.Findings;
  });
}
