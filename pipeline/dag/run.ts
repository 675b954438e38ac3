import { RunError } from "../errors.ts";
import type { Executor, Job } from "./executor.ts";
import { origin, paramsHash, stageKey, unitKey } from "./keys.ts";
import { neededStages, type Stage } from "./stage.ts";
import type { Entry, Store } from "./store.ts";
import { serialize } from "./validation.ts";

export interface Outcome extends Entry {
  stage: Stage;
  key: string;
  ran: boolean;
}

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
}

/** Another process may clear the cache between a worker's write and our read. */
const MOST_TRIES = 3;

/** Runs stages as soon as their needs are there. It remembers outcomes, so it can be asked for more stages later. */
export class Runner {
  private readonly outcomes = new Map<Stage, Promise<Outcome>>();

  constructor(private readonly settings: RunSettings) {}

  /** Units start in the order of the stages. */
  async run(stages: readonly Stage[]): Promise<Outcome[]> {
    const { signal } = this.settings;
    signal.throwIfAborted();
    const aborted = new Promise<never>((_, reject) =>
      signal.addEventListener("abort", () => reject(signal.reason), { once: true }),
    );
    return Promise.race([Promise.all(stages.map((stage) => this.outcomeOf(stage))), aborted]);
  }

  private outcomeOf(stage: Stage): Promise<Outcome> {
    const outcome = this.outcomes.get(stage) ?? this.resolve(stage);
    this.outcomes.set(stage, outcome);
    return outcome;
  }

  private async resolve(stage: Stage): Promise<Outcome> {
    const { store, force, observer } = this.settings;
    const needs = await Promise.all(neededStages(stage).map((need) => this.outcomeOf(need)));
    const key = stageKey(
      stage,
      needs.map(({ header }) => header.sha256),
    );
    const cached = force ? undefined : store.read("stages", key);
    const outcome = { stage, key, ran: !cached, ...(cached ?? (await this.compute(stage, key, needs))) };
    observer.finished(outcome);
    return outcome;
  }

  private async compute(stage: Stage, key: string, needs: Outcome[]): Promise<Entry> {
    const { store, signal, commit } = this.settings;
    const jobs = stage.units().map((unit) => ({ ...unit, key: unitKey(unit) }));
    // The longest go first, so that no core waits on a straggler at the end.
    await Promise.all(jobs.toSorted((a, b) => b.seconds - a.seconds).map((job) => this.ensure(job)));
    const units: Entry[] = [];
    for (const job of jobs) units.push(await this.collect(job));
    signal.throwIfAborted();

    const started = performance.now();
    const parse = ({ content }: Entry): unknown => JSON.parse(content.toString());
    const artifactOf = (need: Stage): unknown => parse(needs.find((outcome) => outcome.stage === need) as Outcome);
    const inputs = Object.entries(stage.needs).map(([name, need]) => [
      name,
      need && ("id" in need ? artifactOf(need) : need.map(artifactOf)),
    ]);
    const value = await stage.run(Object.fromEntries(inputs), { results: units.map(parse), signal });
    const text = serialize(stage.schema, value, stage.id);
    const seconds = units.reduce((total, { header }) => total + header.seconds, (performance.now() - started) / 1000);
    const about = {
      ...origin(`stages/${stage.kind}`),
      id: stage.id,
      params: paramsHash(stage),
      units: jobs.map((job) => job.key),
      seconds,
      commit,
    };
    return store.write("stages", key, about, text);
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
