// The estimates beside exact counts, integration and the finite-size law.
import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { Estimate } from "../../../schemas/source/estimate.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { SMALLEST_IN_LAW, trustedEstimates } from "../../science/estimation/direct-fit.ts";
import { ln, square } from "../../science/math.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { mean } from "../../science/statistics/sums.ts";
import { leadingTerms, logByCount, logBySizeLaw } from "../truth.ts";

/** Smaller boards swing too widely about the finite-size law to be drawn with it. */
const SMALLEST_DRAWN = 16;

export function compareEstimates({ estimates = [], sizes, theory }: Summary, known: Known): Comparison["estimates"] {
  return estimates.map((estimate) => {
    const { n } = estimate;
    const ours = trustedEstimates([estimate]).at(0);
    const [law, logExact] = [logBySizeLaw(n, theory, known), logByCount(n, known)];
    const integrated = sizes.find((size) => size.n === n)?.gamma;
    return {
      n,
      logLaw: law.value,
      logExact,
      fromExact: ours && logExact !== null ? zScore(ours, logExact) : null,
      fromLaw: ours && n >= SMALLEST_IN_LAW ? zScore(ours, law) : null,
      fromIntegration:
        ours && integrated
          ? zScore(ours, { value: n * (ln(n) - integrated.value), error: n * integrated.error })
          : null,
    };
  });
}

export function remaindersOf({ estimates = [], theory }: Summary, known: Known): Comparison["remainders"] {
  const drawn = ({ n }: { n: number }): boolean => n >= SMALLEST_DRAWN;
  const less = (n: number, logSolutions: number): number => logSolutions - leadingTerms(n, theory.gamma.value);
  return {
    exact: known.counts.solutions
      .map((_, i) => ({ n: i + 1 }))
      .filter(drawn)
      .map(({ n }) => ({ n, value: less(n, logByCount(n, known) as number) })),
    estimated: trustedEstimates(estimates)
      .filter(drawn)
      .map(({ n, value, error }) => ({ n, remainder: { value: less(n, value), error } })),
    predicted: [0, 1 / SMALLEST_DRAWN].map((inverseSize) => ({
      inverseSize,
      value: known.law.c + known.law.d * inverseSize,
    })),
  };
}

/** The map that rests on the most queens. It is chosen by that alone, and not by how well it agrees. */
export function compareMaps(estimates: Estimate[], theory: Theory): Comparison["map"] {
  const [best] = estimates.filter(({ map }) => map).sort((a, b) => b.n * b.populations - a.n * a.populations);
  const expected = theory.map?.flat();
  if (!best?.map || !expected) return null;
  return {
    n: best.n,
    deviation: Math.sqrt(mean(best.map.flat().map((density, cell) => square(density - expected[cell])))),
  };
}
