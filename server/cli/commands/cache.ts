// The options that place the cache, and `tyto clean`.

import { type Command, Option } from "commander";
import { Store } from "../../batch/cache/store.js";
import { causeOf, MISSING } from "../../project/files/disk.js";
import { counted } from "../../project/words.js";
import { UsageError } from "../exit.js";
import { printable } from "../output/printable.js";
import { print } from "../terminal.js";

export interface CacheFlags {
  readonly cacheDir?: string;
}

export function cacheFolderOption(): Option {
  return new Option("--cache-dir <folder>", "where results are cached (default: the user's cache folder)").env(
    "TYTO_CACHE_DIR",
  );
}

export function storeFor({ cacheDir }: CacheFlags): Store {
  return Store.at(cacheDir);
}

function emptied(store: Store): ReturnType<Store["trim"]> {
  try {
    return store.trim(0, 0);
  } catch (error) {
    if (causeOf(error) === MISSING) return { files: 0, bytes: 0 };
    throw new UsageError(`The cache in \`${store.folder}\` cannot be emptied: ${causeOf(error)}`);
  }
}

export function cleanCommand(command: Command): void {
  command
    .description("delete the cached results of all projects")
    .addOption(cacheFolderOption())
    .action((flags: CacheFlags) => {
      const store = storeFor(flags);
      const { files, bytes } = emptied(store);
      return print(
        `Removed ${counted(files, "file")} (${(bytes / 1e6).toFixed(1)} MB) from ${printable(store.folder)}\n`,
      );
    });
}
