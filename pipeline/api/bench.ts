import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Benchmark, BenchReport } from "../../schemas/source/bench.ts";
import { benchBoards } from "../bench/boards.ts";
import { benchChains, benchExecutions, benchSamplers, benchScaling, runPeer } from "../bench/chains.ts";
import { compareRatios } from "../bench/compare.ts";
import { benchCounts } from "../bench/counts.ts";
import { benchEstimates } from "../bench/estimates.ts";
import { benchPrecision, benchWorkers } from "../bench/pipeline.ts";
import { inScratch, writeAtomically } from "../engine/files.ts";
import { jsonFile } from "../files/runs/exports.ts";
import { describeHost } from "../files/runs/host.ts";
import { parseStored } from "../files/runs/stored.ts";
import { packageRoot } from "../paths.ts";
import { planThermodynamics } from "../science/sampling/effort.ts";
import { simulateStage } from "../stages/chains.ts";
import { readUserFile, requireChoice } from "./arguments.ts";
import { resolveProfile } from "./profile.ts";
import { withSession } from "./session.ts";

export interface BenchOptions {
  only?: string[];
  peer?: string;
  long?: boolean;
  /** A stored report, or true for the committed one. */
  compare?: string | true;
  save?: string;
}

const readReport = (path: string): BenchReport => parseStored(BenchReport, readUserFile(path, 1e6), path);

/** Times the kernels and the pipeline. */
export async function bench(
  { only, peer: givenPeer, long = false, compare, save }: BenchOptions,
  note: (line: string) => void,
): Promise<BenchReport> {
  const peer = givenPeer && resolve(givenPeer);
  const { thermodynamics } = resolveProfile({});
  const simulateWith = (workers: number): Promise<unknown> =>
    inScratch((cache) =>
      withSession({ cache, workers }, ({ runner }) =>
        runner.run([simulateStage(64, planThermodynamics(thermodynamics, 64, 1))]),
      ),
    );
  const groups = {
    chains: () => benchChains(peer),
    executions: benchExecutions,
    scaling: benchScaling,
    samplers: benchSamplers,
    precision: () => benchPrecision(thermodynamics),
    estimates: () => benchEstimates(thermodynamics),
    workers: () => benchWorkers(simulateWith),
    boards: benchBoards,
    counts: () => benchCounts(long),
  };
  const names = Object.keys(groups) as (keyof typeof groups)[];
  const chosen = (only ?? names).map((name) => requireChoice("a group of --only", name, names));
  const baseline = compare
    ? readReport(compare === true ? join(packageRoot, "data/bench-baseline.json") : compare).figures
    : [];
  // Only an earlier report may be replaced.
  if (save && existsSync(save)) readReport(save);
  if (peer) await runPeer(peer, 8, 1, 10);

  const figures: Benchmark[] = [];
  for (const name of chosen) {
    note(`timing ${name}`);
    figures.push(
      ...(await groups[name]()).map((figure) => ({ ...figure, value: Number(figure.value.toPrecision(3)) })),
    );
  }
  const report: BenchReport = { schemaVersion: 1, host: describeHost(), figures };
  if (save) writeAtomically(save, jsonFile(report));
  return { ...report, figures: compareRatios(figures, baseline) };
}
