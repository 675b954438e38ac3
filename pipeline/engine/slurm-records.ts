// The records of submissions, in the cache. A task reads its units from there, and a later run finds its jobs by them.

import { basename, dirname, join } from "node:path";
import type { Submission } from "../../schemas/source/submission.ts";
import { refuseNewer } from "../errors.ts";
import type { Job } from "./executor.ts";
import { namesIn, readIfPresent, removeFile } from "./files.ts";
import { belongsToAnother, writeShared } from "./sharing.ts";

/** NFS may go on hiding a new file for 60 s (acdirmax in nfs(5)). */
export const LATE_SECONDS = 90;
const NAME = /^queens-[0-9a-f]{16}/;

export function writeRecord(folder: string, name: string, tasks: Job[][]): void {
  const record: Submission = { schemaVersion: 1, name, tasks };
  writeShared(dirname(folder), basename(folder), `${name}.json`, JSON.stringify(record));
}

/** Null if it has gone, or if another user's earlier release left it unreadable. */
function parsed(path: string): Submission | null {
  try {
    return JSON.parse(readIfPresent(path)?.toString() || "null");
  } catch (error) {
    if (belongsToAnother(path)) return null;
    throw error;
  }
}

export function readRecords(folder: string): Submission[] {
  return namesIn(folder)
    .filter((file) => file.replace(NAME, "") === ".json")
    .flatMap((file) => {
      const record = parsed(join(folder, file));
      refuseNewer(record, join(folder, file));
      return record ?? [];
    });
}

/** With their scripts and logs. */
export function removeRecords(folder: string, names: string[]): void {
  for (const file of namesIn(folder)) if (names.includes(NAME.exec(file)?.[0] ?? "")) removeFile(join(folder, file));
}
