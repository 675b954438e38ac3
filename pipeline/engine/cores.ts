// A container may see every core of its host, and have a quota of only a few. Node 20 does not look at that.
import { constants, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { mayAccess } from "./files.ts";

const readOrEmpty = (path: string): string => (mayAccess(path, constants.R_OK) ? readFileSync(path, "utf8") : "");

/** The tightest quota, in cores, of this process's control group and of those above it. `root` is for tests. */
export function cpuQuota(root = "/"): number {
  const groups = readOrEmpty(join(root, "proc/self/cgroup")).matchAll(/^\d+:((?:[^:]*,)?cpu(?:,[^:]*)?|):(.*)$/gm);
  const quotas = [...groups].flatMap(([, controllers, path]) =>
    path.split("/").map((_, depth, names) => {
      const read = (name: string): string =>
        readOrEmpty(join(root, "sys/fs/cgroup", controllers, ...names.slice(0, depth + 1), name));
      // Version 2 has both numbers in one file, and "max" for no quota. Version 1 has two files, and −1.
      const [quota, period] = controllers
        ? [read("cpu.cfs_quota_us"), read("cpu.cfs_period_us")]
        : read("cpu.max").split(" ");
      return Number(quota) / Number(period);
    }),
  );
  return Math.min(...quotas.filter((cores) => cores > 0));
}

export function usableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota()));
}
