import { availableParallelism, totalmem } from "node:os";
import { expect, test } from "vitest";
import { usableCores, usableMemory } from "../../server/batch/machine.js";
import { folderWith } from "../project/support.js";

test.runIf(process.platform === "linux").each([
  [{}, availableParallelism(), totalmem()],
  [
    { "sys/fs/cgroup/cpu.max": "max 100000\n", "sys/fs/cgroup/memory.max": "max\n" },
    availableParallelism(),
    totalmem(),
  ],
  [{ "sys/fs/cgroup/cpu.max": "50000 100000\n", "sys/fs/cgroup/memory.max": "1000\n" }, 1, 1000],
  [
    {
      "proc/self/cgroup": "0::/pods/one\n",
      "sys/fs/cgroup/pods/cpu.max": "1000 1000",
      "sys/fs/cgroup/pods/one/memory.max": "5",
    },
    1,
    5,
  ],
  [
    {
      "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "100\n",
      "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100\n",
      "sys/fs/cgroup/memory/memory.limit_in_bytes": "7\n",
    },
    1,
    7,
  ],
])("the limits of a container: %j", (files, cores, memory) => {
  const top = folderWith(files);
  expect([usableCores(top), usableMemory(top)]).toEqual([cores, memory]);
});
