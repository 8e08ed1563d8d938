// How much of the machine this process may use. In a container that is less than it can see.

import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { readSettingsText } from "../project/files/disk.js";
import { ancestry } from "../project/files/paths.js";

/** The folders of the process's control group and of those around it, whose limits all apply. */
function controlGroups(top: string): string[] {
  const own = /^0::(.*)$/m.exec(readSettingsText(join(top, "proc/self/cgroup")) ?? "")?.[1] ?? "/";
  return ancestry(own).map((group) => join(top, "sys/fs/cgroup", group));
}

function numbersIn(folder: string, name: string): number[] {
  return (readSettingsText(join(folder, name)) ?? "").split(" ").map((word) => Number.parseInt(word, 10));
}

/** The least of the limits that are set. `top` is the root of the file system. */
function limitOf(top: string, read: (folder: string) => readonly number[]): number {
  const limits = process.platform === "linux" ? controlGroups(top).flatMap(read) : [];
  return Math.min(...limits.filter((limit) => limit > 0));
}

export function usableCores(top = "/"): number {
  const quota = limitOf(top, (folder) => {
    const [time, period] = numbersIn(folder, "cpu.max");
    return [
      time / period,
      numbersIn(folder, "cpu/cpu.cfs_quota_us")[0] / numbersIn(folder, "cpu/cpu.cfs_period_us")[0],
    ];
  });
  return Math.min(availableParallelism(), Math.ceil(quota));
}

export function usableMemory(top = "/"): number {
  const limit = limitOf(top, (folder) => [
    ...numbersIn(folder, "memory.max"),
    ...numbersIn(folder, "memory/memory.limit_in_bytes"),
  ]);
  return Math.min(totalmem(), limit);
}
