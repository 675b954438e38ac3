import { createHash, randomBytes } from "node:crypto";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, fileFault, InputError, RunError } from "../errors.ts";

/** What a killed process may leave behind. No user names a file like this, so it is safe to delete. */
export const TEMPORARY_FILE = /^\.queens-[0-9a-f]{16}\.tmp$/;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

const isAbsence = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(errorCode(error));

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw new RunError(fileFault("read", path, error));
  }
}

/** None if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (isAbsence(error)) return [];
    throw error;
  }
}

/** These two stand in for rmSync, which crashes or does nothing on a non-ASCII path in some Windows releases of Node. */
export function removeFile(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (!isAbsence(error)) throw error;
  }
}

export const removeTree = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

/** Some file systems have no modes, and that is no reason to stop. */
export function setMode(path: string, mode: number | undefined): void {
  try {
    if (mode !== undefined) chmodSync(path, mode);
  } catch {}
}

/** Node's own recursive mkdir never returns where a parent exists but refuses children, as /proc does. */
export function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  }
}

const PAUSES_MS = [10, 20, 50, 100, 200, 500, 1000, 2000];

/** On Windows a file that another program has open, such as a virus scanner, cannot be replaced until it is closed. */
export function renamePatiently(from: string, to: string, platform = process.platform, rename = renameSync): void {
  for (const pause of platform === "win32" ? PAUSES_MS : []) {
    try {
      return void rename(from, to);
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  rename(from, to);
}

/** The same, without blocking. */
export async function renameWhenFree(
  from: string,
  to: string,
  platform = process.platform,
  move = rename,
): Promise<void> {
  for (const pause of platform === "win32" ? PAUSES_MS : []) {
    try {
      return await move(from, to);
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
      await sleep(pause);
    }
  }
  return move(from, to);
}

function isHeldOpen(error: unknown): boolean {
  return ["EPERM", "EACCES", "EBUSY"].includes(errorCode(error));
}

function throughTemporaryFile(folder: string, content: string | Uint8Array, finish: (temporary: string) => void): void {
  const temporary = join(folder, `.queens-${randomBytes(8).toString("hex")}.tmp`);
  makeFolder(resolve(folder));
  try {
    writeFileSync(temporary, content);
    finish(temporary);
  } finally {
    if (existsSync(temporary)) removeFile(temporary);
  }
}

/**
 * A temporary file, then a rename. The temporary name is
 * one that no user has, so that a later run may delete what a killed one left. There is no fsync: a
 * file damaged by a power cut fails its hash, and is made again.
 */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  try {
    throughTemporaryFile(dirname(path), content, (temporary) => {
      setMode(temporary, mode);
      renamePatiently(temporary, path);
    });
  } catch (error) {
    throw new RunError(fileFault("write", path, error), { cause: error });
  }
}

/** Fails now, and not after an hour of work. */
export function requireWritable(folder: string): void {
  try {
    throughTemporaryFile(folder, "probe", () => {});
  } catch (error) {
    throw new InputError(fileFault("write to", folder, error));
  }
}

/** A temporary folder that lasts as long as the action. */
export async function inScratch<Result>(
  action: (folder: string) => Promise<Result>,
  parent = tmpdir(),
): Promise<Result> {
  requireWritable(parent);
  const folder = realpathSync.native(mkdtempSync(join(parent, "queens-")));
  try {
    return await action(folder);
  } finally {
    await removeTree(folder);
  }
}
