// The peak as the authors take it for Table II up to N = 128: the maximum of a quartic in T, fitted to
// Cv/N from T = 0.2 to 0.3 with weights 1/σ². Their repository records the method; the paper does not.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Peak } from "../../../schemas/source/peak.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { hypot } from "../math.ts";
import { errorAlong, type Fit, fitLinear } from "../statistics/least-squares.ts";
import { type Maximum, sidesOf } from "../statistics/maximum.ts";
import { dot, range } from "../statistics/sums.ts";

const [COLDEST, HOTTEST] = [0.2, 0.3];
/** A temperature that was given as β may miss an end by this much. */
const ROUNDING = 1e-4;
/** Two more than the quartic has coefficients. */
const FEWEST_POINTS = 7;
/** Cv falls by only some 5% across the window. With a larger error than this in its middle, noise makes sharp false peaks. */
const MOST_PERCENT = 1;
/**
 * The usual terms in x³ and x⁴, as shares of Cv. They enter the error of the position, and no value.
 * The first is positive, since the peak falls more slowly on its hot side. Their spreads were set on synthetic draws.
 */
const USUAL_TERMS = [
  { degree: 3, share: 0.02, spread: 0.02 },
  { degree: 4, share: 0, spread: 0.0125 },
];
const [MIDDLE, HALF_WIDTH] = [(COLDEST + HOTTEST) / 2, (HOTTEST - COLDEST) / 2];
const temperatureOf = (x: number): number => MIDDLE + HALF_WIDTH * x;

type Edges = Maximum["edges"];

export const QUARTIC_NEEDS = `${FEWEST_POINTS} temperatures from ${COLDEST} to ${HOTTEST} that give Cv to ${MOST_PERCENT}% and bracket a clear peak`;

/** The powers of x up to the fourth, differentiated so many times. */
function powers(x: number, order: number): number[] {
  const [x2, x3] = [x * x, x * x * x];
  if (order === 0) return [1, x, x2, x3, x2 * x2];
  return order === 1 ? [0, 1, 2 * x, 3 * x2, 4 * x3] : [0, 0, 2, 6 * x, 12 * x2];
}

function quarticAt({ parameters, covariance }: Fit, x: number, order: number): Measured {
  const terms = powers(x, order);
  const coefficients = parameters.map(({ value }) => value);
  return { value: dot(terms, coefficients), error: errorAlong(terms, covariance) };
}

/** The highest point of a quartic between two ends. It may be one of them. */
function topOf(fit: Fit, [first, last]: Edges): number {
  const at = (x: number, order: number): number => quarticAt(fit, x, order).value;
  const scan = range(0, 400).map((step) => first + ((last - first) * step) / 400);
  const heights = scan.map((x) => at(x, 0));
  const best = heights.indexOf(Math.max(...heights));
  if (best === 0 || best === 400) return best === 0 ? first : last;
  let x = scan[best];
  for (let step = 0; step < 8; step++) x -= at(x, 1) / at(x, 2);
  return at(x, 2) < 0 && x > first && x < last ? x : scan[best];
}

/** The error of a top's place, to first order. */
function placeError(fit: Fit, top: number): number {
  return quarticAt(fit, top, 1).error / Math.abs(quarticAt(fit, top, 2).value);
}

/**
 * The height's error follows from the fit's covariance. The authors resample 5000 times, which estimates the same thing.
 * `seen` is the peak that the whole table shows, if any.
 */
export function quarticPeak({ points }: Table, seen: Peak | null = null): Peak | null {
  const data = points.flatMap(({ temperature, specificHeat: { value, error } }) =>
    error && temperature >= COLDEST - ROUNDING && temperature <= HOTTEST + ROUNDING
      ? [{ basis: powers((temperature - MIDDLE) / HALF_WIDTH, 0), value, error }]
      : [],
  );
  if (data.length < FEWEST_POINTS) return null;
  const fit = fitLinear(data, ({ basis }) => basis);
  const middle = quarticAt(fit, 0, 0);
  if (100 * middle.error > MOST_PERCENT * middle.value) return null;
  const edges: Edges = [data[0].basis[1], data[data.length - 1].basis[1]];
  const isInside = (temperature: number): boolean =>
    temperature > temperatureOf(edges[0]) && temperature < temperatureOf(edges[1]);
  const top = topOf(fit, edges);
  const temperature = temperatureOf(top);
  const firstStep = Math.min(0.01, placeError(fit, top) / 4);
  const sides = sidesOf({ top, edges, firstStep, slopeAt: (x) => quarticAt(fit, x, 1), positionOf: temperatureOf });
  // The window may end just past the peak, and to ask for a clear fall there would keep only the peaks that came
  // out high. But a curve that only rises has one clear side too, so that is enough only if the peak is known to be inside.
  if (!isInside(temperature) || sides.clear < (seen && isInside(seen.temperature.value) ? 1 : 2)) return null;

  // Noise in the two highest terms makes a top falsely sharp or flat, so its own width is a poor error. A fit that
  // holds them to their usual sizes knows better where the peak is. In a long run the two fits are the same.
  const usual = USUAL_TERMS.map(({ degree, share, spread }) => {
    return {
      basis: range(0, 4).map((k) => Number(k === degree)),
      value: share * middle.value,
      error: spread * middle.value,
    };
  });
  const calm = fitLinear([...data, ...usual], ({ basis }) => basis);
  const calmTop = topOf(calm, edges);
  const width = Math.min(placeError(calm, calmTop), edges[1] - edges[0]);
  return {
    temperature: { value: temperature, error: HALF_WIDTH * hypot(width, top - calmTop) },
    specificHeat: quarticAt(fit, top, 0),
  };
}
