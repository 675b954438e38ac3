// The error of the position of a fitted curve's maximum. In a short run the curvature is itself noisy, and
// σ(slope) ÷ curvature is then often far too small. Fieller's interval (J. R. Stat. Soc. B 16, 175, 1954) needs no curvature.
import type { Measured } from "../../../schemas/source/common.ts";

/**
 * A side is clear if its slope gets this many standard deviations from 0, and its width is measured there.
 * At 3, the interval of a flat and noisy top runs far out, and the error is a fifth too large.
 */
const CLEAR_FALL = 2;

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

/** `halfWidth` is the distance from the top, for each standard deviation by which the slope leaves 0. */
type Side = { halfWidth: number; isClear: boolean };

function sideOf({ top, firstStep, slopeAt, positionOf }: Maximum, edge: number): Side {
  const direction = Math.sign(edge - top);
  let steepest = { x: edge, fall: 0 };
  for (let x = top, step = Math.max(1e-6, firstStep); x !== edge && steepest.fall < CLEAR_FALL; step *= 1.05) {
    x = Math.abs(edge - x) > step ? x + direction * step : edge;
    const { value, error } = slopeAt(x);
    const fall = (-direction * value) / error;
    if (fall > steepest.fall) steepest = { x, fall };
  }
  const isClear = steepest.fall >= CLEAR_FALL;
  // A side that is not clear ends at the edge of the data.
  const { x, fall } = isClear ? steepest : { x: edge, fall: CLEAR_FALL };
  return { halfWidth: Math.abs(positionOf(x) - positionOf(top)) / fall, isClear };
}

/**
 * On how many sides the curve clearly falls, and the error. The truth lies more often on the wider side. So the error
 * is the root mean square distance under a normal curve of two pieces, with those two widths.
 */
export function sidesOf(maximum: Maximum): { clear: number; error: number } {
  const sides = maximum.edges.map((edge) => sideOf(maximum, edge));
  const [left, right] = sides.map(({ halfWidth }) => halfWidth);
  return {
    clear: sides.filter(({ isClear }) => isClear).length,
    error: Math.sqrt(left * left - left * right + right * right),
  };
}

/** The place of the one maximum of an exact function, by ternary search. */
export function highestOf(height: (x: number) => number, [low, high]: number[], tolerance: number): number {
  while (high - low > tolerance) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) low += third;
    else high -= third;
  }
  return low;
}
