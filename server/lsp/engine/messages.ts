// What the protocol thread and the engine's thread send each other.

import type { Diagnostic } from "vscode-languageserver";
import type { SettingValues } from "../../../protocol/settings.js";
import type { ClientTraits } from "../client.js";
import type { HANDLERS } from "../worker/handlers/table.js";

export interface DocumentPart {
  readonly uri: string;
  readonly version: number;
  readonly text: string;
}

export interface OpenDocument {
  readonly uri: string;
  readonly isNotebook: boolean;
  /** The document itself, or a notebook's Python cells. */
  readonly parts: readonly DocumentPart[];
}

export interface FolderSetup {
  readonly path: string;
  /** As the client spells it. */
  readonly uri?: string;
  readonly settings: SettingValues;
}

export interface Setup {
  readonly client: ClientTraits;
  /** For the whole server, and for documents in no folder. */
  readonly general: SettingValues;
  readonly folders: readonly FolderSetup[];
}

export type Change =
  | { readonly kind: "setup"; readonly setup: Setup }
  | { readonly kind: "document"; readonly path: string; readonly document: OpenDocument | null }
  | { readonly kind: "files"; readonly paths: readonly string[] }
  /** Open documents have been written to the disk. */
  | { readonly kind: "saved"; readonly paths: readonly string[] };

export type JobName = keyof typeof HANDLERS;
export type ParamsOf<K extends JobName> = Parameters<(typeof HANDLERS)[K]>[1];
export type ResultOf<K extends JobName> = ReturnType<(typeof HANDLERS)[K]>;

export interface Job<K extends JobName = JobName> {
  readonly kind: "job";
  readonly id: number;
  readonly name: K;
  readonly params: ParamsOf<K>;
}

/** The first message. The one element is the highest id of a job that should stop. */
export interface Start {
  readonly kind: "start";
  readonly cancelledUpTo: Int32Array;
}

export interface Stop {
  readonly kind: "stop";
}

export type Outcome<R> =
  | { readonly kind: "done"; readonly result: R }
  | { readonly kind: "interrupted" }
  /** A refusal is an answer for the user; anything else is a fault of ours. */
  | { readonly kind: "refused" | "failed"; readonly message: string };

export interface Reply<R> {
  readonly id: number;
  readonly outcome: Outcome<R>;
}

/** The stamp of diagnostics that come from the cache. */
export const RECALLED = "recalled";

/** The diagnostics of one document or cell. */
export interface Report {
  readonly uri: string;
  /** Null for a file that is not open. */
  readonly version: number | null;
  readonly items: readonly Diagnostic[];
  /** A hash of the items; null if there are none. */
  readonly resultId: string | null;
}

export interface WatchPlan {
  /** Folders of code that the user edits. */
  readonly sources: readonly string[];
  /** Folders that packages are installed into. */
  readonly libraries: readonly string[];
  /** Other folders, which links in the project lead to. */
  readonly behindLinks: readonly string[];
  readonly files: readonly string[];
}

export interface ProjectStatus {
  readonly watch: WatchPlan;
  /** Problems that have a place in a configuration file. */
  readonly reports: readonly Report[];
  /** Problems that the user should be told of outright. */
  readonly messages: readonly string[];
  /** What has been chosen for all the projects, as text to compare. */
  readonly environments: string;
}
