// What a run would do, without doing it: the verbs status and graph.
import { type Forecast, forecast } from "../engine/forecast.ts";
import { type GraphNode, toMermaid, toNodes, upTo } from "../engine/graph.ts";
import type { Finder, Stage } from "../engine/stage.ts";
import { DEFAULT_CACHE, Store } from "../engine/store.ts";
import { formatDuration } from "../files/numbers.ts";
import type { Run } from "../files/runs/run.ts";
import { finderIn, isHeavy } from "../files/runs/standing.ts";
import { readReference } from "../files/runs/stored.ts";
import { sum } from "../science/statistics/sums.ts";
import { reproduction } from "../stages/graph.ts";
import { originOf, type ProfileChoice, resolveProfile } from "./profile.ts";
import type { PipelineOptions } from "./publish.ts";
import { type SessionOptions, workerCount } from "./session.ts";

/** In seconds on one core. */
const WORTH_ANNOUNCING = 20;

export interface Status {
  /** The ids that would run, and those that would not. */
  run: string[];
  cached: string[];
  stages: Forecast[];
  coreSeconds: number;
  seconds: number;
}

export function selectStages(graph: Stage[], { until, site = true }: PipelineOptions): Stage[] {
  // The whole graph keeps its order, in which the longest units come first.
  const stages = until === undefined || until === "site" ? graph : upTo(graph, until);
  return stages.filter(({ id }) => site || id !== "site");
}

function stagesFor(options: ProfileChoice & PipelineOptions): Stage[] {
  const settings = resolveProfile(options);
  return selectStages(reproduction(settings, readReference(), originOf(options, settings)), options);
}

function statusOf(stages: Stage[], options: SessionOptions, find?: Finder): Status {
  const forecasts = forecast(stages, new Store(options.cache ?? DEFAULT_CACHE), options.force ?? false, find);
  const coreSeconds = sum(forecasts.map(({ seconds }) => seconds));
  // A stage that shows the others starts when they have ended, so it cannot share the cores with them.
  const alone = sum(forecasts.filter((_, i) => stages[i].shows.length > 0).map(({ seconds }) => seconds));
  const ids = (due: boolean): string[] =>
    forecasts.filter(({ reason }) => (reason !== null) === due).map(({ id }) => id);
  const seconds = (coreSeconds - alone) / workerCount(options) + alone;
  return { run: ids(true), cached: ids(false), stages: forecasts, coreSeconds, seconds };
}

/** What it takes to bring a stored run up to this code, with the ids of the `heavy` stages among those that run. */
export function refreshCost(run: Run, graph: Stage[], options: SessionOptions): Status & { heavy: string[] } {
  const cost = statusOf(graph, options, finderIn(run, graph));
  return {
    ...cost,
    heavy: graph.flatMap((stage) => (cost.run.includes(stage.id) && isHeavy(stage, run) ? stage.id : [])),
  };
}

/** What `reproduce` would run, why, and for about how long. It writes nothing. */
export function status(options: ProfileChoice & PipelineOptions = {}): Status {
  return statusOf(stagesFor(options), options);
}

/** The stages of `reproduce`, each with those that it needs. */
export function graph(options: ProfileChoice & PipelineOptions = {}): { stages: GraphNode[]; mermaid: string } {
  const nodes = toNodes(stagesFor(options));
  return { stages: nodes, mermaid: toMermaid(nodes) };
}

export function describeCost({ coreSeconds, seconds }: Status, options: SessionOptions): string {
  const work =
    coreSeconds >= 3600
      ? `${Number((coreSeconds / 3600).toPrecision(2))} core-hours`
      : `${formatDuration(coreSeconds)} on one core`;
  const workers = workerCount(options);
  return options.executor === "slurm"
    ? `about ${work}`
    : `about ${work}, or ${formatDuration(seconds)} with ${workers} worker${workers === 1 ? "" : "s"}`;
}

/** Says how long these stages will take, if that is long and someone is listening. */
export function announceCost(stages: Stage[], options: SessionOptions): void {
  if (!options.progress) return;
  const cost = statusOf(stages, options);
  if (cost.coreSeconds >= WORTH_ANNOUNCING)
    options.progress.note(
      `Estimated cost: ${describeCost(cost, options)}. Ctrl-C stops it, and the same command resumes.`,
    );
}
