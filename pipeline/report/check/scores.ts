// Statistical comparisons, each as a score that is normal for an honest run.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { formatMeasured, formatSigned } from "../../files/numbers.ts";
import { hypot, square } from "../../science/math.ts";
import { chiSquare, normalFromChiSquare, normalFromStudent, zScore } from "../../science/statistics/scores.ts";
import { sum, sumOf } from "../../science/statistics/sums.ts";
import type { Score } from "./plan.ts";

const AUTHORS_BINS = 200;
export const FEWEST_SCATTERED = 3;
/** Errors are widened for short bins, so they may honestly be this much too large. */
const MOST_CAUTION = 1.5;

/** A short chain that comes out low also states a small error. That alone can move the mean z by this much. */
const SKEW = 0.1;

export function against(
  ours: Measured | null | undefined,
  truth: Measured | number | null | undefined,
): Score | undefined {
  if (!ours || truth === null || truth === undefined) return undefined;
  const value = typeof truth === "number" ? truth : truth.value;
  return { sigma: zScore(ours, truth), detail: `${formatMeasured(ours)} against ${Number(value.toPrecision(8))}` };
}

/**
 * Too large a χ² shows wrong values. Too small a one shows errors so large that nothing could fail.
 * Where `scores` allow for a remainder of the truth, `bare` are the same without it.
 * The errors of an outside table are not ours to judge, and its rounding may widen them far: only wrong values count.
 */
export function scatter(scores: number[], bare = scores, isOutside = false): Score | undefined {
  if (scores.length < FEWEST_SCATTERED) return undefined;
  const [{ excess }, { perPoint }] = [chiSquare(scores), chiSquare(bare)];
  const shortfall = normalFromChiSquare(perPoint * bare.length * square(MOST_CAUTION), bare.length);
  return {
    sigma: excess > 0 ? excess : Math.min(0, isOutside ? 0 : shortfall),
    detail: `χ² per point ${perPoint.toFixed(2)} over ${scores.length} points`,
  };
}

/** A bias that all points share, which χ² is slow to see. Each score comes with the shift that the truth's remainder may give it. */
export function commonShift(points: { score: number; allowed: number }[]): Score | undefined {
  if (points.length < FEWEST_SCATTERED) return undefined;
  // Points count less where the remainder would hide a shift.
  const weights = points.map(({ allowed }) => 1 / square(1 + square(2 * allowed)));
  const total = sumOf(points, ({ score }, i) => weights[i] * score);
  const allowed = sumOf(points, (point, i) => weights[i] * point.allowed);
  const beyond = Math.max(0, Math.abs(total) - allowed - SKEW * sum(weights));
  return {
    sigma: (Math.sign(total) * beyond) / hypot(...weights),
    detail: `the mean z is ${formatSigned(total / sum(weights), 2)} over ${points.length} points`,
  };
}

/** The normal score of a trusted point, as a list of one or none. */
export function pointScore(point: Point, quantity: "energy" | "specificHeat", truth: Measured): number[] {
  const { value, error } = point[quantity];
  return error && !point.flag
    ? [normalFromStudent(zScore({ value, error }, truth), (point.bins ?? AUTHORS_BINS) - 1)]
    : [];
}
