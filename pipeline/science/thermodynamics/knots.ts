// Where the spline of the energy has its knots. They are evenly spaced in a coordinate that is close to ln(1 + β).
import { ln, log1p, square } from "../math.ts";

/** From this size the top of the specific heat is flat, and the board freezes well below it. */
export const FLAT_FROM = 48;

/** Small boards have a sharper peak. At these spacings the exact curves give back their peaks to 2·10⁻⁴ or better. */
export const knotSpacing = (size: number): number => (size < 24 ? 0.11 : size < FLAT_FROM ? 0.15 : 0.21);

/**
 * ln⟨E⟩ bends where a large board freezes, at β = 2 ln N. A spline that cannot follow this bend rings as far as
 * the peak, and moves its flat top by up to 10⁻³ in T. So the coordinate takes a smooth extra step there.
 */
const FREEZING_STEP = { halfHeight: 0.3, halfWidth: 4 };

interface Position {
  place: number;
  /** Its derivative by β. */
  rate: number;
}

export interface Knots {
  intervals: number;
  /** The knots are at whole numbers, from 0. */
  at(beta: number): Position;
}

function coordinate(size: number, beta: number): Position {
  const step = size < FLAT_FROM ? 0 : FREEZING_STEP.halfHeight;
  const offset = (beta - 2 * ln(size)) / FREEZING_STEP.halfWidth;
  const root = Math.sqrt(1 + square(offset));
  return {
    place: log1p(beta) + (step * offset) / root,
    rate: 1 / (1 + beta) + step / (FREEZING_STEP.halfWidth * root * root * root),
  };
}

/** Counted from the hot end, so that losing a cold row does not move them, nor the peak with them. */
export function knotsOf(size: number, betas: [number, number], stiffness: number, mostIntervals: number): Knots {
  const [first, last] = betas.map((beta) => coordinate(size, beta).place);
  const wanted = stiffness * knotSpacing(size);
  const intervals = Math.max(1, Math.min(Math.ceil((last - first) / wanted), mostIntervals));
  const spacing = Math.max(wanted, (last - first) / intervals);
  return {
    intervals,
    at(beta) {
      const { place, rate } = coordinate(size, beta);
      return { place: (place - first) / spacing, rate: rate / spacing };
    },
  };
}
