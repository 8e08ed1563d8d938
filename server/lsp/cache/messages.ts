// What the server and the process that fills the cache tell each other.

import type { Diagnostic } from "../../rules/diagnostic.js";
import type { FolderSetup } from "../engine/messages.js";

export interface FillOrder {
  readonly folders: readonly FolderSetup[];
  /** Null stands for all files in the folders. */
  readonly paths: readonly string[] | null;
  /** Whether it goes on after the server has ended. */
  readonly outlivesServer: boolean;
}

export interface FillNews {
  /** All the diagnostics of some files. */
  readonly found: readonly Diagnostic[];
  /** How many files have been begun. */
  readonly taken: number;
}
