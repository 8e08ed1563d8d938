// Replacing a file so that nobody ever sees half of it, and nothing but its text changes.

import { spawnSync } from "node:child_process";
import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { realPath } from "../../project/files/disk.js";
import { readListing } from "../../project/files/listing.js";
import { sharedIntegers } from "../../project/threads.js";
import { uninterrupted } from "./interruption.js";

const DRAFT = /^\.tyto-(\d+)-[a-z\d]+$/;

/** On Windows, virus scanners, indexers and editors hold a file open for a moment, and it cannot be replaced meanwhile. */
const RETRY_DELAYS_MS = process.platform === "win32" ? [10, 30, 60, 100, 200, 400, 800, 1400] : [];

/** Node cannot read extended attributes or access lists, so the system's own `cp` carries them over. */
function copyAttributes(target: string, draft: string): void {
  if (process.platform === "win32") {
    copyFileSync(target, draft);
    return;
  }
  const flags = process.platform === "linux" ? ["--attributes-only", "--preserve=mode,xattr"] : ["-p"];
  const { status, stderr } = spawnSync("/bin/cp", [...flags, target, draft], {
    encoding: "utf8",
    env: { LC_ALL: "C" },
  });
  // Where there is no `cp` that knows of them, it cannot be told whether there are any.
  if (status !== 0 && /(?:setting|could not copy extended) attribute|preserving permissions/.test(stderr ?? ""))
    throw new Error("its extended attributes could not be kept");
}

function copyOwnership(descriptor: number, { uid, gid, mode }: Stats): void {
  const own = fstatSync(descriptor);
  try {
    if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, uid, gid);
  } catch {
    throw new Error(
      own.uid === uid ? "its group could not be kept" : "it belongs to another user, and would become yours",
    );
  }
  fchmodSync(descriptor, mode & 0o7777);
}

function replace(draft: string, target: string): void {
  for (const delay of [...RETRY_DELAYS_MS, null]) {
    try {
      renameSync(draft, target);
      return;
    } catch (error) {
      const isHeld = error instanceof Error && "code" in error && /^(?:EPERM|EBUSY|EACCES)$/.test(String(error.code));
      if (!isHeld || RETRY_DELAYS_MS.length === 0) throw error;
      if (delay === null) throw new Error("another program holds it open");
      Atomics.wait(sharedIntegers(1), 0, 0, delay);
    }
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}

/** A process that was killed outright has had no chance to remove its own. */
function removeOrphanedDrafts(folder: string): void {
  for (const name of readListing(folder).entries.keys()) {
    const owner = DRAFT.exec(name)?.[1];
    if (owner !== undefined && !isRunning(Number(owner))) rmSync(join(folder, name), { force: true });
  }
}

/**
 * Writes through a symbolic link. Keeps the file's mode, owner, group and extended attributes, or throws an error whose
 * message is a clause that says why it cannot.
 */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  const target = realPath(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats !== undefined) {
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.nlink > 1) throw new Error("it has other names (hard links), which would keep the old text");
    accessSync(target, constants.W_OK);
  }
  removeOrphanedDrafts(dirname(target));
  const draft = join(dirname(target), `.tyto-${process.pid}-${Math.random().toString(36).slice(2)}`);
  uninterrupted(() => {
    closeSync(openSync(draft, "wx", stats === undefined ? 0o666 : 0o600));
    try {
      if (stats !== undefined) copyAttributes(target, draft);
      const descriptor = openSync(draft, "r+");
      try {
        ftruncateSync(descriptor);
        writeFileSync(descriptor, bytes);
        if (stats !== undefined) copyOwnership(descriptor, stats);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      replace(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
