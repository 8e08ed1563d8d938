// Replacing a file so that nobody ever sees half of it.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { realPath } from "../../project/files/disk.js";

function copyOwnership(descriptor: number, { uid, gid, mode }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, mode & 0o7777);
}

/** Keeps the file's mode and owner, and writes through a symbolic link. Throws if the file is read-only. */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  const target = realPath(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats !== undefined) {
    if (!stats.isFile()) throw new Error("it is not a regular file");
    accessSync(target, constants.W_OK);
  }
  const draft = join(dirname(target), `.tyto-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(draft, "wx", stats === undefined ? 0o666 : 0o600);
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (stats !== undefined) copyOwnership(descriptor, stats);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
