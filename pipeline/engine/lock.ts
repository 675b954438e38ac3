// One writer at a time in a folder. A lock makes the others wait, but a writer that is paused can lose it
// without knowing. So every change also passes through the writer's own staging folder, which the next
// writer takes away. After that the first one can change nothing.
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lock } from "proper-lockfile";
import { errorCode, fileFault, RunError } from "../errors.ts";
import { removeTree } from "./files.ts";
import { Staging, type Writer } from "./staging.ts";

const LOCK = ".queens.lock";
/** A holder refreshes its lock every second. That of a killed run is taken over after this long. */
const STALE_MS = 4000;
const POLL_MS = 100;

export interface Patience {
  /** Ends the wait for another writer, but never a writing that has begun. */
  signal?: AbortSignal;
  note?(line: string): void;
}

/** A lock dated in the future, by another machine's clock, would never go stale. Its holder is gone if it stays unchanged. */
async function removeIfPostdated(path: string): Promise<void> {
  const changed = async (): Promise<number> => (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
  const before = await changed();
  if (before <= Date.now() + STALE_MS) return;
  await sleep(STALE_MS);
  if ((await changed()) === before) await removeTree(path);
}

/** Waits for as long as another writer is alive. Returns the function that unlocks. */
async function acquire(folder: string, onLost: () => void, { signal, note }: Patience): Promise<() => Promise<void>> {
  const lockfilePath = join(folder, LOCK);
  for (let polls = 0; ; polls++) {
    await removeIfPostdated(lockfilePath);
    try {
      // With the real path, two writers in one process would share the library's record of the lock.
      const name = `${lockfilePath}.${randomBytes(8).toString("hex")}`;
      return await lock(name, { lockfilePath, realpath: false, stale: STALE_MS, update: 1000, onCompromised: onLost });
    } catch (error) {
      if (errorCode(error) !== "ELOCKED") throw new RunError(fileFault("lock", folder, error));
    }
    if (polls === 0) note?.(`Waiting for another run that is writing to ${folder}.`);
    signal?.throwIfAborted();
    await sleep(POLL_MS);
  }
}

/** Runs the action as the folder's only writer, and then makes its changes. It fails if another writer takes over. */
export async function asOnlyWriter(
  folder: string,
  action: (writer: Writer) => Promise<void>,
  patience: Patience = {},
  tidy = (): void => {},
): Promise<void> {
  let [compromised, isStaging] = [false, false];
  const isLost = (): boolean => compromised || (isStaging && !existsSync(staging.path));
  const staging = new Staging(folder, () => {
    if (isLost())
      throw new RunError(
        `this run lost its lock on ${folder}, and stopped writing there; its results are in the cache, so run the same command again once no other run writes there`,
      );
  });
  const onLost = (): void => {
    compromised = true;
  };
  const unlock = await acquire(folder, onLost, patience);
  try {
    await staging.open();
    isStaging = true;
    await action(staging);
    await staging.commit();
    tidy();
  } finally {
    // A lock that was lost is now another run's. Once the library has noticed, it leaves that one alone.
    for (let waited = 0; isLost() && !compromised && waited < STALE_MS; waited += POLL_MS) await sleep(POLL_MS);
    await staging.close();
    await unlock().catch(() => {});
  }
}
