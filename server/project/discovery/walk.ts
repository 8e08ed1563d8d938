// Finds the files to check under the paths that were asked for.
//
// This folder lists the files to check. It assumes resolved settings.

import { basename, extname } from "node:path";
import { findScriptBlock } from "../config/script-block.js";
import { readContent } from "../files/content.js";
import { isFile, MISSING, statPath } from "../files/disk.js";
import { EntryKind, type Listing, readListing } from "../files/listing.js";
import { childPath, isPythonFileName } from "../files/paths.js";
import { isExcluded, isExcludedBelow, isIncluded, mayHoldIncluded } from "../patterns.js";
import type { ProjectProblem, ProjectSettings } from "../settings.js";
import { IgnoreScope } from "./ignore-files.js";

export interface ProjectLocator {
  /** The project that a path belongs to. */
  projectFor(path: string): ProjectSettings;
  /** The project that starts in a folder of `outer`, or else `outer`. */
  projectIn(listing: Listing, outer: ProjectSettings): ProjectSettings;
}

export class Walk {
  readonly files = new Map<string, ProjectSettings>();
  readonly problems: ProjectProblem[] = [];

  constructor(
    private readonly top: ProjectSettings,
    private readonly locator: ProjectLocator,
    /** Whether `include` is passed over, since the paths to check were named. */
    private readonly includesAll = false,
  ) {}

  /** What is named outright is checked even if a pattern excludes it, unless exclusions are forced. */
  addRequested(path: string): void {
    const stats = statPath(path);
    if (typeof stats === "string" || !(stats.isFile() || stats.isDirectory())) {
      this.complain(path, typeof stats === "string" ? stats : "it is neither a file nor a folder", "fatal");
      return;
    }
    const isDirectory = stats.isDirectory();
    const project = this.locator.projectFor(isDirectory ? childPath(path, "_") : path);
    if (project.source.forceExclude && this.isForcedOut(project, path, isDirectory)) return;
    if (!isDirectory) this.files.set(path, project);
    else this.folder(readListing(path), project, ignoreScopeAround(project, path), "fatal");
  }

  private isForcedOut(project: ProjectSettings, path: string, isDirectory: boolean): boolean {
    const excludes = ({ source, root }: ProjectSettings) =>
      isExcludedBelow(source.filter.exclude, root, path, isDirectory);
    if (excludes(this.top) || excludes(project)) return true;
    return !isDirectory && (!isIncluded(project.source.filter.include, path) || isExcludedScript(project, path));
  }

  private folder(
    listing: Listing,
    project: ProjectSettings,
    outer: IgnoreScope | null,
    failure: "fatal" | "warning",
  ): void {
    if (listing.problem !== null) {
      if (listing.problem !== MISSING) this.complain(listing.path, listing.problem, failure);
      return;
    }
    const scope = outer?.enter(listing) ?? null;
    for (const [name, kind] of listing.entries) {
      const path = childPath(listing.path, name);
      if (kind === EntryKind.Directory) {
        if (!admitsFolder(this.top, project, path, this.includesAll) || scope?.ignores(path, true)) continue;
        const inner = readListing(path);
        if (!isEnvironmentListing(inner)) this.folder(inner, this.locator.projectIn(inner, project), scope, "warning");
      } else if (admitsFile(this.top, project, path, name, this.includesAll) && !scope?.ignores(path, false)) {
        this.file(listing, name, project);
      }
    }
  }

  /** Links to files are followed. Links to folders are not, so no loop can trap the walk. */
  private file(listing: Listing, name: string, project: ProjectSettings): void {
    const path = childPath(listing.path, name);
    if (listing.hasFile(name)) {
      if (!isExcludedScript(project, path)) this.files.set(path, project);
      return;
    }
    const cause = statPath(path);
    // A dangling link is usually an editor's lock file.
    if (typeof cause === "string" && cause !== MISSING) this.complain(path, cause, "warning");
  }

  private complain(path: string, cause: string, severity: "fatal" | "warning"): void {
    const message = `Cannot read \`${path}\`: ${cause}`;
    this.problems.push({ id: "io", severity, message, help: null, path: null, location: null });
  }
}

export function ignoreScopeAround(project: ProjectSettings, path: string): IgnoreScope | null {
  return project.source.respectIgnoreFiles ? IgnoreScope.around(path, project.request.env) : null;
}

/** A virtual or conda environment holds no code of the project, whatever it is called. */
export function isEnvironmentListing(listing: Listing): boolean {
  if (listing.hasDirectory("conda-meta")) return true;
  return listing.hasFile("pyvenv.cfg") && ["lib", "Lib"].some((name) => listing.hasDirectory(name));
}

/** What the outermost project leaves out stays out, even inside a sub-project. */
export function admitsFolder(
  top: ProjectSettings,
  project: ProjectSettings,
  path: string,
  includesAll = false,
): boolean {
  const { include, exclude } = project.source.filter;
  if (isExcluded(exclude, path, true) || !(includesAll || mayHoldIncluded(include, path))) return false;
  return project === top || admitsFolder(top, top, path, includesAll);
}

export function admitsFile(
  top: ProjectSettings,
  project: ProjectSettings,
  path: string,
  name = basename(path),
  includesAll = false,
): boolean {
  const { include, exclude } = project.source.filter;
  // A file without a suffix, such as a command, is checked where `include` names it in full.
  const isPython =
    isPythonFileName(name) ||
    (include?.some(({ isLiteral, base }) => isLiteral && base === path) && extname(name) === "");
  if (!isPython || !(includesAll || isIncluded(include, path)) || isExcluded(exclude, path, false)) return false;
  if (project.source.excludeNotebooks && name.endsWith(".ipynb")) return false;
  if (project.source.excludeStubbed && name.endsWith(".py") && isFile(`${path}i`)) return false;
  return project === top || admitsFile(top, top, path, name, includesAll);
}

export function isExcludedScript(project: ProjectSettings, path: string): boolean {
  return project.source.excludeScripts && findScriptBlock(readContent(path).text) !== null;
}
