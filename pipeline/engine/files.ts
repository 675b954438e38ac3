import { createHash, randomBytes } from "node:crypto";
import fs from "node:fs";
import { rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, fileFault, InputError, RunError, refuseNewer } from "../errors.ts";

/** What a killed process may leave behind. No user names a file like this, so it is safe to delete. */
export const TEMPORARY_FILE = /^\.queens-[0-9a-f]{16}\.tmp$/;

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

const isAbsence = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(errorCode(error));

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw new RunError(fileFault("read", path, error));
  }
}

/** Undefined if it is absent or not JSON. A format above the `newest` version is refused. */
export function decodeStored<Value>(bytes: Buffer | undefined, source: string, newest = 1): Value | undefined {
  let document: Value | undefined;
  try {
    document = JSON.parse(String(bytes)) ?? undefined;
  } catch {}
  refuseNewer(document, source, newest);
  return document;
}

/** None if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (isAbsence(error)) return [];
    throw error;
  }
}

/** Every file below a folder, by its path from there with forward slashes. */
export function readFolder(folder: string, isWanted = (_name: string): boolean => true): Map<string, Buffer> {
  const all = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const names = all
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => isWanted(name) && fs.statSync(join(folder, name)).isFile());
  return new Map(names.sort().map((name) => [name, fs.readFileSync(join(folder, name))]));
}

/** These two stand in for rmSync, which crashes or does nothing on a non-ASCII path in some Windows releases of Node. */
export function removeFile(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch (error) {
    if (!isAbsence(error)) throw error;
  }
}

export const removeTree = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

export function mayAccess(path: string, mode: number): boolean {
  try {
    fs.accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** Some file systems have no modes, and that is no reason to stop. */
export function setMode(path: string, mode: number | undefined): void {
  try {
    if (mode !== undefined) fs.chmodSync(path, mode);
  } catch {}
}

/** Node's own recursive mkdir never returns where a parent exists but refuses children, as /proc does. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  }
}

const PAUSES_MS = [10, 20, 50, 100, 200, 500, 1000, 2000];

/** On Windows a file that another program has open, such as a virus scanner, cannot be replaced until it is closed. */
function pauseAfter(error: unknown, tries: number, platform: string): number {
  if (platform === "win32" && tries < PAUSES_MS.length && ["EPERM", "EACCES", "EBUSY"].includes(errorCode(error)))
    return PAUSES_MS[tries];
  throw error;
}

export function renamePatiently(
  from: string,
  to: string,
  platform = process.platform,
  rename = fs.renameSync,
  tries = 0,
): void {
  try {
    rename(from, to);
  } catch (error) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseAfter(error, tries, platform));
    renamePatiently(from, to, platform, rename, tries + 1);
  }
}

/** The same, without blocking. */
export async function renameWhenFree(
  from: string,
  to: string,
  platform = process.platform,
  move = rename,
  tries = 0,
): Promise<void> {
  try {
    await move(from, to);
  } catch (error) {
    await sleep(pauseAfter(error, tries, platform));
    await renameWhenFree(from, to, platform, move, tries + 1);
  }
}

function throughTemporaryFile(folder: string, content: string | Uint8Array, finish: (temporary: string) => void): void {
  const temporary = join(folder, `.queens-${randomBytes(8).toString("hex")}.tmp`);
  makeFolder(resolve(folder));
  try {
    fs.writeFileSync(temporary, content);
    finish(temporary);
  } finally {
    if (fs.existsSync(temporary)) removeFile(temporary);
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
  const folder = fs.realpathSync.native(fs.mkdtempSync(join(parent, "queens-")));
  try {
    return await action(folder);
  } finally {
    await removeTree(folder);
  }
}
