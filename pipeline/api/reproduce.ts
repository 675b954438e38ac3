import { basename, join } from "node:path";
import type { Settings } from "../../schemas/source/profile.ts";
import { type Forecast, forecast } from "../dag/forecast.ts";
import { type GraphNode, toMermaid, toNodes } from "../dag/graph.ts";
import type { Stage } from "../dag/stage.ts";
import { DEFAULT_CACHE, Store } from "../dag/store.ts";
import { formatDuration } from "../formats/numbers.ts";
import { readReference } from "../runs/stored.ts";
import { siteStage } from "../stages/site.ts";
import { reproduction } from "../stages/wiring.ts";
import { sum } from "../statistics/sums.ts";
import {
  type Origin,
  type PipelineOptions,
  type PipelineResult,
  runOf,
  runPipeline,
  selectStages,
  siteInput,
} from "./pipeline.ts";
import { type ProfileChoice, resolveProfile } from "./profile.ts";
import { workerCount } from "./session.ts";

export interface ReproduceOptions extends ProfileChoice, PipelineOptions {}

/** In seconds on one core. */
const WORTH_ANNOUNCING = 10;

export interface Status {
  /** The ids that would run, and those that would not. */
  run: string[];
  cached: string[];
  stages: Forecast[];
  coreSeconds: number;
  seconds: number;
}

function planReproduction(choice: ProfileChoice): { settings: Settings; graph: Stage[]; origin: Origin } {
  const settings = resolveProfile(choice);
  const { profile = "standard", sizes, seed } = choice;
  const command = [
    ...["reproduce", "--profile", typeof profile === "string" ? basename(profile) : "profile.json"],
    ...(sizes ? ["--sizes", settings.sizes.join()] : []),
    ...(seed === undefined ? [] : ["--seed", String(seed)]),
  ];
  return {
    settings,
    graph: reproduction(settings, readReference()),
    origin: { profile: settings, files: [], command },
  };
}

/** A profile's name is the user's text, and only its harmless characters reach a path. */
function defaultOutput(name: string): string {
  return join(
    "data/runs",
    name
      .replaceAll(/[^\p{L}\p{N}_-]+/gu, "-")
      .replaceAll(/^-|-$/g, "")
      .slice(0, 60) || "run",
  );
}

/** What `reproduce` would run, why, and for about how long. It writes nothing. */
export function status(options: ReproduceOptions = {}): Status {
  const { graph, origin } = planReproduction(options);
  const { stages, site } = selectStages(graph, options);
  const store = new Store(options.cache ?? DEFAULT_CACHE);
  const { forecasts, cached } = forecast(stages, store, options.force ?? false);
  if (site) {
    const ready = cached.length === stages.length;
    const [page] = forecast(
      [siteStage(ready ? siteInput(runOf("", origin, cached)) : new Map())],
      store,
      options.force ?? false,
    ).forecasts;
    forecasts.push(
      ready
        ? { ...page, reason: page.reason?.replace("its parameters", "its sources or its inputs") ?? null }
        : { ...page, reason: "it needs the results" },
    );
  }
  const coreSeconds = sum(forecasts.map(({ seconds }) => seconds));
  const alone = forecasts.find(({ id }) => id === "site")?.seconds ?? 0;
  const ids = (due: boolean): string[] =>
    forecasts.filter(({ reason }) => (reason !== null) === due).map(({ id }) => id);
  return {
    run: ids(true),
    cached: ids(false),
    stages: forecasts,
    coreSeconds,
    seconds: (coreSeconds - alone) / workerCount(options) + alone,
  };
}

export function graph(options: ReproduceOptions = {}): { stages: GraphNode[]; mermaid: string } {
  const { stages, site } = selectStages(planReproduction(options).graph, options);
  const nodes = toNodes(stages);
  const ends = nodes.map(({ id }) => id).filter((id) => !nodes.some(({ needs }) => needs.includes(id)));
  if (site) nodes.push({ id: "site", needs: ends });
  return { stages: nodes, mermaid: toMermaid(nodes) };
}

export function describeCost(
  { coreSeconds, seconds }: Pick<Status, "coreSeconds" | "seconds">,
  options: ReproduceOptions,
): string {
  const work =
    coreSeconds >= 3600
      ? `${Number((coreSeconds / 3600).toPrecision(2))} core-hours`
      : `${formatDuration(coreSeconds)} on one core`;
  const workers = workerCount(options);
  return options.executor === "slurm"
    ? `about ${work}`
    : `about ${work}, or ${formatDuration(seconds)} with ${workers} worker${workers === 1 ? "" : "s"}`;
}

/** Runs the whole graph for a profile, and writes summary.json, the other artifacts and the site. */
export async function reproduce(options: ReproduceOptions = {}): Promise<PipelineResult> {
  const { settings, graph, origin } = planReproduction(options);
  const announce = (): void => {
    const cost = status({ ...options, site: false });
    if (cost.coreSeconds >= WORTH_ANNOUNCING)
      options.progress?.note(
        `Estimated cost: ${describeCost(cost, options)}. Ctrl-C stops it, and the same command resumes.`,
      );
  };
  return runPipeline(
    graph,
    origin,
    { ...options, out: options.out ?? defaultOutput(settings.name) },
    options.progress && announce,
  );
}
