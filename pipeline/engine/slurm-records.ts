// The records of submissions, in the cache. A task reads its units from there, and a later run finds its jobs by them.

import { constants } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Submission } from "../../schemas/source/submission.ts";
import type { Job } from "./executor.ts";
import { decodeStored, mayAccess, namesIn, readIfPresent, removeFile } from "./files.ts";
import { belongsToAnother, writeShared } from "./sharing.ts";

/** NFS may go on hiding a new file for 60 s (acdirmax in nfs(5)). */
export const LATE_SECONDS = 90;
const NAME = /^queens-[0-9a-f]{16}/;

export function writeRecord(folder: string, name: string, tasks: Job[][]): void {
  const record: Submission = { schemaVersion: 1, name, tasks };
  writeShared(dirname(folder), basename(folder), `${name}.json`, JSON.stringify(record));
}

export function readRecords(folder: string): Submission[] {
  const paths = namesIn(folder).flatMap((file) => (file.replace(NAME, "") === ".json" ? join(folder, file) : []));
  // Another user's earlier release may have left one unreadable.
  const readable = paths.filter((path) => mayAccess(path, constants.R_OK) || !belongsToAnother(path));
  return readable.flatMap((path) => decodeStored<Submission>(readIfPresent(path), path) ?? []);
}

/** With their scripts and logs. */
export function removeRecords(folder: string, names: string[]): void {
  for (const file of namesIn(folder)) if (names.includes(NAME.exec(file)?.[0] ?? "")) removeFile(join(folder, file));
}
