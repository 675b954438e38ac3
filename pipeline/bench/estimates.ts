import type { Benchmark } from "../../schemas/source/bench.ts";
import type { Thermodynamics } from "../../schemas/source/profile.ts";
import { combineBatches, gatherBatch } from "../science/estimation/combine.ts";
import { populationPrice } from "../science/estimation/plan.ts";
import { PopulationSampler } from "../science/estimation/population.ts";
import { range } from "../science/statistics/sums.ts";
import { integrateOnOneCore } from "./pipeline.ts";
import { cost, race, ratio } from "./race.ts";

/** Each with enough work that its warm-ups are a small part, and enough populations to measure their own error. */
const BOARDS = [
  { n: 100, moves: 4e8, seconds: 4, target: 6 },
  { n: 4096, moves: 2e9, seconds: 20, target: 20 },
];

/** σ(γ_N)·√(core-seconds) by both routes. Integration is charged only its statistical error, and no work on the peak. */
export async function benchEstimates(budget: Thermodynamics): Promise<Benchmark[]> {
  const figures: Benchmark[] = [];
  for (const { n, moves, seconds: work, target } of BOARDS) {
    const errors = { integration: Infinity, sampling: Infinity };
    const integration = (): void => {
      errors.integration =
        integrateOnOneCore({ ...budget, moves, peakMoves: 0 }, n).gammaErrors?.statistical ?? Infinity;
    };
    const sampling = (): void => {
      const sampler = new PopulationSampler(n);
      const populations = range(0, Math.floor(work / populationPrice(n))).map((number) => sampler.run(1, number));
      errors.sampling = combineBatches(n, [gatherBatch(0, populations)]).gamma?.error ?? Infinity;
    };
    const seconds = await race({ integration, sampling }, 1);
    const ours = errors.sampling * Math.sqrt(seconds.sampling);
    figures.push(
      cost(`σ(γ_${n})·√(core-seconds), by guided sampling`, ours, "√s"),
      ratio(
        `guided sampling against integration, N = ${n}`,
        (errors.integration * Math.sqrt(seconds.integration)) / ours,
        target,
      ),
    );
  }
  return figures;
}
