// The error of the position of a fitted curve's maximum. In a short run the curvature is itself noisy, and
// σ(slope) ÷ curvature is then often far too small. Fieller's interval (J. R. Stat. Soc. B 16, 175, 1954) needs no curvature.
import type { Measured } from "../../../schemas/source/common.ts";
import { hypot } from "../math.ts";

/** On each side of a maximum, the slope must be this many standard deviations from 0. */
const LEAST_FALL = 2;
/** The error is measured where the slope reaches this many. */
const SURE_FALL = 3;

export interface Maximum {
  top: number;
  /** The ends of the data, on either side of it. */
  edges: [number, number];
  /** Well below the expected error. */
  firstStep: number;
  slopeAt(x: number): Measured;
  /** The position in the units of the error. */
  positionOf(x: number): number;
}

/** The distance towards `edge`, for each standard deviation by which the slope leaves 0. */
function halfWidth({ top, firstStep, slopeAt, positionOf }: Maximum, edge: number): number | null {
  const direction = Math.sign(edge - top);
  let steepest = { x: top, fall: 0 };
  for (let x = top, step = Math.max(1e-6, firstStep); x !== edge && steepest.fall < SURE_FALL; step *= 1.05) {
    x = Math.abs(edge - x) > step ? x + direction * step : edge;
    const { value, error } = slopeAt(x);
    const fall = (-direction * value) / error;
    if (fall > steepest.fall) steepest = { x, fall };
  }
  return steepest.fall < LEAST_FALL ? null : Math.abs(positionOf(steepest.x) - positionOf(top)) / steepest.fall;
}

/** Null unless the curve clearly falls on both sides. */
export function positionError(maximum: Maximum): number | null {
  const [left, right] = maximum.edges.map((edge) => halfWidth(maximum, edge));
  return left === null || right === null ? null : hypot(left, right) / Math.SQRT2;
}
