// The cache. An entry's name is a hash of all that decides its content, and it appears by rename.
// So runs share a cache with no locks: at worst, two of them write the same bytes.

import { join, resolve } from "node:path";
import type { EntryHeader } from "../../schemas/source/entry.ts";
import { decodeStored, namesIn, readIfPresent, removeFile, sha256 } from "./files.ts";
import { belongsToAnother, prepareCache, writeShared } from "./sharing.ts";

export const DEFAULT_CACHE = "data/cache";
export const SHELVES = ["stages", "units", "checkpoints"] as const;
/** Beside the shelves: the records of Slurm jobs, and those of runs that are going on. */
export const [SLURM_FOLDER, LIVE_FOLDER] = ["slurm", "live"];
export const FOLDERS = [...SHELVES, SLURM_FOLDER, LIVE_FOLDER];
export type Shelf = (typeof SHELVES)[number];

export interface Entry {
  header: EntryHeader;
  content: Buffer;
}

export class Store {
  readonly folder: string;
  private writable = false;

  constructor(
    folder: string,
    private readonly onFirstWork?: () => void,
  ) {
    this.folder = resolve(folder);
  }

  /** Fails before the work, and not after it. */
  requireWritable(): void {
    if (this.writable) return;
    prepareCache(this.folder, FOLDERS);
    this.writable = true;
    this.onFirstWork?.();
  }

  path(shelf: Shelf, key: string): string {
    return join(this.folder, shelf, `${key}.entry`);
  }

  /** Undefined if the entry is missing or fails its hash. */
  read(shelf: Shelf, key: string): Entry | undefined {
    const bytes = readIfPresent(this.path(shelf, key));
    if (!bytes) return undefined;
    const lineEnd = bytes.indexOf("\n");
    const header = decodeStored<EntryHeader>(bytes.subarray(0, lineEnd), this.path(shelf, key));
    const content = bytes.subarray(lineEnd + 1);
    return header?.sha256 === sha256(content) ? { header, content } : undefined;
  }

  write(shelf: Shelf, key: string, about: Omit<EntryHeader, "schemaVersion" | "sha256">, text: string): Entry {
    const header: EntryHeader = { schemaVersion: 1, sha256: sha256(text), ...about };
    writeShared(this.folder, shelf, `${key}.entry`, `${JSON.stringify(header)}\n${text}`);
    return { header, content: Buffer.from(text) };
  }

  remove(shelf: Shelf, key: string): void {
    try {
      removeFile(this.path(shelf, key));
    } catch (error) {
      // A sticky folder keeps another user's file.
      if (!belongsToAnother(this.path(shelf, key))) throw error;
    }
  }

  keys(shelf: Shelf): string[] {
    return namesIn(join(this.folder, shelf)).flatMap((name) => /^([0-9a-f]{64})\.entry$/.exec(name)?.[1] ?? []);
  }
}
