// The workspace folders and the editor's settings for each, fetched again whenever they change.

import { isAbsolute } from "node:path";
import type {
  DidChangeConfigurationParams,
  DidChangeWorkspaceFoldersParams,
  InitializeParams,
} from "vscode-languageserver";
import {
  readSettings,
  SECTION,
  SETTINGS,
  type Setting,
  type SettingValues,
  settingOf,
} from "../../../protocol/settings.js";
import { isList, isTable } from "../../project/config/kinds.js";
import type { ClientTraits } from "../client.js";
import type { FolderSetup, Setup } from "../engine/messages.js";
import type { Router } from "../router.js";
import { innermostFolder } from "../support/folders.js";
import { log } from "../support/log.js";
import { expandPath, pathOfUri, uriOfPath, useFolders } from "../support/uris.js";
import { Latch } from "../support/waiting.js";

/** A client that never answers must not leave the server mute. */
const PATIENCE_MS = 5000;

export interface ConfigurationListener {
  /** The settings are about to change, so requests should wait. */
  suspend(): void;
  apply(isFirst: boolean): void;
}

function initialFolders({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [uriOfPath(rootPath)] : [];
}

export class Configuration {
  private folderUris: readonly string[];
  private readonly initial: unknown;
  /** From a client that sends its settings and cannot be asked for them. */
  private pushed: unknown = null;
  private general: SettingValues = {};
  private folders: readonly FolderSetup[] = [];
  private readonly complaints = new Set<string>();
  private round = 0;
  private isApplied = false;
  private pending: Latch | null = new Latch();

  constructor(
    private readonly router: Router,
    private readonly client: ClientTraits,
    params: InitializeParams,
    private readonly listener: ConfigurationListener,
  ) {
    this.folderUris = initialFolders(params);
    useFolders(this.folderUris);
    this.initial = params.initializationOptions;
    this.general = readSettings(this.initial).values;
    this.configureLog();
    router.onNotification("initialized", () => this.fetch());
    router.onNotification("workspace/didChangeConfiguration", (change?: DidChangeConfigurationParams) => {
      const settings: unknown = change?.settings;
      if (isTable(settings) && SECTION in settings) this.pushed = settings[SECTION];
      return this.fetch();
    });
    router.onNotification("workspace/didChangeWorkspaceFolders", ({ event }: DidChangeWorkspaceFoldersParams) => {
      const replaced = new Set([...event.removed, ...event.added].map(({ uri }) => pathOfUri(uri)));
      const kept = this.folderUris.filter((uri) => !replaced.has(pathOfUri(uri)));
      this.folderUris = [...kept, ...event.added.map(({ uri }) => uri)];
      useFolders(this.folderUris);
      return this.fetch();
    });
  }

  /** With a path, the value for the folder that holds it. */
  get<T>(setting: Setting<T>, path?: string): T {
    const folder = path === undefined ? undefined : innermostFolder(this.folders, path);
    return settingOf(folder?.settings ?? this.general, setting);
  }

  async settled(): Promise<void> {
    await this.pending?.opened;
  }

  folderPaths(): string[] {
    return this.folders.map(({ path }) => path);
  }

  forEngine(): Omit<Setup, "client"> {
    return { general: this.general, folders: this.folders };
  }

  private async fetch(): Promise<void> {
    const round = ++this.round;
    const uris = this.folderUris.filter((uri) => isAbsolute(pathOfUri(uri)));
    if (!this.client.givesConfiguration) return this.apply(uris, []);
    this.pending ??= new Latch();
    this.listener.suspend();
    const items = uris.length === 0 ? [{ section: SECTION }] : uris.map((scopeUri) => ({ scopeUri, section: SECTION }));
    const timer = setTimeout(() => round === this.round && this.apply(uris, []), PATIENCE_MS);
    const answers = await this.router.ask("workspace/configuration", { items });
    clearTimeout(timer);
    if (round === this.round) this.apply(uris, isList(answers) ? answers : []);
  }

  private apply(uris: readonly string[], answers: readonly unknown[]): void {
    const valuesAt = (index: number) => ({ ...this.read(this.initial), ...this.read(answers[index] ?? this.pushed) });
    this.general = valuesAt(0);
    this.folders = uris.map((uri, index) => ({ path: pathOfUri(uri), uri, settings: valuesAt(index) }));
    this.configureLog();
    log.info(`Serving ${this.folderPaths().join(", ") || "no folder"}`);
    this.listener.apply(!this.isApplied);
    this.isApplied = true;
    this.pending?.open();
    this.pending = null;
  }

  private read(given: unknown): SettingValues {
    const { values, problems } = readSettings(given);
    const fresh = problems.filter((problem) => !this.complaints.has(problem));
    for (const problem of fresh) this.complaints.add(problem);
    if (fresh.length > 0)
      this.router.show("warning", `Tyto ignores some of the editor's settings: ${fresh.join("; ")}`);
    return values;
  }

  private configureLog(): void {
    const file = this.get(SETTINGS.logFile);
    const base = this.folderUris.map(pathOfUri).find(isAbsolute) ?? process.cwd();
    log.configure(this.get(SETTINGS.logLevel), file === "" ? null : expandPath(file, base));
  }
}
