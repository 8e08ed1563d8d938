// A process that checks files as they are on disk and stores the results, just as `tyto check` does.
//
// This folder shares the cache with the command line. Since only this process writes results, unsaved text is never
// stored, and the memory that a large check takes is given back in full.

import { Store } from "../../batch/cache/store.js";
import { BatchRun } from "../../batch/run.js";
import { isFile } from "../../project/files/disk.js";
import type { FileGroup } from "../../project/tree.js";
import { ProjectTree } from "../../project/tree.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import type { FolderSetup } from "../engine/messages.js";
import { innermostFolder } from "../support/folders.js";
import type { FillNews, FillOrder } from "./messages.js";
import { requestFor } from "./request.js";

const NEWS_EVERY_MS = 250;

function groupsOf({ path: folder, settings }: FolderSetup, { folders, paths }: FillOrder): readonly FileGroup[] {
  const isOwn = (path: string) => innermostFolder(folders, path)?.path === folder;
  if (paths?.some(isOwn) === false) return [];
  const tree = new ProjectTree(requestFor(folder, settings));
  const named = paths?.filter((path) => isOwn(path) && isFile(path) && tree.includes(path));
  const groups = named?.length === 0 ? [] : tree.discover(named ?? []).groups;
  return groups.map((group) => ({ ...group, files: group.files.filter(isOwn) }));
}

function tell(news: FillNews): Promise<unknown> {
  return new Promise((resolve) => (process.connected ? process.send?.(news, resolve) : resolve(null)));
}

async function fill(order: FillOrder): Promise<void> {
  const groups = order.folders.flatMap((folder) => groupsOf(folder, order));
  const store = Store.at(undefined);
  const run = new BatchRun(groups, store);
  let countTaken = () => 0;
  const told = new Set<Diagnostic>();
  const onFound = (found: readonly Diagnostic[]) => {
    for (const each of found) told.add(each);
    return order.paths === null && tell({ found, taken: countTaken() });
  };
  const timer = setInterval(() => onFound([]), NEWS_EVERY_MS);
  const follow = (count: () => number) => {
    countTaken = count;
  };
  const found = await run.check({ follow, onFound });
  clearInterval(timer);
  await onFound([...run.reused, ...found.filter((each) => !told.has(each))]);
  try {
    run.save();
    // Validating what has just been stored notes the stamps of the libraries, which the next start then need not read.
    if (run.missedCount > 0 && order.paths !== null) new BatchRun(groups, store).save();
  } catch {
    // A cache that cannot be written only costs time.
  }
}

export function run(): void {
  const order: FillOrder = JSON.parse(process.argv[3]);
  if (!order.outlivesServer) process.on("disconnect", () => process.exit(1));
  fill(order).then(
    () => process.exit(0),
    () => process.exit(1),
  );
}
