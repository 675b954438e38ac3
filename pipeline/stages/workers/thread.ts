// The entry point of a worker thread.

import { parentPort } from "node:worker_threads";
import { executeJob } from "../../engine/execute.ts";
import type { Job } from "../../engine/executor.ts";
import { Store } from "../../engine/store.ts";
import { TASKS } from "./tasks.ts";

export default function work({ cache, job }: { cache: string; job: Job }): void {
  executeJob(TASKS, new Store(cache), job, (fraction) => parentPort?.postMessage({ key: job.key, fraction }));
}
