// Results that follow from one file each, such as what it offers for import, kept in one file of the cache.

import { isBundledPath } from "../../project/files/bundled.js";
import { isFile } from "../../project/files/disk.js";
import type { Shelf } from "../../project/files/storage.js";
import { pack } from "./packed.js";
import type { Store } from "./store.js";

/** Fewer new results than this are quicker to work out again than the whole shelf is to write. */
const WORTH_SAVING = 10;

export class StoredShelf implements Shelf {
  /** By path: the version, a line break and the result. */
  private readonly items: Map<string, string>;
  private news = 0;

  constructor(
    private readonly store: Store,
    private readonly name: string,
  ) {
    this.items = store.read<Map<string, string>>(name) ?? new Map();
    store.touch(name);
  }

  get(path: string, version: string): string | undefined {
    const item = this.items.get(path);
    return item?.startsWith(`${version}\n`) ? item.slice(version.length + 1) : undefined;
  }

  put(path: string, version: string, json: string): void {
    this.items.set(path, `${version}\n${json}`);
    this.news++;
  }

  /** Throws if it cannot. */
  save(): void {
    if (this.news < WORTH_SAVING) return;
    this.news = 0;
    for (const path of this.items.keys()) if (!isBundledPath(path) && !isFile(path)) this.items.delete(path);
    this.store.write(this.name, pack(this.items));
    this.store.trim();
  }
}
