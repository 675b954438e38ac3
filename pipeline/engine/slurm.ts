// Units as Slurm job arrays over a shared cache. A unit is done when its result is in the cache,
// whatever its task's exit code, and lost when it is neither there nor in the queue.

import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RunError } from "../errors.ts";
import type { Executor, Job } from "./executor.ts";
import {
  cancel,
  hasOneWayToRun,
  logFile,
  type Queue,
  readLimits,
  readQueue,
  requireCommands,
  submitArray,
} from "./slurm-commands.ts";
import { requireSlurm, type SlurmOptions } from "./slurm-options.ts";
import { LATE_SECONDS, readRecords, removeRecords, writeRecord } from "./slurm-records.ts";
import { Reminders } from "./slurm-states.ts";
import { Waves } from "./slurm-waves.ts";
import { SLURM_FOLDER, type Store } from "./store.ts";

/** One look at the queue can mislead, so a task must be gone, or hopeless, for this many polls. */
const POLLS_TO_BE_SURE = 3;
/** While nothing changes, the time between polls grows to this many times the shortest. */
const MOST_BACKING_OFF = 12;
/** In shortest polls, so ten minutes and an hour by default. */
const [POLLS_TO_REMIND, POLLS_TO_STALL] = [120, 720];
/** Lets every stage queue its units before the first submission. */
const GATHER_MS = 200;

interface Waiting {
  job: Job;
  resolve(): void;
  reject(error: unknown): void;
  /** The array and the index that have it. */
  task?: { name: string; index: number };
  submissions: number;
  /** Since its task left the queue. */
  missing?: { polls: number; since: number };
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
  /** The arrays that this run submitted. */
  private readonly own = new Set<string>();
  /** Those of them whose submission got no answer, until the queue shows them. */
  private readonly unconfirmed = new Set<string>();
  /** Earlier runs' arrays that hold some of our units, each with the indices that hold nothing else. */
  private readonly adopted = new Map<string, number[]>();
  /** Arrays that may start in another partition than the one that their reason is about. */
  private readonly withChoice = new Set<string>();
  private readonly reminders: Reminders;
  private readonly said = new Set<string>();
  private readonly stop = new AbortController();
  private readonly folder: string;
  private supervising: Promise<void> | undefined;
  private hopelessPolls = 0;
  private lastProgress = 0;
  /** Why the last tasks were not submitted. */
  private refused = "";

  constructor(
    private readonly store: Store,
    private readonly options: SlurmOptions,
    private readonly note: (line: string) => void,
  ) {
    requireSlurm(options);
    requireCommands();
    this.folder = join(store.folder, SLURM_FOLDER);
    this.reminders = new Reminders(1000 * POLLS_TO_REMIND * this.pollSeconds, note);
  }

