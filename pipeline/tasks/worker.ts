// The entry point of a worker thread.
import { parentPort } from "node:worker_threads";
import type { Job } from "../dag/executor.ts";
import { Store } from "../dag/store.ts";
import { executeJob } from "./execute.ts";

export default function work({ cache, job }: { cache: string; job: Job }): void {
  executeJob(new Store(cache), job, (fraction) => parentPort?.postMessage({ key: job.key, fraction }));
}
