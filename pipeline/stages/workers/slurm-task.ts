// The entry point of one task of a Slurm array: node slurm-task.js CACHE SUBMISSION.

import { readFileSync } from "node:fs";
import type { Submission } from "../../../schemas/source/submission.ts";
import { executeJob } from "../../engine/execute.ts";
import { Store } from "../../engine/store.ts";
import { TASKS } from "./tasks.ts";

const [cache, record] = process.argv.slice(2);
try {
  const { tasks }: Submission = JSON.parse(readFileSync(record, "utf8"));
  for (const job of tasks[Number(process.env.SLURM_ARRAY_TASK_ID)]) executeJob(TASKS, new Store(cache), job, () => {});
} catch (error) {
  console.error(`queens: ${(error as Error).message}`);
  process.exitCode = 1;
}
