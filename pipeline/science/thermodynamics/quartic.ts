// The peak as the authors take it for Table II up to N = 128: the maximum of a quartic in T, fitted to
// Cv/N from T = 0.2 to 0.3 with weights 1/σ². Their repository records the method; the paper does not.
import type { Peak } from "../../../schemas/source/peak.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { pow } from "../math.ts";
import { errorAlong, fitLinear } from "../statistics/least-squares.ts";
import { positionError } from "../statistics/maximum.ts";
import { dot, range } from "../statistics/sums.ts";

const [COLDEST, HOTTEST] = [0.2, 0.3];
/** A temperature that was given as β may miss an end by this much. */
const ROUNDING = 1e-4;
const DEGREE = 4;
const FEWEST_POINTS = 7;
/** Cv falls by only some 5% across the window. With a larger error than this in its middle, noise makes sharp false peaks. */
const MOST_PERCENT = 1;
const [MIDDLE, HALF_WIDTH] = [(COLDEST + HOTTEST) / 2, (HOTTEST - COLDEST) / 2];
const temperatureOf = (x: number): number => MIDDLE + HALF_WIDTH * x;

export const QUARTIC_NEEDS = `${FEWEST_POINTS} temperatures from ${COLDEST} to ${HOTTEST} that give Cv to ${MOST_PERCENT}% and bracket a clear peak`;

/** The powers of x, differentiated so many times. */
function powers(x: number, order: number): number[] {
  const falling = (k: number): number => range(k - order + 1, k).reduce((product, factor) => product * factor, 1);
  return range(0, DEGREE).map((k) => (k < order ? 0 : falling(k) * pow(x, k - order)));
}

/**
 * The errors follow from the fit's covariance. The authors resample 5000 times, which estimates the same thing.
 * `seen` is the peak that the whole table shows, if any.
 */
export function quarticPeak({ points }: Table, seen: Peak | null = null): Peak | null {
  const data = points.flatMap(({ temperature, specificHeat: { value, error } }) =>
    error && temperature >= COLDEST - ROUNDING && temperature <= HOTTEST + ROUNDING
      ? [{ x: (temperature - MIDDLE) / HALF_WIDTH, value, error }]
      : [],
  );
  if (data.length < FEWEST_POINTS) return null;
  const { parameters, covariance } = fitLinear(
    data.map(({ x }) => powers(x, 0)),
    data,
  );
  const coefficients = parameters.map(({ value }) => value);
  const at = (x: number, order: number): number => dot(powers(x, order), coefficients);
  const errorAt = (x: number, order: number): number => errorAlong(powers(x, order), covariance);
  if (100 * errorAt(0, 0) > MOST_PERCENT * at(0, 0)) return null;
  const [first, last] = [data[0].x, data[data.length - 1].x];
  const scan = range(0, 400).map((step) => first + ((last - first) * step) / 400);
  let x = scan.reduce((best, other) => (at(other, 0) > at(best, 0) ? other : best));
  if (x === scan[0] || x === scan.at(-1)) return null;
  for (let step = 0; step < 8; step++) x -= at(x, 1) / at(x, 2);
  if (!(at(x, 2) < 0 && x > first && x < last)) return null;
  // The window may end just past the peak, and to ask for a clear fall there would keep only the peaks that came
  // out high. But a curve that only rises has one clear side too, so that is enough only if the peak is known to be inside.
  const isInside =
    seen !== null && seen.temperature.value > temperatureOf(first) && seen.temperature.value < temperatureOf(last);
  const error = positionError(
    {
      top: x,
      edges: [first, last],
      firstStep: Math.min(0.01, errorAt(x, 1) / -at(x, 2) / 4),
      // A quartic's slope is so uncertain near the ends that it often never reaches 3.
      sureFall: 2,
      slopeAt: (other) => ({ value: at(other, 1), error: errorAt(other, 1) }),
      positionOf: temperatureOf,
    },
    isInside ? 1 : 2,
  );
  if (error === null) return null;
  return {
    temperature: { value: temperatureOf(x), error },
    specificHeat: { value: at(x, 0), error: errorAt(x, 0) },
  };
}
