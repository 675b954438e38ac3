// A run says in the cache that it is going on, so that `clean` leaves its entries alone, whatever code it has.
import { randomBytes } from "node:crypto";
import { statSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import type { Presence } from "../../schemas/source/submission.ts";
import { errorCode } from "../errors.ts";
import { decodeStored, readIfPresent, removeFile } from "./files.ts";
import { allCodes } from "./keys.ts";
import { writeShared } from "./sharing.ts";
import { LIVE_FOLDER } from "./store.ts";

export const PRESENCE_FILE = /^queens-[0-9a-f]{16}\.json$/;
const BEAT_MS = 30_000;
/** Long enough for a busy run, and for two machines whose clocks differ. */
const SILENT_MS = 600_000;

/** Returns the function that takes it back. */
export function announce(cache: string): () => void {
  const name = `queens-${randomBytes(8).toString("hex")}.json`;
  const path = join(cache, LIVE_FOLDER, name);
  const presence: Presence = { schemaVersion: 1, host: hostname(), pid: process.pid, codes: allCodes() };
  writeShared(cache, LIVE_FOLDER, name, JSON.stringify(presence));
  const timer = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), BEAT_MS).unref();
  return () => {
    clearInterval(timer);
    removeFile(path);
  };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** The codes of the run that wrote this file. Undefined if that run has ended. */
export function codesIfLive(path: string): string[] | undefined {
  const presence = decodeStored<Presence>(readIfPresent(path), path);
  if (!presence) return undefined;
  const isFresh = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENT_MS;
  // A paused run stops touching its file, so on this machine its process decides.
  return (presence.host === hostname() ? isRunning(presence.pid) : isFresh) ? presence.codes : undefined;
}
