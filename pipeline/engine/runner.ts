import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import type { StageKey } from "../../schemas/source/entry.ts";
import { RunError } from "../errors.ts";
import { decode, evaluate } from "./encoding.ts";
import type { Executor, Job } from "./executor.ts";
import { hashOf, jobsOf, origin, stageKey } from "./keys.ts";
import { type Finder, neededStages, type Outcome, type Stage } from "./stage.ts";
import type { Entry, Store } from "./store.ts";
import { requireValid } from "./validation.ts";

export interface Observer {
  /** Work, in estimated seconds, that has been added or done. */
  planned(seconds: number): void;
  advanced(seconds: number): void;
  finished(outcome: Outcome): void;
}

export interface RunSettings {
  store: Store;
  executor: Executor;
  observer: Observer;
  signal: AbortSignal;
  force: boolean;
  commit: string | null;
  /** It is asked before the cache. What it finds never enters the cache, since nobody has verified it. */
  find?: Finder;
}

/** Another process may clear the cache between a worker's write and our read. */
const MOST_TRIES = 3;

/** Runs each stage as soon as the stages that it needs have finished. */
export class Runner {
  /** What has finished so far. It stays readable after a failure. */
  readonly finished = new Map<Stage, Outcome>();
  private readonly outcomes = new Map<Stage, Promise<Outcome>>();
  private turn = Promise.resolve();

  constructor(private readonly settings: RunSettings) {
    setMaxListeners(0, settings.signal);
  }

  /** Units start in the order of the stages. */
  run(stages: readonly Stage[]): Promise<Outcome[]> {
    return this.untilAborted(() => Promise.all(stages.map((stage) => this.outcomeOf(stage))));
  }

  /** What some units return, apart from their stage. */
  results(jobs: readonly Job[]): Promise<Buffer[]> {
    return this.untilAborted(async () => (await this.entriesOf(jobs)).map(({ content }) => content));
  }

  private async untilAborted<Result>(work: () => Promise<Result>): Promise<Result> {
    const { signal } = this.settings;
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener("abort", abort);
      work()
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", abort));
    });
  }

  /** Frees the memory of what has finished. A stage that is asked for again comes from the cache. */
  forget(): void {
    for (const stage of this.finished.keys()) this.outcomes.delete(stage);
    this.finished.clear();
  }

  /** The artifact of one stage. */
  async value<Value>(stage: Stage<Value>): Promise<Value> {
    return decode((await this.run([stage]))[0].content);
  }

  private outcomeOf(stage: Stage): Promise<Outcome> {
    const outcome = this.outcomes.get(stage) ?? this.resolve(stage);
    this.outcomes.set(stage, outcome);
    return outcome;
  }

  private readonly earlier = (stage: Stage): Outcome => this.finished.get(stage) as Outcome;

  private async resolve(stage: Stage): Promise<Outcome> {
    const { store, force, observer, find } = this.settings;
    await Promise.all([...neededStages(stage), ...stage.shows].map((need) => this.outcomeOf(need)));
    const fields = stageKey(stage, this.earlier);
    const key = hashOf(fields);
    const cached = force ? undefined : (find?.(stage, fields) ?? store.read("stages", key));
    const outcome = { stage, key, fields, ran: !cached, ...(cached ?? (await this.compute(stage, fields))) };
    this.finished.set(stage, outcome);
    observer.finished(outcome);
    return outcome;
  }

  private async compute(stage: Stage, key: StageKey): Promise<Entry> {
    const { store, signal, commit } = this.settings;
    const jobs = jobsOf(stage);
    const units = await this.entriesOf(jobs);
    // One stage for each turn of the event loop, so that workers get their next units in between.
    this.turn = this.turn.then(() => setImmediate());
    await this.turn;
    signal.throwIfAborted();

    const started = performance.now();
    const results = units.map(({ content }) => content);
    const context = { shown: stage.shows.map(this.earlier), signal };
    const text = await evaluate(stage, (need) => this.earlier(need).content, results, context);
    requireValid(stage.schema, text, stage.id);
    const seconds = units.reduce((total, { header }) => total + header.seconds, (performance.now() - started) / 1000);
    const about = { ...origin("stage", stage.kind), id: stage.id, key, units: jobs.map((job) => job.key) };
    return store.write("stages", hashOf(key), { ...about, seconds, commit }, text);
  }

  private async entriesOf(jobs: readonly Job[]): Promise<Entry[]> {
    this.settings.store.requireWritable();
    // The longest go first, so that no core waits for one long unit at the end.
    await Promise.all(jobs.toSorted((a, b) => b.seconds - a.seconds).map((job) => this.ensure(job)));
    const entries: Entry[] = [];
    for (const job of jobs) entries.push(await this.collect(job));
    return entries;
  }

  private async ensure(job: Job): Promise<void> {
    const { store, executor, observer, force } = this.settings;
    if (force) for (const shelf of ["units", "checkpoints"] as const) store.remove(shelf, job.key);
    else if (store.read("units", job.key)) return;
    observer.planned(job.seconds);
    let reached = 0;
    const report = (fraction: number): void => {
      observer.advanced(Math.max(0, fraction - reached) * job.seconds);
      reached = Math.max(reached, fraction);
    };
    await executor.run(job, report);
    report(1);
  }

  private async collect(job: Job): Promise<Entry> {
    const { store, executor } = this.settings;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const entry = store.read("units", job.key);
      if (entry) return entry;
      await executor.run(job, () => {});
    }
    throw new RunError(
      `results keep vanishing from ${store.folder}; stop whatever is clearing it, and run the same command again`,
    );
  }
}
