import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { TEMPORARY_FILE } from "./files.ts";
import { codeOf } from "./keys.ts";
import { SHELVES, type Shelf, type Store } from "./store.ts";

/** A younger temporary file may belong to a run that is still going. */
const ABANDONED_AFTER_MS = 60_000;
const SLURM_FILE = /^queens-[0-9a-f]{16}(\.json|\.sh|-\d+\.log)$/;

function filesIn(folder: string, pattern: RegExp): string[] {
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => pattern.test(name))
        .map((name) => join(folder, name))
    : [];
}

/**
 * Entries that no run of this code can use: damaged ones, those that other code made, and the
 * checkpoints of finished units. Finished units stay, since a run with more replicas needs them.
 */
function unusable(store: Store): string[] {
  const finished = new Set(store.keys("units"));
  const isStale = (shelf: Shelf, key: string): boolean => {
    const header = store.read(shelf, key)?.header;
    return !header || header.code !== codeOf(header.module) || (shelf === "checkpoints" && finished.has(key));
  };
  return SHELVES.flatMap((shelf) =>
    store
      .keys(shelf)
      .filter((key) => isStale(shelf, key))
      .map((key) => store.path(shelf, key)),
  );
}

/** Removes only files whose names the pipeline gives, so a user's own files in the folder are safe. */
export function cleanCache(
  store: Store,
  { all, dryRun }: { all: boolean; dryRun: boolean },
): { files: number; bytes: number } {
  const abandoned = [".", "slurm", ...SHELVES]
    .flatMap((folder) => filesIn(join(store.folder, folder), TEMPORARY_FILE))
    .filter(
      (path) =>
        all || Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > ABANDONED_AFTER_MS,
    );
  const everything = (): string[] => [
    ...SHELVES.flatMap((shelf) => store.keys(shelf).map((key) => store.path(shelf, key))),
    ...filesIn(join(store.folder, "slurm"), SLURM_FILE),
  ];
  const paths = [...abandoned, ...(all ? everything() : unusable(store))];
  let bytes = 0;
  for (const path of paths) {
    bytes += statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    if (!dryRun) rmSync(path, { force: true });
  }
  return { files: paths.length, bytes };
}
