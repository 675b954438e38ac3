// Are the error bars right? Many seeds of one run give each quantity's z-scores.

import type { Measured } from "../../../schemas/source/common.ts";
import { mean, sampleVariance } from "../../science/statistics/sums.ts";

export interface Calibration {
  quantity: string;
  seeds: number;
  /** The exact value, or the theory's for a large board. Null where neither is known. The scatter is then about the seeds' own mean. */
  exact: number | null;
  meanZ: number | null;
  spread: number;
  /** The share of the scores beyond ±3. Normal errors give 0.0027. */
  beyondThree: number;
  meanError: number;
  /** The mean estimate less the exact value. */
  bias: Measured | null;
}

export function calibrate(quantity: string, estimates: Measured[], exact: number | null): Calibration {
  const values = estimates.map(({ value }) => value);
  const centre = exact ?? mean(values);
  const scores = estimates.map(({ value, error }) => (value - centre) / error);
  const spread = Math.sqrt(sampleVariance(scores));
  return {
    quantity,
    seeds: scores.length,
    exact,
    meanZ: exact === null ? null : mean(scores),
    spread,
    beyondThree: scores.filter((score) => Math.abs(score) > 3).length / scores.length,
    meanError: mean(estimates.map(({ error }) => error)),
    bias:
      exact === null ? null : { value: mean(values) - exact, error: Math.sqrt(sampleVariance(values) / values.length) },
  };
}
