import { constants, statSync } from "node:fs";
import { join } from "node:path";
import { mayAccess, namesIn, removeFile, TEMPORARY_FILE } from "./files.ts";
import { codeOf } from "./keys.ts";
import { codesIfLive, PRESENCE_FILE } from "./presence.ts";
import { belongsToAnother } from "./sharing.ts";
import { readRecords } from "./slurm-records.ts";
import { FOLDERS, LIVE_FOLDER, SHELVES, SLURM_FOLDER, type Store } from "./store.ts";

/** A younger temporary file may belong to a run that is still going. */
const ABANDONED_AFTER_MS = 60_000;
const SLURM_FILE = /^queens-[0-9a-f]{16}(\.json|\.sh|-\d+\.log)$/;

function filesIn(folder: string, pattern: RegExp): string[] {
  return namesIn(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : []));
}

export interface Cleaning {
  /** Every entry, and not only those that no run of this code can use. */
  all: boolean;
  /** Also what belongs to another user or to a live run. `all` implies it. */
  others: boolean;
  dryRun: boolean;
}

export interface Cleaned {
  files: number;
  bytes: number;
  /** The files that stayed, by the reason. */
  left: { otherUsers: number; liveRuns: number; notPermitted: number };
}

interface Candidate {
  path: string;
  isLive: boolean;
}

/**
 * Entries that no run of this code can use: damaged ones, those that other code made, and the
 * checkpoints of finished units. Finished units stay, since a run with more replicas needs them.
 */
function unusable(store: Store, liveCodes: Set<string>): Candidate[] {
  const finished = new Set(store.keys("units"));
  // Slurm's tasks go on when their submitter has gone.
  const submitted = new Set(
    readRecords(join(store.folder, SLURM_FOLDER)).flatMap(({ tasks }) => tasks.flat().map(({ key }) => key)),
  );
  return SHELVES.flatMap((shelf) =>
    store.keys(shelf).flatMap((key): Candidate[] => {
      const path = store.path(shelf, key);
      if (!mayAccess(path, constants.R_OK)) return [{ path, isLive: false }];
      const header = store.read(shelf, key)?.header;
      const isSpent = !header || (shelf === "checkpoints" && finished.has(key));
      if (isSpent) return [{ path, isLive: false }];
      return header.code === codeOf(header.module)
        ? []
        : [{ path, isLive: liveCodes.has(header.code) || submitted.has(key) }];
    }),
  );
}

function candidates(store: Store, all: boolean): Candidate[] {
  const runs = filesIn(join(store.folder, LIVE_FOLDER), PRESENCE_FILE).map((path) => ({
    path,
    codes: codesIfLive(path),
  }));
  const isAbandoned = (path: string): boolean =>
    Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > ABANDONED_AFTER_MS;
  const leftovers = [
    ...[".", ...FOLDERS]
      .flatMap((folder) => filesIn(join(store.folder, folder), TEMPORARY_FILE))
      .filter((path) => all || isAbandoned(path)),
    ...runs.flatMap(({ path, codes }) => (codes ? [] : path)),
    ...(all ? SHELVES.flatMap((shelf) => store.keys(shelf).map((key) => store.path(shelf, key))) : []),
    ...(all ? filesIn(join(store.folder, SLURM_FOLDER), SLURM_FILE) : []),
  ];
  return [
    ...leftovers.map((path) => ({ path, isLive: false })),
    ...(all ? [] : unusable(store, new Set(runs.flatMap(({ codes }) => codes ?? [])))),
  ];
}

/** Removes only files whose names the pipeline gives, so a user's own files in the folder are safe. */
export function cleanCache(store: Store, { all, others, dryRun }: Cleaning): Cleaned {
  const result: Cleaned = { files: 0, bytes: 0, left: { otherUsers: 0, liveRuns: 0, notPermitted: 0 } };
  for (const { path, isLive } of candidates(store, all)) {
    const reason = all || others ? undefined : isLive ? "liveRuns" : belongsToAnother(path) ? "otherUsers" : undefined;
    if (reason) {
      result.left[reason]++;
      continue;
    }
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    try {
      if (!dryRun) removeFile(path);
      result.files++;
      result.bytes += size;
    } catch {
      result.left.notPermitted++;
    }
  }
  return result;
}
