// Runs one job against the cache. Worker threads and cluster nodes both come through here.
import { InputError } from "../errors.ts";
import { evaluateUnit } from "./encoding.ts";
import type { Job } from "./executor.ts";
import { origin, unitKey } from "./keys.ts";
import type { Task } from "./stage.ts";
import type { Store } from "./store.ts";

export function checkpointSeconds(): number {
  const given = process.env.QUEENS_CHECKPOINT_SECONDS || "20";
  if (Number(given) > 0) return Number(given);
  throw new InputError(`QUEENS_CHECKPOINT_SECONDS is ${JSON.stringify(given)}; give a number above 0, or unset it`);
}

const REPORT_MS = 250;

/** Lets a call through at most once in each interval, and never in the first. */
function throttle<Argument>(interval: number, action: (argument: Argument) => void): (argument: Argument) => void {
  let last = performance.now();
  return (argument) => {
    if (performance.now() - last < interval) return;
    action(argument);
    last = performance.now();
  };
}

export function executeJob(
  tasks: Record<string, Task>,
  store: Store,
  job: Job,
  report: (fraction: number) => void,
): void {
  const { params, key } = job;
  const task = tasks[job.task];
  // So the code that carries a job here, through threads or Slurm, need not be in the key.
  if (key !== unitKey(job.task, params)) throw new Error(`a unit of the task ${job.task} does not match its key`);
  // Another run on the same cache may have got here first.
  if (store.read("units", key)) return;
  const saved = store.read("checkpoints", key);
  const started = performance.now();
  const save = (shelf: "units" | "checkpoints", text: string): void => {
    const seconds = (saved?.header.seconds ?? 0) + (performance.now() - started) / 1000;
    store.write(shelf, key, { ...origin("task", task.name), seconds }, text);
  };
  const checkpoint = throttle(1000 * checkpointSeconds(), (text: () => string) => save("checkpoints", text()));
  save("units", evaluateUnit(task, params, saved?.content, throttle(REPORT_MS, report), checkpoint));
  store.remove("checkpoints", key);
}
