import type { Measured } from "../../../schemas/source/common.ts";
import { dot, mean } from "./sums.ts";

export interface Autocorrelation {
  tau: Measured;
  /** The last lag in the sum, in the units of τ. */
  window: number;
}

/**
 * The integrated autocorrelation time, defined by Var(mean) = 2τ · variance / duration.
 *
 * `blocks` are means over equal spans of `blockLength`, and `variance` is that of single samples.
 * The definition holds whether a block is much shorter than τ or much longer, so it can give any τ.
 * The window ends at the first pair of lags whose sum is not positive: the initial positive sequence
 * estimator of Geyer (Statistical Science 7, 473, 1992). The error is that of Madras and Sokal
 * (J. Stat. Phys. 50, 109, 1988). Null for a constant series.
 */
export function integratedTime(
  blocks: readonly number[],
  blockLength: number,
  variance: number,
): Autocorrelation | null {
  const count = blocks.length;
  const centre = mean(blocks);
  const deviations = Float64Array.from(blocks, (value) => value - centre);
  const covariance = (lag: number): number => dot(deviations.subarray(lag), deviations) / (count - lag);
  if (count < 4 || !(variance > 0) || blocks.every((value) => value === blocks[0])) return null;

  let spectrum = covariance(0) + 2 * covariance(1);
  let lags = 1;
  for (; lags + 2 < count / 4; lags += 2) {
    const pair = covariance(lags + 1) + covariance(lags + 2);
    if (pair <= 0) break;
    spectrum += 2 * pair;
  }
  if (spectrum <= 0) spectrum = covariance(0);
  // Taking out the sample mean lowers every covariance by Var(mean).
  const share = (2 * lags + 1) / count;
  const value = (blockLength * spectrum * (1 + share)) / (2 * variance);
  return { tau: { value, error: value * Math.sqrt(2 * share) }, window: lags * blockLength };
}
