import type { Measured } from "../../../schemas/source/common.ts";
import { dot } from "./sums.ts";

/** How far apart two independent values are, in their joint standard deviation. */
export function zScore(ours: Measured, other: Measured | number): number {
  const { value, error } = typeof other === "number" ? { value: other, error: 0 } : other;
  return (ours.value - value) / Math.hypot(ours.error, error);
}

/** An error from few bins gives Student's t, with heavier tails. This is the normal score of equal probability (Wallace). */
export function normalFromStudent(t: number, dof: number): number {
  return Math.sign(t) * Math.sqrt((dof - 0.5) * Math.log1p((t * t) / dof));
}

/** χ² for each score, and its excess over 1 as a normal score (Wilson and Hilferty). */
export function chiSquare(scores: readonly number[]): { perPoint: number; excess: number } {
  const perPoint = dot(scores, scores) / scores.length;
  const variance = 2 / (9 * scores.length);
  return { perPoint, excess: (Math.cbrt(perPoint) - 1 + variance) / Math.sqrt(variance) };
}

/** The |z| that any of so many honest comparisons passes with at most this probability (Bonferroni, and Mills's bound on the tail). */
export function threshold(comparisons: number, falseAlarmRate: number): number {
  let z = 4;
  for (let iteration = 0; iteration < 20; iteration++)
    z = Math.sqrt(2 * Math.log((comparisons * Math.sqrt(2 / Math.PI)) / (falseAlarmRate * z)));
  return z;
}
