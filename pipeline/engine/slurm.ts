// Units as Slurm job arrays over a shared cache. A unit is done when its result is in the cache,
// whatever its task's exit code, and lost when it is neither there nor in the queue.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Submission } from "../../schemas/source/submission.ts";
import { RunError, refuseNewer } from "../errors.ts";
import type { Executor, Job } from "./executor.ts";
import { readIfPresent, writeAtomically } from "./files.ts";
import {
  cancel,
  liveTasks,
  logFile,
  readArrayLimit,
  requireSlurm,
  type SlurmOptions,
  submitArray,
} from "./slurm-commands.ts";
import type { Store } from "./store.ts";

/** A shared file system can show a file late, so a unit must stay missing for this many polls. */
const POLLS_UNTIL_LOST = 3;
const MOST_SILENT_POLLS = 60;
/** Lets every stage queue its units before the first submission. */
const GATHER_MS = 200;

interface Waiting {
  job: Job;
  resolve(): void;
  reject(error: unknown): void;
  /** The array and the index that last had it. */
  task?: { name: string; index: number };
  submissions: number;
  missedPolls: number;
}

/** Runs of jobs that take about `seconds` in all. A longer job goes alone. */
export function packTasks<Item extends { seconds: number }>(jobs: readonly Item[], seconds: number): Item[][] {
  const tasks: Item[][] = [];
  let room = 0;
  for (const job of jobs) {
    if (tasks.length === 0 || job.seconds > room) {
      tasks.push([]);
      room = seconds;
    }
    tasks[tasks.length - 1].push(job);
    room -= job.seconds;
  }
  return tasks;
}

export class SlurmExecutor implements Executor {
  private readonly waiting = new Set<Waiting>();
  /** The arrays that hold, or held, any of this run's units. */
  private readonly names = new Set<string>();
  private readonly stop = new AbortController();
  private readonly folder: string;
  private supervising: Promise<void> | undefined;

  constructor(
    private readonly store: Store,
    private readonly options: SlurmOptions,
    private readonly note: (line: string) => void,
  ) {
    requireSlurm(options);
    this.folder = join(store.folder, "slurm");
  }

  run(job: Job): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.add({ job, resolve, reject, submissions: 0, missedPolls: 0 });
      this.supervising ??= this.supervise().catch((error: unknown) => {
        for (const waiting of this.waiting) waiting.reject(error);
      });
    });
  }

  async close(detach: boolean): Promise<void> {
    this.stop.abort();
    await this.supervising;
    if (this.names.size === 0) return;
    if (detach && this.waiting.size > 0) return this.note("The Slurm jobs go on; the same command reattaches to them.");
    const stuck = await cancel([...this.names]);
    for (const name of stuck) this.note(`Slurm did not answer; cancel the job with: scancel --name=${name}`);
    if (this.waiting.size > 0) return;
    for (const file of readdirSync(this.folder))
      if (this.names.has(file.slice(0, 23))) rmSync(join(this.folder, file), { force: true });
  }

  private async supervise(): Promise<void> {
    const { signal } = this.stop;
    await sleep(GATHER_MS, undefined, { signal });
    const limit = await readArrayLimit();
    await this.reattach();
    for (let silentPolls = 0; this.waiting.size > 0; ) {
      // The queue is read before the cache, so a task that ends in between is not taken for lost.
      const live = await liveTasks([...this.names]);
      silentPolls = live ? 0 : silentPolls + 1;
      if (silentPolls > MOST_SILENT_POLLS)
        throw new RunError("squeue has stopped answering; when Slurm is back, the same command resumes");
      await this.submit(this.review(live), limit);
      if (this.waiting.size > 0) await sleep(1000 * (this.options.pollSeconds ?? 5), undefined, { signal });
    }
    this.supervising = undefined;
  }

  /** Adopts the tasks of an earlier submitter that are still in the queue. */
  private async reattach(): Promise<void> {
    const files = existsSync(this.folder)
      ? readdirSync(this.folder).filter((file) => /^queens-[0-9a-f]{16}\.json$/.test(file))
      : [];
    const records = files.flatMap((file): Submission[] => {
      const record: Submission | null = JSON.parse(readIfPresent(join(this.folder, file))?.toString() || "null");
      refuseNewer(record, join(this.folder, file));
      return record ? [record] : [];
    });
    const live = await liveTasks(records.map(({ name }) => name));
    if (!live) throw new RunError("squeue does not answer; try again when Slurm is up");
    const byKey = new Map([...this.waiting].map((waiting) => [waiting.job.key, waiting]));
    for (const { name, tasks } of records) {
      tasks.forEach((jobs, index) => {
        if (!live.has(`${name} ${index}`)) return;
        for (const waiting of jobs.flatMap(({ key }) => byKey.get(key) ?? [])) {
          if (!this.names.has(name)) this.note(`Reattached to Slurm job ${name}.`);
          this.names.add(name);
          Object.assign(waiting, { task: { name, index }, submissions: 1 });
        }
      });
    }
  }

  /** Settles what is done, and returns what needs submitting. */
  private review(live: Set<string> | null): Waiting[] {
    const retries = this.options.retries ?? 3;
    return [...this.waiting].filter((waiting) => {
      const { job, task } = waiting;
      if (this.store.read("units", job.key)) {
        this.waiting.delete(waiting);
        waiting.resolve();
        return false;
      }
      if (!task) return true;
      if (!live) return false;
      waiting.missedPolls = live.has(`${task.name} ${task.index}`) ? 0 : waiting.missedPolls + 1;
      if (waiting.missedPolls < POLLS_UNTIL_LOST) return false;
      if (waiting.submissions <= retries) return true;
      throw new RunError(
        `a Slurm task ended ${waiting.submissions} times without its result; see ${logFile(this.folder, task.name, task.index)}, check that the nodes see this folder and that --time is enough, and run the same command again`,
      );
    });
  }

  private async submit(due: Waiting[], limit: number): Promise<void> {
    const tasks = packTasks(
      due.map((waiting) => ({ waiting, seconds: waiting.job.seconds })),
      this.options.taskSeconds ?? 60,
    );
    for (let first = 0; first < tasks.length; first += limit) {
      this.stop.signal.throwIfAborted();
      const array = tasks.slice(first, first + limit).map((task) => task.map(({ waiting }) => waiting));
      const name = `queens-${randomBytes(8).toString("hex")}`;
      // The record comes first, so that no job can be in the queue without one.
      const record: Submission = { schemaVersion: 1, name, tasks: array.map((task) => task.map(({ job }) => job)) };
      writeAtomically(join(this.folder, `${name}.json`), JSON.stringify(record));
      this.names.add(name);
      await submitArray(this.store.folder, this.folder, name, array.length, this.options);
      this.note(
        `${array.flat().some(({ task }) => task) ? "Resubmitted lost work as" : "Submitted"} Slurm job ${name}, with ${array.length} tasks.`,
      );
      array.forEach((task, index) => {
        for (const waiting of task)
          Object.assign(waiting, { task: { name, index }, submissions: waiting.submissions + 1, missedPolls: 0 });
      });
    }
  }
}
