// Runs one job against the cache. Worker threads and cluster nodes both come through here.
import type { Job } from "../dag/executor.ts";
import { origin } from "../dag/keys.ts";
import type { TaskContext } from "../dag/stage.ts";
import type { Store } from "../dag/store.ts";
import { runChain } from "./chain.ts";
import { runCount } from "./count.ts";
import { runDensity } from "./density.ts";
import { runTheory } from "./theory.ts";

const TASKS: Record<string, (params: never, context: TaskContext) => unknown> = {
  chain: runChain,
  count: runCount,
  density: runDensity,
  theory: runTheory,
};

const CHECKPOINT_MS = 1000 * (Number(process.env.QUEENS_CHECKPOINT_SECONDS) || 20);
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

export function executeJob(store: Store, { task, params, key }: Job, report: (fraction: number) => void): void {
  // Another run on the same cache may have got here first.
  if (store.read("units", key)) return;
  const saved = store.read("checkpoints", key);
  const started = performance.now();
  const save = (shelf: "units" | "checkpoints", value: unknown): void => {
    const seconds = (saved?.header.seconds ?? 0) + (performance.now() - started) / 1000;
    store.write(shelf, key, { ...origin(`tasks/${task}`), seconds }, JSON.stringify(value));
  };
  const result = TASKS[task](params as never, {
    resumed: saved && JSON.parse(saved.content.toString()),
    report: throttle(REPORT_MS, report),
    checkpoint: throttle(CHECKPOINT_MS, (state: () => unknown) => save("checkpoints", state())),
  });
  save("units", result);
  store.remove("checkpoints", key);
}
