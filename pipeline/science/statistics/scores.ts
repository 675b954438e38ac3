// Deviations as normal scores. The distributions are those of the library stdlib.
import betainc from "@stdlib/math-base-special-betainc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import gammainc from "@stdlib/math-base-special-gammainc";
import studentCdf from "@stdlib/stats-base-dists-t-cdf";
import type { Measured } from "../../../schemas/source/common.ts";
import { hypot } from "../math.ts";
import { dot } from "./sums.ts";

/** A double cannot hold a much smaller probability. It is that of 37σ. */
const SMALLEST_TAIL = 1e-300;

/** How far apart two independent values are, in their joint standard deviation. */
export function zScore(ours: Measured, other: Measured | number): number {
  const { value, error } = typeof other === "number" ? { value: other, error: 0 } : other;
  return (ours.value - value) / hypot(ours.error, error);
}

/** The z that a normal variable exceeds with this probability. */
function scoreOfTail(probability: number): number {
  return Math.SQRT2 * erfcinv(2 * Math.max(probability, SMALLEST_TAIL));
}

/** An error from few bins gives Student's t, which has heavier tails. This is the normal score of equal probability. */
export function normalFromStudent(t: number, dof: number): number {
  return Math.sign(t) * scoreOfTail(studentCdf(-Math.abs(t), dof));
}

/** The normal score with the same upper tail as this χ². */
export function normalFromChiSquare(chi2: number, dof: number): number {
  const upper = gammainc(chi2 / 2, dof / 2, true, true);
  return upper < 0.5 ? scoreOfTail(upper) : -scoreOfTail(gammainc(chi2 / 2, dof / 2, true, false));
}

/** χ² for each score, and its excess over 1 as a normal score. */
export function chiSquare(scores: readonly number[]): { perPoint: number; excess: number } {
  const chi2 = dot(scores, scores);
  return { perPoint: chi2 / scores.length, excess: normalFromChiSquare(chi2, scores.length) };
}

/** The chance that the ratio of two variances, with these degrees of freedom, is at least this large (Fisher's F). */
export function varianceRatioTail(ratio: number, upperDof: number, lowerDof: number): number {
  return betainc(lowerDof / (lowerDof + upperDof * ratio), lowerDof / 2, upperDof / 2);
}

/** The |z| that any one of so many honest comparisons exceeds with at most this probability (Bonferroni's bound). */
export function threshold(comparisons: number, falseAlarmRate: number): number {
  return scoreOfTail(falseAlarmRate / (2 * comparisons));
}
