// Q(N) by guided sampling. A unit is a batch of independent populations.
import { Estimate } from "../../schemas/source/estimate.ts";
import type { Estimates } from "../../schemas/source/profile.ts";
import { defineStage, type Stage, type Task } from "../engine/stage.ts";
import { type BatchResult, combineBatches, gatherBatch } from "../science/estimation/combine.ts";
import { type BatchSpec, ENOUGH_POPULATIONS, planBatches, populationsFor } from "../science/estimation/plan.ts";
import { PopulationSampler } from "../science/estimation/population.ts";
import { populationSeconds } from "../science/estimation/schedule.ts";
import { forSize } from "../science/sampling/effort.ts";
import { range } from "../science/statistics/sums.ts";

/** A worker keeps the tables of its last size, since its next batch is likely to need them. */
let sampler: PopulationSampler | undefined;

export const populationsTask: Task<BatchSpec, BatchResult> = {
  name: "populations",
  run({ size, seed, first, count }, { report }) {
    const own = sampler?.size === size ? sampler : new PopulationSampler(size);
    sampler = own;
    const populations = range(0, count - 1).map((done) => {
      report(done / count);
      return own.run(seed, first + done);
    });
    return gatherBatch(first, populations);
  },
};

/** It takes at least so many populations, and more to fill its last batch. */
export function estimateStage(n: number, seed: number, populations: number): Stage<Estimate> {
  const batches = planBatches(n, seed, populations);
  return defineStage({
    kind: "estimate",
    of: n,
    params: batches,
    schema: Estimate,
    task: populationsTask,
    units: () => batches.map((params) => ({ params, seconds: 0.002 + params.count * populationSeconds(n) })),
    run: (_, { results }) => combineBatches(n, results),
  });
}

/** A profile's estimates always have enough populations for a sound error. */
export function estimatesOf({ sizes, error }: Estimates, seed: number): Stage<Estimate>[] {
  return sizes.map((n) => estimateStage(n, seed, Math.max(ENOUGH_POPULATIONS, populationsFor(n, forSize(error, n)))));
}
