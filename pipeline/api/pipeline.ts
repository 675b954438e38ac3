// Runs a graph and leaves its results, exports and site in an output folder.
import { join } from "node:path";
import type { Manifest, Provenance } from "../../schemas/source/manifest.ts";
import type { Site } from "../../schemas/source/site.ts";
import { Summary } from "../../schemas/source/summary.ts";
import { type Sheet, Sheets } from "../../schemas/source/tables.ts";
import { readIfPresent } from "../dag/files.ts";
import { upTo } from "../dag/graph.ts";
import type { Outcome } from "../dag/run.ts";
import type { Stage } from "../dag/stage.ts";
import { release } from "../paths.ts";
import { artifactFiles, exportFiles, jsonFile } from "../runs/exports.ts";
import { artifactPath, MANIFEST } from "../runs/layout.ts";
import { type Files, OutputFolder } from "../runs/output-folder.ts";
import { describeHost, stageRecord } from "../runs/provenance.ts";
import { Run } from "../runs/run.ts";
import { siteStage } from "../stages/site.ts";
import { prefixed } from "../website/build.ts";
import { type SessionOptions, withSession } from "./session.ts";

export interface PipelineOptions extends SessionOptions {
  out?: string;
  /** Stop after this stage, given by its kind or its id. */
  until?: string;
  /** True by default. */
  site?: boolean;
}

export interface PipelineResult {
  ran: string[];
  cached: string[];
  out: string;
  /** Null if `until` stopped short of it. */
  summary: Summary | null;
  tables: Sheet[];
  site: string | null;
}

/** What a run was made from. */
export type Origin = Pick<Provenance, "profile" | "files" | "command">;

export const isSiteFile = (name: string): boolean => name.startsWith("site/");

export function selectStages(
  graph: Stage[],
  { until, site = true }: PipelineOptions,
): { stages: Stage[]; site: boolean } {
  return until === undefined || until === "site"
    ? { stages: graph, site }
    : { stages: upTo(graph, until), site: false };
}

/** What a site shows. The manifest's clock and host stay out, so that a warm run finds its site in the cache. */
export function siteInput(run: Run, exports: Files = exportFiles(run)): Files {
  const { release, profile, files, command, stages } = run.record;
  return new Map([
    ...artifactFiles(run, { raw: false }),
    ...exports,
    ["provenance.json", jsonFile({ release, profile, files, command, stages })],
  ]);
}

export function runOf(folder: string, origin: Origin, outcomes: Omit<Outcome, "ran">[]): Run {
  const record = { release: release(), ...origin, stages: outcomes.map(stageRecord) };
  return new Run(folder, record, new Map(outcomes.map(({ stage, content }) => [stage.id, content])));
}

/** Whether the folder's manifest already describes these very stages, or a longer run that includes them. */
function isRecorded(folder: string, { record }: Run, whole: boolean): boolean {
  try {
    const earlier: Manifest = JSON.parse(readIfPresent(join(folder, MANIFEST))?.toString() ?? "");
    const stages = whole
      ? earlier.stages
      : earlier.stages.filter(({ id }) => record.stages.some((stage) => stage.id === id));
    const sorted = (list: Provenance["stages"]): string =>
      JSON.stringify(list.map((stage) => JSON.stringify(stage)).sort());
    return (
      JSON.stringify([earlier.profile, earlier.command]) === JSON.stringify([record.profile, record.command]) &&
      sorted(stages) === sorted(record.stages)
    );
  } catch {
    return false;
  }
}

/** `starting` is called once the options have passed their checks, before any work. */
export async function runPipeline(
  graph: Stage[],
  origin: Origin,
  options: PipelineOptions & { out: string },
  starting?: () => void,
): Promise<PipelineResult> {
  const started = performance.now();
  const { stages, site } = selectStages(graph, options);
  const output = new OutputFolder(options.out);
  return withSession(options, async ({ runner, workers, commit }) => {
    output.claim([MANIFEST, ...stages.map(({ id }) => artifactPath(id)), ...(site ? ["site/index.html"] : [])]);
    starting?.();
    const outcomes = await runner.run(stages);
    const run = runOf(output.path, origin, outcomes);
    const exports = exportFiles(run);
    const files: Files = new Map([...artifactFiles(run, { raw: true }), ...exports]);
    // If nothing is new, the earlier manifest and site still hold. Otherwise none of the earlier run may stay.
    const unchanged = isRecorded(output.path, run, stages.length === graph.length);
    const manifest: Manifest = {
      schemaVersion: 1,
      finished: new Date().toISOString(),
      wallSeconds: Math.round(performance.now() - started) / 1000,
      executor: options.executor ?? "threads",
      workers,
      commit,
      host: describeHost(),
      ...run.record,
    };
    await output.replace(unchanged ? files : new Map([...files, [MANIFEST, jsonFile(manifest)]]), () => unchanged);

    if (site) {
      const [built] = await runner.run([siteStage(siteInput(run, exports))]);
      outcomes.push(built);
      const pages = Object.entries((JSON.parse(built.content.toString()) as Site).files).map(
        ([name, content]): [string, Buffer] => [name, Buffer.from(content, "base64")],
      );
      await output.replace(prefixed("site", new Map(pages)), (name) => !isSiteFile(name));
    }
    const ids = (ran: boolean): string[] =>
      outcomes.filter((outcome) => outcome.ran === ran).map(({ stage }) => stage.id);
    return {
      ran: ids(true),
      cached: ids(false),
      out: output.path,
      summary: run.all(Summary, "summary").at(0) ?? null,
      tables: run.all(Sheets, "tables").at(0)?.tables ?? [],
      site: site ? join(output.path, "site") : null,
    };
  });
}
