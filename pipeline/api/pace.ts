import { setImmediate } from "node:timers/promises";

const YIELD_MS = 50;

/** For long work on this thread. Call the result often: now and then it reports, and returns a pause that lets other work in. */
export function pacer(signal: AbortSignal | undefined, report: () => void): () => Promise<void> | undefined {
  signal?.throwIfAborted();
  let yielded = performance.now();
  async function pause(): Promise<void> {
    report();
    await setImmediate();
    signal?.throwIfAborted();
    yielded = performance.now();
  }
  return () => (performance.now() - yielded < YIELD_MS ? undefined : pause());
}
