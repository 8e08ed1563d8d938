// What modules are called once files have moved.

import { basename, dirname } from "node:path";
import { isWithin } from "../../project/files/paths.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { nameUnder } from "../../project/modules/names.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { KEYWORDS } from "../../syntax/scanner/token.js";
import { lastPartOf, parentOf } from "../imports/statements.js";
import type { Move } from "../model.js";

/** The folder that a dotted name of a file starts from. */
export function importRootOf(file: SourceFile, name: string): string {
  return name.split(".").reduce((folder) => dirname(folder), file.isPackage ? dirname(file.path) : file.path);
}

export function nameFrom(root: string, path: string): string | null {
  const name = isWithin(root, path) ? nameUnder({ path: root, mappedName: null }, path) : null;
  return name?.split(".").every((part) => isIdentifier(part) && !KEYWORDS.has(part)) ? name : null;
}

export class Relocation {
  /** The last parts of the names that may change. */
  readonly words = new Set<string>();
  /** By the names that the modules have for themselves. This is all that is known of a folder without an `__init__`. */
  private readonly renamed = new Map<string, string>();
  private knownRoots: readonly string[] | null = null;

  constructor(
    private readonly files: readonly SourceFile[],
    private readonly moves: readonly Move[],
  ) {
    for (const file of files) {
      const move = moves.find(({ from }) => isWithin(from, file.path));
      if (move === undefined) continue;
      let place = file.isPackage ? dirname(file.path) : file.path;
      this.words.add(lastPartOf(file.moduleName()));
      for (
        let [before, after] = [file.moduleName(), this.ownName(file)];
        before !== "" && after !== "" && isWithin(move.from, place);
        place = dirname(place)
      ) {
        this.renamed.set(before, after);
        this.words.add(lastPartOf(before));
        [before, after] = [parentOf(before), parentOf(after)];
      }
    }
  }

  pathAfter({ path }: SourceFile): string {
    const move = this.moves.find(({ from }) => isWithin(from, path));
    return move === undefined ? path : move.to + path.slice(move.from.length);
  }

  ownName(file: SourceFile): string {
    const path = this.pathAfter(file);
    if (path === file.path) return file.moduleName();
    const near = nameFrom(importRootOf(file, file.moduleName()), path);
    return near ?? this.roots().flatMap((root) => nameFrom(root, path) ?? [])[0] ?? file.moduleName();
  }

  /** Innermost first. */
  private roots(): readonly string[] {
    const importable = () => this.files.filter((file) => file.module() !== null);
    this.knownRoots ??= [...new Set(importable().map((file) => importRootOf(file, file.moduleName())))].sort(
      (a, b) => b.length - a.length,
    );
    return this.knownRoots;
  }

  /** The package that a file's relative imports will start from. */
  packageAfter(file: SourceFile): string {
    return /^__init__\.pyi?$/.test(basename(this.pathAfter(file))) ? this.ownName(file) : parentOf(this.ownName(file));
  }

  /** What an importer will have to call the module that it now knows by a name. */
  nameAfter(name: string, importer: SourceFile): string {
    const module = importer.program.resolveModule(name, importer);
    const file = module?.file;
    if (!file) return module === null ? name : (this.renamed.get(name) ?? name);
    if (isLibrary(file.origin)) return name;
    // A script or a test finds the modules beside it, for as long as it stays there.
    const root = importRootOf(file, name);
    const isNearby = importer.program.resolveModule(name, null)?.file !== file;
    const [path, importerPath] = [this.pathAfter(file), this.pathAfter(importer)];
    if (!isNearby)
      return this.ownName(file) === file.moduleName() ? name : (nameFrom(root, path) ?? this.ownName(file));
    const folders = [...(isWithin(root, importerPath) ? [root] : []), dirname(importerPath)];
    return folders.flatMap((folder) => nameFrom(folder, path) ?? [])[0] ?? this.ownName(file);
  }
}
