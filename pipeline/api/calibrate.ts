import type { Measured } from "../../schemas/source/common.ts";
import type { Integral } from "../../schemas/source/integrate.ts";
import type { Curves } from "../../schemas/source/peak.ts";
import { inScratch } from "../engine/files.ts";
import { readReference } from "../files/runs/stored.ts";
import { type Calibration, calibrate } from "../report/checks/calibration.ts";
import { exactBoard, LARGEST_DENSITY } from "../science/counting/density.ts";
import { exactGamma } from "../science/counting/methods.ts";
import { range } from "../science/statistics/sums.ts";
import { simulatedTable } from "../stages/graph.ts";
import { integrateStage, peakStage } from "../stages/thermodynamics.ts";
import { requireInteger } from "./arguments.ts";
import { type ProfileChoice, resolveProfile } from "./profile.ts";
import { clean } from "./runs.ts";
import { type SessionOptions, withSession } from "./session.ts";

export interface StudyOptions extends ProfileChoice, Pick<SessionOptions, "workers" | "signal"> {
  seeds: number;
  /** In place of the profile's budget. */
  moves?: number;
}

/** Repeats a profile's simulations for consecutive seeds, and scores γ_N and the peak. */
export async function studySeeds(options: StudyOptions, note: (line: string) => void): Promise<Calibration[]> {
  const { sizes, seed: first, replicas, thermodynamics } = resolveProfile(options);
  const moves = options.moves === undefined ? undefined : requireInteger("--moves", options.moves, 0, 1e15);
  const budget = moves === undefined ? thermodynamics : { ...thermodynamics, moves, peakMoves: 0, sweeps: undefined };
  const seeds = range(first, first + requireInteger("--seeds", options.seeds, 3, 10000) - 1);
  const runs: (Integral & Curves)[] = [];
  const { workers, signal } = options;
  await inScratch((cache) =>
    withSession({ workers, signal, cache }, async ({ runner }) => {
      for (const seed of seeds) {
        const boards = sizes.map(async (n) => {
          const table = simulatedTable(budget, n, seed, replicas);
          return { ...(await runner.value(integrateStage(n, table))), ...(await runner.value(peakStage(n, table))) };
        });
        runs.push(...(await Promise.all(boards)));
        runner.forget();
        clean({ cache, all: true });
        note(`seed ${seed - first + 1} of ${seeds.length}`);
      }
    }),
  );
  const { solutions } = readReference().known.counts;
  return sizes.flatMap((n) => {
    const peak = n <= LARGEST_DENSITY ? exactBoard(n).peak : null;
    const score = (
      quantity: string,
      pick: (run: Integral & Curves) => Measured | null | undefined,
      exact?: number | null,
    ): Calibration[] => {
      const estimates = runs.filter((run) => run.n === n).flatMap((run) => pick(run) ?? []);
      return estimates.length < 3 ? [] : [calibrate(`${quantity}, N = ${n}`, estimates, exact ?? null)];
    };
    return [
      ...score("γ_N", (run) => run.gamma, exactGamma(n, solutions[n - 1] ?? "0")),
      ...score("peak height", (run) => run.peak?.specificHeat, peak?.specificHeat),
      ...score("peak position", (run) => run.peak?.temperature, peak?.temperature),
    ];
  });
}
