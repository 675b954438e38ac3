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

/** Entries that no run of this code can use: damaged, made by other code, or absorbed into a later entry. */
function unusable(store: Store): string[] {
  const absorbed = new Set<string>();
  // Stages come before the units that they absorb, and units before their checkpoints.
  return SHELVES.flatMap((shelf: Shelf) =>
    store.keys(shelf).flatMap((key) => {
      const header = store.read(shelf, key)?.header;
      if (!header || header.code !== codeOf(header.module) || absorbed.has(key)) return [store.path(shelf, key)];
      for (const finished of [key, ...(header.units ?? [])]) absorbed.add(finished);
      return [];
    }),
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
