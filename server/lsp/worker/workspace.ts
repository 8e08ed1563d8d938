// The engine's picture of the editor: folders, open documents, and the project that each file belongs to.

import { dirname, isAbsolute } from "node:path";
import type { SettingValues } from "../../../protocol/settings.js";
import type { ProjectCache } from "../../batch/cache/project-cache.js";
import { isBundledPath, virtualPathOf } from "../../project/files/bundled.js";
import { readContent } from "../../project/files/content.js";
import { FileSystem } from "../../project/files/file-system.js";
import { isWithin } from "../../project/files/paths.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { isExcludedBelow, isIncluded } from "../../project/patterns.js";
import type { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { Baselines } from "../../rules/baseline/baselines.js";
import { CacheStorage } from "../cache/storage.js";
import { type ClientTraits, clientTraits } from "../client.js";
import type { Change, OpenDocument, Setup } from "../engine/messages.js";
import { innermostFolder, isVast } from "../support/folders.js";
import { pathOfUri, useFolders } from "../support/uris.js";
import { Folder } from "./folder.js";

/** A file, with what it is analyzed under. */
export interface Resolved {
  readonly file: SourceFile;
  readonly project: Project;
  readonly settings: SettingValues;
  readonly baselines: Baselines;
  /** Whether it is the user's to mend: no library, not excluded, and not from outside the workspace. */
  readonly isChecked: boolean;
}

function isSelected({ root, source }: ProjectSettings, path: string): boolean {
  if (!isWithin(root, path)) return true;
  return (
    (source.pathsOverrideInclude || isIncluded(source.filter.include, path)) &&
    !isExcludedBelow(source.filter.exclude, root, path, false)
  );
}

export class Workspace {
  client: ClientTraits = clientTraits();
  general: SettingValues = {};
  private readonly fileSystem = new FileSystem("live");
  readonly cache: CacheStorage | null;
  private folders: readonly Folder[] = [];
  /** With no workspace folder, each document brings the project around it, by the document's own folder. */
  private readonly looseFolders = new Map<string, Folder>();
  private readonly documents = new Map<string, OpenDocument>();
  private readonly notebookOfCell = new Map<string, string>();
  private isSettled = true;
  /** Kept across edits, because completion asks for them after each. */
  private closedFiles: readonly SourceFile[] | null = null;
  private surveyedFiles: readonly SourceFile[] | null = null;

  constructor(usesCache = !process.env.TYTO_NO_CACHE) {
    this.cache = usesCache ? new CacheStorage(this.fileSystem) : null;
    if (this.cache !== null) this.fileSystem.storage = this.cache;
  }

  apply(change: Change): void {
    if (change.kind === "saved") {
      this.fileSystem.applyChanges(change.paths);
      return;
    }
    this.isSettled = false;
    const isEdit = change.kind === "document" && change.document !== null && this.documents.has(change.path);
    if (!isEdit) [this.closedFiles, this.surveyedFiles] = [null, null];
    if (change.kind === "setup") this.setUp(change.setup);
    else if (change.kind === "document") this.setDocument(virtualPathOf(change.path), change.document);
    else {
      const reloads = this.allFolders().map((folder) => folder.filesChanged(change.paths));
      // Other folders may come into view, whose changes nobody has been watching.
      if (reloads.includes(true)) this.fileSystem.refreshAll();
      else this.fileSystem.applyChanges(change.paths);
    }
  }

  /** To be called between changes and the next job. */
  settle(): void {
    if (this.isSettled) return;
    for (const folder of this.allFolders())
      if (folder.dropOutdatedProjects()) [this.closedFiles, this.surveyedFiles] = [null, null];
    this.isSettled = true;
  }

  allFolders(): readonly Folder[] {
    return this.folders.length > 0 ? this.folders : [...new Set(this.looseFolders.values())];
  }

  get hasFolders(): boolean {
    return this.folders.length > 0;
  }

  document(path: string): OpenDocument | undefined {
    return this.documents.get(path);
  }

  /** For a cell, its notebook's; for the copy of a bundled stub, the stub's own. */
  pathOf(uri: string): string {
    return this.notebookOfCell.get(uri) ?? virtualPathOf(pathOfUri(uri));
  }

  openPaths(): string[] {
    return [...this.documents.keys()];
  }

  private ownFiles(paths: readonly string[]): SourceFile[] {
    return paths.map((path) => this.resolve(path).file).filter(({ origin }) => !isLibrary(origin));
  }

  private searchedFolders(): Folder[] {
    return this.allFolders().filter(({ tree }) => this.hasFolders || !isVast(tree.root.root));
  }

  private closedAmong(paths: readonly string[]): SourceFile[] {
    return this.ownFiles([...new Set(paths)].filter((path) => !this.documents.has(path)));
  }

  /** Where references are sought. */
  files(): SourceFile[] {
    this.closedFiles ??= this.closedAmong(this.searchedFolders().flatMap((folder) => folder.files()));
    return [...this.ownFiles(this.openPaths()), ...this.closedFiles];
  }

  /** As of the last `catchUp`. */
  filesToEdit(): SourceFile[] {
    this.surveyedFiles ??= this.closedAmong(this.searchedFolders().flatMap(({ survey }) => survey.files()));
    return [...this.ownFiles(this.openPaths()), ...this.surveyedFiles];
  }

  isUpToDate(file: SourceFile): boolean {
    return file.text() === this.fileSystem.readContent(file.path).text;
  }

  linkTargets(): string[] {
    return this.fileSystem.linkTargets();
  }

  hasUnsavedText(): boolean {
    const { fileSystem } = this;
    return fileSystem
      .overlaidPaths()
      .some((path) => isAbsolute(path) && fileSystem.overlayOf(path)?.text !== readContent(path).text);
  }

  get isSurveyed(): boolean {
    return this.searchedFolders().every(({ survey }) => survey.isStarted);
  }

  /** Takes in what has changed on disk, whether or not anyone has reported it. To be called between jobs. */
  catchUp(): void {
    const changed = this.searchedFolders().flatMap((folder) => folder.survey.update(folder.files()));
    if (changed.length === 0) return;
    this.fileSystem.applyChanges(changed);
    [this.closedFiles, this.surveyedFiles, this.isSettled] = [null, null, false];
    this.settle();
  }

  /** The files that a check of the workspace covers, unsaved ones included. */
  checkedFiles(): string[] {
    const onDisk = this.folders.flatMap((folder) =>
      folder.files().filter((path) => innermostFolder(this.folders, path) === folder),
    );
    const open = this.openPaths().filter((path) => this.resolve(path).isChecked);
    return [...new Set([...open, ...onDisk])];
  }

  resolve(path: string): Resolved {
    const owner = isAbsolute(path) ? this.ownerOf(path) : undefined;
    const borrower = owner === undefined ? this.borrowerOf(path) : undefined;
    const folder = owner ?? borrower?.folder ?? this.folders[0] ?? this.looseFolder(path);
    const settings = borrower?.settings ?? folder.tree.projectFor(path);
    const project = folder.project(settings);
    const file = project.file(path);
    const isOwn = owner !== undefined || (borrower === undefined && !this.hasFolders);
    const isUntitled = !isAbsolute(path) && !isBundledPath(path);
    const isChecked =
      isUntitled ||
      (isOwn && !isLibrary(file.origin) && isSelected(settings, path) && isSelected(folder.tree.root, path));
    return { file, project, settings: folder.settings, baselines: folder.baselines, isChecked };
  }

  /** Of the project that checks a file. Unlike `resolve`, it does not read the file. */
  cacheOf(path: string): ProjectCache | undefined {
    const folder = isAbsolute(path)
      ? (this.ownerOf(path) ?? (this.hasFolders ? undefined : this.looseFolder(path)))
      : undefined;
    return folder && this.cache?.of(folder.tree.projectFor(path));
  }

  private ownerOf(path: string): Folder | undefined {
    return (
      innermostFolder(this.folders, path) ??
      this.allFolders().find(({ tree }) => this.hasFolders && isWithin(tree.root.root, path))
    );
  }

  /** The project that imports from where a file outside the workspace lies. */
  private borrowerOf(path: string): { readonly folder: Folder; readonly settings: ProjectSettings } | undefined {
    for (const folder of this.allFolders()) {
      const settings = folder.tree.projects().find(({ program }) => {
        const roots = program.searchPaths
          .filter(({ origin }) => this.hasFolders || isLibrary(origin))
          .map((entry) => entry.path);
        const standard = program.environment?.standardLibrary;
        return [...roots, ...(standard ? [standard] : [])].some((root) => isWithin(root, path));
      });
      if (settings !== undefined) return { folder, settings };
    }
    return undefined;
  }

  private looseFolder(path: string): Folder {
    const start = isAbsolute(path) ? dirname(path) : process.cwd();
    let folder = this.looseFolders.get(start);
    if (folder === undefined) {
      const fresh = new Folder(start, this.general, this.fileSystem);
      folder = this.allFolders().find(({ tree }) => tree.root.root === fresh.tree.root.root) ?? fresh;
      this.looseFolders.set(start, folder);
    }
    return folder;
  }

  private setUp({ client, general, folders }: Setup): void {
    useFolders(folders.flatMap(({ uri }) => uri ?? []));
    this.client = client;
    this.general = general;
    const kept = this.folders;
    this.folders = folders.map(({ path, settings }) => {
      const folder = kept.find((each) => each.path === path) ?? new Folder(path, settings, this.fileSystem);
      folder.configure(settings);
      return folder;
    });
    if (this.hasFolders) this.looseFolders.clear();
    for (const folder of this.looseFolders.values()) folder.configure(general);
    if (this.folders.some((folder) => !kept.includes(folder))) this.fileSystem.refreshAll();
  }

  private setDocument(path: string, document: OpenDocument | null): void {
    for (const { uri } of this.documents.get(path)?.parts ?? []) this.notebookOfCell.delete(uri);
    if (document === null) this.documents.delete(path);
    else this.documents.set(path, document);
    if (document?.isNotebook) for (const { uri } of document.parts) this.notebookOfCell.set(uri, path);
    if (isBundledPath(path)) return;
    const texts = document?.parts.map(({ text }) => text);
    this.fileSystem.setOverlay(path, texts === undefined ? null : document?.isNotebook ? texts : texts[0]);
  }
}
