// Changes on disk, from the client's watchers where it has them and from the server's own elsewhere.

import { basename, dirname } from "node:path";
import {
  type DidChangeWatchedFilesParams,
  type DidSaveTextDocumentParams,
  FileChangeType,
  type FileSystemWatcher,
} from "vscode-languageserver";
import { statPath } from "../../project/files/disk.js";
import { type DiskChange, FolderWatcher } from "../../project/files/folder-watcher.js";
import { isPythonFileName, isWithin } from "../../project/files/paths.js";
import type { ClientTraits } from "../client.js";
import type { WatchPlan } from "../engine/messages.js";
import type { Registrations } from "../registrations.js";
import type { Router } from "../router.js";
import { outermost } from "../support/folders.js";
import { log } from "../support/log.js";
import { pathOfUri, uriOfPath } from "../support/uris.js";
import type { Documents } from "./documents.js";

const NOISE =
  /(?:^|[\\/])(?:\.git|\.hg|__pycache__|\.(?:mypy|pytest|ruff)_cache)(?:[\\/]|$)|\.(?:py[co](?:\.\d+)?|sw[a-p]|log|tmp)$|~$/;
/** Besides Python files, the ones whose content matters. */
const READ_BY_CHECKER = /\.(?:toml|pth|cfg|ini|json)$|^(?:\.gitignore|\.ignore|\.python-version|py\.typed|VERSIONS)$/;

const NEW_FOLDER_MS = 10_000;

/** Some clients call every event a change. A folder that was only written to keeps its birth, and changes both its times. */
function hasComeOrGone(path: string): boolean {
  const stats = statPath(path);
  if (typeof stats === "string") return true;
  return stats.isDirectory() && (stats.ctimeMs > stats.mtimeMs || stats.ctimeMs - stats.birthtimeMs < NEW_FOLDER_MS);
}

export interface FileListener {
  changed(paths: readonly string[]): void;
  /** The files of open documents, whose text still counts in their place. */
  saved(paths: readonly string[]): void;
}

export class FileEvents {
  private readonly ownWatcher: FolderWatcher;
  private behindLinks: readonly string[] = [];
  private files: readonly string[] = [];
  /** The client has said that it watches files, and then refused to. */
  private isRefused = false;
  private isStopped = false;

  constructor(
    router: Router,
    private readonly client: ClientTraits,
    private readonly registrations: Registrations,
    private readonly documents: Documents,
    private readonly listener: FileListener,
  ) {
    this.ownWatcher = new FolderWatcher(
      (changes) => this.take(changes),
      (message) => log.warn(message),
    );
    router.onNotification("workspace/didChangeWatchedFiles", ({ changes }: DidChangeWatchedFilesParams) =>
      this.take(
        changes.map(({ uri, type }) => ({
          path: pathOfUri(uri),
          isContentOnly: type === FileChangeType.Changed && !hasComeOrGone(pathOfUri(uri)),
        })),
      ),
    );
    // Where nothing can be watched, saving a configuration file in the editor still takes effect.
    router.onNotification("textDocument/didSave", ({ textDocument }: DidSaveTextDocumentParams) =>
      this.take([{ path: pathOfUri(textDocument.uri), isContentOnly: true }]),
    );
  }

  watch(plan: WatchPlan, workspaceFolders: readonly string[]): void {
    const { watchesAnywhere } = this.client;
    const watchesFiles = this.client.watchesFiles && !this.isRefused;
    const isInWorkspace = (path: string) => workspaceFolders.some((folder) => isWithin(folder, path));
    const isOurs = (path: string) => !watchesFiles || !(watchesAnywhere || isInWorkspace(path));
    this.files = plan.files;
    const shallow = [...plan.libraries, ...plan.files.map((file) => dirname(file))];
    this.ownWatcher.watch(plan.sources.filter(isOurs), [...shallow.filter(isOurs), ...plan.behindLinks]);
    this.ownWatcher.poll([...plan.sources, ...shallow, ...plan.behindLinks]);
    // They have been read before they could be watched.
    const unwatched = plan.behindLinks.filter((folder) => !this.behindLinks.includes(folder));
    this.behindLinks = plan.behindLinks;
    if (unwatched.length > 0) setImmediate(() => this.listener.changed(unwatched));
    if (!watchesFiles) return;
    const relative = (base: string, pattern: string) => ({ globPattern: { baseUri: uriOfPath(base), pattern } });
    const roots = outermost([...workspaceFolders, ...plan.sources, ...plan.libraries]);
    const strays = plan.files.filter((file) => !roots.some((root) => isWithin(root, file)));
    const watchers: FileSystemWatcher[] = watchesAnywhere
      ? [...roots.map((root) => relative(root, "**")), ...strays.map((file) => relative(dirname(file), basename(file)))]
      : [{ globPattern: "**" }];
    this.registrations.set("workspace/didChangeWatchedFiles", { watchers }, () => {
      this.isRefused = true;
      if (!this.isStopped) this.watch(plan, workspaceFolders);
    });
  }

  stop(): void {
    this.isStopped = true;
    this.ownWatcher.stop();
  }

  private take(changes: readonly DiskChange[]): void {
    const paths = changes.filter((change) => this.matters(change)).map(({ path }) => path);
    if (paths.length > 0) this.listener.changed([...new Set(paths)]);
    const saved = changes
      .map(({ path }) => path)
      .filter((path) => this.documents.isOpen(path) && !paths.includes(path));
    if (saved.length > 0) this.listener.saved(saved);
  }

  private matters({ path, isContentOnly }: DiskChange): boolean {
    if (NOISE.test(path)) return false;
    if (!isContentOnly) return true;
    const name = basename(path);
    return isPythonFileName(name)
      ? !this.documents.isOpen(path)
      : READ_BY_CHECKER.test(name) || this.files.includes(path);
  }
}
