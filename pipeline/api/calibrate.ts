import type { Estimate } from "../../schemas/source/estimate.ts";
import { inScratch } from "../engine/files.ts";
import { readReference } from "../files/runs/stored.ts";
import type { Calibration } from "../report/calibrate/score.ts";
import { type BoardRun, scoreEstimates, scoreSimulations } from "../report/calibrate/studies.ts";
import { logByCount } from "../report/truth.ts";
import { ENOUGH_POPULATIONS, SMALLEST_SAMPLED } from "../science/estimation/plan.ts";
import { planThermodynamics } from "../science/sampling/effort.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import { range } from "../science/statistics/sums.ts";
import { estimateStage } from "../stages/estimate.ts";
import { simulatedTable } from "../stages/graph.ts";
import { theoryStage } from "../stages/theory.ts";
import { integrateStage, peakStage } from "../stages/thermodynamics.ts";
import { requireInteger, requireSeed } from "./arguments.ts";
import { type ProfileChoice, resolveProfile } from "./profile.ts";
import { clean } from "./runs.ts";
import { type SessionOptions, withSession } from "./session.ts";

export interface StudyOptions extends ProfileChoice, Pick<SessionOptions, "workers" | "signal"> {
  seeds?: number;
  /** In place of the profile's budget. */
  moves?: number;
  /** Sizes for guided sampling, or true for the usual ones. */
  estimates?: number[] | true;
}

type Note = (line: string) => void;

const SIMULATED_SIZES = [8, 16, 256];
const ESTIMATED_SIZES = [12, 20, 29, 1000, 4096];

function seedsFrom(first: number, count: number): number[] {
  const further = requireInteger("--seeds", count, 3, 10000) - 1;
  return range(first, requireInteger("the first seed", first, 0, Number.MAX_SAFE_INTEGER - further) + further);
}

/** Tests the error bars. With `sizes` or `estimates` it studies only that route, and with neither it studies both. */
export async function studySeeds(options: StudyOptions, note: Note): Promise<Calibration[]> {
  const { sizes, estimates, profile, moves } = options;
  const simulates = !estimates || [sizes, profile, moves].some((given) => given !== undefined);
  const estimated = Array.isArray(estimates) ? estimates : estimates || !sizes ? ESTIMATED_SIZES : [];
  for (const n of estimated) requireInteger("a size of --estimates", n, SMALLEST_SAMPLED, MAX_SIZE);
  return [
    ...(simulates ? await studySimulations({ ...options, sizes: sizes ?? SIMULATED_SIZES }, note) : []),
    ...(estimated.length > 0 ? await studyEstimates(estimated, options, note) : []),
  ];
}

function studyEstimates(sizes: number[], options: StudyOptions, note: Note): Promise<Calibration[]> {
  const { workers, signal } = options;
  const { known } = readReference();
  return inScratch((cache) =>
    withSession({ workers, signal, cache }, async ({ runner }) => {
      const bySeed: Estimate[][] = [];
      for (const [at, n] of sizes.entries()) {
        const seeds = seedsFrom(requireSeed(options.seed ?? 1), options.seeds ?? (logByCount(n, known) ? 200 : 50));
        note(`estimating Q(${n}) with ${seeds.length} seeds`);
        // The fewest populations that are not flagged, since short runs are the hardest test.
        const runs = await Promise.all(seeds.map((seed) => runner.value(estimateStage(n, seed, ENOUGH_POPULATIONS))));
        for (const [i, run] of runs.entries()) bySeed[i] = Object.assign(bySeed[i] ?? [], { [at]: run });
      }
      return scoreEstimates(bySeed, await runner.value(theoryStage()), known);
    }),
  );
}

/** Repeats a profile's simulations for consecutive seeds, and scores γ_N and the peak. */
async function studySimulations(options: StudyOptions, note: Note): Promise<Calibration[]> {
  const { sizes, seed: first, replicas, thermodynamics } = resolveProfile(options);
  const moves = options.moves === undefined ? undefined : requireInteger("--moves", options.moves, 0, 1e15);
  const budget = moves === undefined ? thermodynamics : { ...thermodynamics, moves, peakMoves: 0, sweeps: undefined };
  const seeds = seedsFrom(first, options.seeds ?? 60);
  const bySeed: BoardRun[][] = [];
  const { workers, signal } = options;
  await inScratch((cache) =>
    withSession({ workers, signal, cache }, async ({ runner }) => {
      for (const seed of seeds) {
        const boards = sizes.map(async (n) => {
          const table = simulatedTable(budget, n, seed, replicas);
          return { ...(await runner.value(integrateStage(n, table))), ...(await runner.value(peakStage(n, table))) };
        });
        bySeed.push(await Promise.all(boards));
        runner.forget();
        clean({ cache, all: true });
        note(`seed ${seed - first + 1} of ${seeds.length}`);
      }
    }),
  );
  const gridOf = (n: number): number[] => planThermodynamics(budget, n, first).map(({ temperature }) => temperature);
  return scoreSimulations(bySeed, gridOf, readReference().known);
}
