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
import { type SessionOptions, withSession } from "./session.ts";

export interface StudyOptions extends ProfileChoice, Pick<SessionOptions, "workers" | "signal"> {
  seeds: number;
  /** In place of the profile's budget. */
  moves?: number;
}

/** Repeats a profile's simulations for consecutive seeds, and scores γ_N and the peak. */
export async function studySeeds(options: StudyOptions, note: (line: string) => void): Promise<Calibration[]> {
  const { sizes, seed: first, thermodynamics } = resolveProfile(options);
  const moves = options.moves === undefined ? undefined : requireInteger("--moves", options.moves, 0, 1e15);
  const budget = moves === undefined ? thermodynamics : { ...thermodynamics, moves, peakMoves: 0, sweeps: undefined };
  const runs: (Integral & Curves)[] = [];
  for (const seed of range(first, first + requireInteger("--seeds", options.seeds, 3, 10000) - 1)) {
    const tables = sizes.map((n) => simulatedTable(budget, n, seed));
    const stages = sizes.flatMap((n, i) => [integrateStage(n, tables[i]), peakStage(n, tables[i])]);
    const outcomes = await inScratch((cache) =>
      withSession({ workers: options.workers, signal: options.signal, cache }, ({ runner }) => runner.run(stages)),
    );
    const values = outcomes.map(({ content }) => JSON.parse(content.toString()));
    runs.push(...sizes.map((_, i) => ({ ...values[2 * i], ...values[2 * i + 1] })));
    note(`seed ${seed - first + 1} of ${options.seeds}`);
  }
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