  run(job: Job): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.add({ job, resolve, reject, submissions: 0 });
      this.supervising ??= this.supervise().catch((error: unknown) => {
        for (const waiting of this.waiting) waiting.reject(error);
      });
    });
  }

  async close(detach: boolean): Promise<void> {
    this.stop.abort();
    await this.supervising;
    if (this.own.size + this.adopted.size === 0) return;
    if (detach && this.waiting.size > 0) return this.note("The Slurm jobs go on; the same command reattaches to them.");
    // The rest of an adopted array is another run's work, and must go on.
    const queue = await readQueue([...this.own, ...this.adopted.keys()]);
    const live = [...(queue ?? [])].filter(([, task]) => task.live);
    const isOurs = (key: string): boolean =>
      [...this.adopted].some(([name, indices]) => indices.some((index) => key === `${name} ${index}`));
    const running = [...this.own].filter(
      (name) => !queue || this.unconfirmed.has(name) || live.some(([, task]) => task.name === name),
    );
    for (const command of await cancel(
      running,
      live.filter(([key]) => isOurs(key)).map(([, { id }]) => id),
    ))
      this.note(`Slurm did not answer; cancel the job with: ${command}`);
    const spent = [...this.adopted.keys()].filter(
      (name) => queue && !live.some(([key, task]) => task.name === name && !isOurs(key)),
    );
    if (this.waiting.size === 0) removeRecords(this.folder, [...this.own, ...spent]);
  }

  private get pollSeconds(): number {
    return this.options.pollSeconds ?? 5;
  }

  private sayOnce(line: string): void {
    if (!this.said.has(line)) this.note(line);
    this.said.add(line);
  }

  private pause(factor: number): Promise<void> {
    const seconds = this.pollSeconds * Math.min(factor, MOST_BACKING_OFF);
    return sleep(1000 * seconds, undefined, { signal: this.stop.signal });
  }

  /** The one limit on waiting. Whatever the cause, a run in which nothing can move must end. */
  private requireProgress(cause: string): void {
    const seconds = this.options.stallSeconds ?? POLLS_TO_STALL * this.pollSeconds;
    if (performance.now() - this.lastProgress > 1000 * seconds)
      throw new RunError(
        `no task has run or waited its turn for ${seconds} s: ${cause}; once that is mended the same command resumes, or raise --stall-seconds`,
      );
  }

  private async answerOf<Value>(ask: () => Promise<Value | null>): Promise<Value> {
    for (let tries = 1; ; tries++) {
      const value = await ask();
      if (value) return value;
      this.sayOnce("Slurm does not answer; trying again.");
      this.requireProgress("Slurm has stopped answering");
      await this.pause(tries);
    }
  }

  private async supervise(): Promise<void> {
    await sleep(GATHER_MS, undefined, { signal: this.stop.signal });
    this.lastProgress = performance.now();
    const limits = await this.answerOf(readLimits);
    const waves = new Waves(limits);
    const missesNoEnd = limits.memory > 2 * MOST_BACKING_OFF * this.pollSeconds;
    await this.reattach();
    // Arrays that have ended still take room, for as long as Slurm lists them.
    let listed: string[] = [];
    for (let patience = 1; this.waiting.size > 0; ) {
      const before = this.waiting.size;
      // The queue is read before the cache, so a task that ends in between is not taken for lost.
      const queue = await this.answerOf(() =>
        readQueue([...new Set([...listed, ...[...this.waiting].flatMap(({ task }) => task?.name ?? [])])]),
      );
      listed = [...queue.values()].map(({ name }) => name);
      this.settle();
      await this.explainWaiting(queue);
      const due = [...this.waiting].filter((waiting) => !waiting.task || this.isLost(waiting, queue, missesNoEnd));
      // A task that is held after a failed launch would keep its place in the queue for good.
      await cancel(
        [],
        [...queue.values()].flatMap(({ id, name, failedToLaunch }) => (failedToLaunch && this.own.has(name) ? id : [])),
      );
      const submitted = await this.submit(due, queue, waves);
      const tasks = [...queue.values()];
      // The wait for a lost task's result has a limit of its own.
      const isAwaited = (waiting: Waiting): boolean =>
        Boolean(waiting.missing) && !due.includes(waiting) && !this.unconfirmed.has(waiting.task?.name ?? "");
      if (
        this.waiting.size !== before ||
        tasks.some(({ isOnItsWay }) => isOnItsWay) ||
        [...this.waiting].some(isAwaited)
      )
        this.lastProgress = performance.now();
      const stuck = tasks.find(({ words }) => words);
      this.requireProgress(stuck ? `job ${stuck.id} waits for the reason ${stuck.words}` : this.refused);
      const inDoubt =
        this.hopelessPolls > 0 || [...this.waiting].some(({ missing }) => missing && missing.polls < POLLS_TO_BE_SURE);
      patience = submitted || inDoubt || this.waiting.size !== before ? 1 : 1.3 * patience;
      if (this.waiting.size > 0) await this.pause(patience);
    }
    this.supervising = undefined;
  }

  /** Adopts the tasks of an earlier submitter that are still in the queue. */
  private async reattach(): Promise<void> {
    const records = readRecords(this.folder).filter(({ name }) => !this.own.has(name));
    const queue = await this.answerOf(() => readQueue(records.map(({ name }) => name)));
    const byKey = new Map([...this.waiting].map((waiting) => [waiting.job.key, waiting]));
    for (const { name, tasks } of records) {
      tasks.forEach((jobs, index) => {
        const wanted = jobs.flatMap(({ key }) => byKey.get(key) ?? []);
        if (!queue.get(`${name} ${index}`)?.live || wanted.length === 0) return;
        this.sayOnce(`Reattached to Slurm job ${name}.`);
        for (const waiting of wanted) Object.assign(waiting, { task: { name, index }, submissions: 1 });
        const allOurs = jobs.every(({ key }) => byKey.has(key) || this.store.read("units", key));
        this.adopted.set(name, [...(this.adopted.get(name) ?? []), ...(allOurs ? [index] : [])]);
      });
    }
  }

  private settle(): void {
    // One listing is cheaper than a look for each file, and makes NFS forget which files it found missing.
    const present = new Set(this.store.keys("units"));
    for (const waiting of this.waiting) {
      if (!present.has(waiting.job.key) || !this.store.read("units", waiting.job.key)) continue;
      this.unconfirmed.delete(waiting.task?.name ?? "");
      this.waiting.delete(waiting);
      waiting.resolve();
    }
  }

  private async explainWaiting(queue: Queue): Promise<void> {
    const ours = [...this.waiting].flatMap(({ task }) => (task && queue.get(`${task.name} ${task.index}`)) ?? []);
    for (const { name } of queue.values()) this.unconfirmed.delete(name);
    this.reminders.look(ours);
    const hopeless = ours.find((task) => task.hopeless && !this.withChoice.has(task.name));
    this.hopelessPolls = hopeless ? this.hopelessPolls + 1 : 0;
    if (!hopeless || this.hopelessPolls < POLLS_TO_BE_SURE) return;
    const hasOneWay = await hasOneWayToRun(hopeless.name);
    if (hasOneWay)
      throw new RunError(
        `Slurm can never start job ${hopeless.id}, for the reason ${hopeless.words}; check --partition, --account, --time and --sbatch`,
      );
    if (hasOneWay !== null) this.withChoice.add(hopeless.name);
  }

  /** If we see the end of every task that runs, then one that vanishes was cancelled before it started. */
  private isLost(waiting: Waiting, queue: Queue, missesNoEnd: boolean): boolean {
    const { name, index } = waiting.task as NonNullable<Waiting["task"]>;
    const seen = queue.get(`${name} ${index}`);
    waiting.missing =
      seen?.live && !seen.failedToLaunch
        ? undefined
        : { polls: (waiting.missing?.polls ?? 0) + 1, since: waiting.missing?.since ?? Date.now() };
    if (!waiting.missing || waiting.missing.polls < POLLS_TO_BE_SURE) return false;
    if (this.unconfirmed.has(name)) {
      // If Slurm takes it after all, its tasks now find nothing to do.
      writeRecord(this.folder, name, []);
      Object.assign(waiting, { task: undefined, missing: undefined, submissions: waiting.submissions - 1 });
      return true;
    }
    const isLastTry = waiting.submissions > (this.options.retries ?? 3);
    // A task that Slurm saw fail has no result to wait for. Still, the run does not give up before one could show.
    const mayBeLate = isLastTry || (seen ? seen.state === "COMPLETED" : !missesNoEnd);
    if (mayBeLate && Date.now() - waiting.missing.since < 1000 * (this.options.lateSeconds ?? LATE_SECONDS)) {
      this.sayOnce("A task has ended and its result does not show yet; waiting for the file system.");
      return false;
    }
    if (!isLastTry) return true;
    throw new RunError(
      `a Slurm task ended ${waiting.submissions} times without its result; see ${logFile(this.folder, name, index)}, check that the nodes see this folder and that --time is enough, and run the same command again`,
    );
  }

  /** As many of these as there is room for. Returns whether it submitted any. */
  private async submit(due: Waiting[], queue: Queue, waves: Waves): Promise<boolean> {
    const tasks = packTasks(
      due.map((waiting) => ({ waiting, seconds: waiting.job.seconds })),
      this.options.taskSeconds ?? 60,
    );
    const alreadyQueued = [...queue.values()].filter(({ live }) => live).length;
    if (tasks.length > 0) waves.startPoll(queue.size - alreadyQueued);
    let queued = alreadyQueued;
    if (waves.room(queued) === 0)
      this.refused = `Slurm still lists ${queue.size} of our tasks, which leaves no room under MaxJobCount; MinJobAge must let ended ones go`;
    while (tasks.length > 0 && waves.room(queued) > 0) {
      this.stop.signal.throwIfAborted();
      const array = tasks.slice(0, waves.room(queued)).map((task) => task.map(({ waiting }) => waiting));
      const name = `queens-${randomBytes(8).toString("hex")}`;
      // The record comes first, so that no job can be in the queue without one.
      writeRecord(
        this.folder,
        name,
        array.map((task) => task.map(({ job }) => job)),
      );
      this.own.add(name);
      const answer = await submitArray(this.store.folder, this.folder, name, array.length, this.options);
      waves.learn(answer, array.length, queued);
      if (answer.kind === "accepted") this.lastProgress = performance.now();
      else this.refused = `sbatch says: ${answer.text}`;
      if (answer.kind === "full" || answer.kind === "policy") {
        this.sayOnce("Slurm takes no more jobs for now; the rest follow in waves.");
        this.own.delete(name);
        removeRecords(this.folder, [name]);
        continue;
      }
      const verb = array.flat().some(({ task }) => task) ? "Resubmitted lost work as" : "Submitted";
      array.forEach((task, index) => {
        for (const waiting of task)
          Object.assign(waiting, { task: { name, index }, submissions: waiting.submissions + 1, missing: undefined });
      });
      queued += tasks.splice(0, array.length).length;
      if (answer.kind === "silence") {
        this.unconfirmed.add(name);
        this.note(`sbatch got no answer (${answer.text}); the queue will show whether it took job ${name}.`);
        break;
      }
      this.note(`${verb} Slurm job ${name}, with ${array.length} tasks.`);
    }
    return queued > alreadyQueued;
  }
}
