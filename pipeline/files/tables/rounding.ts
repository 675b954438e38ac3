// A printed value is known no better than its digits. Here that becomes a floor under each point's errors.
import type { Point } from "../../../schemas/source/table.ts";
import { hypot, ln, pow, square } from "../../science/math.ts";
import { normalFromChiSquare } from "../../science/statistics/scores.ts";
import { sum } from "../../science/statistics/sums.ts";
import { logMean, mostBend } from "../../science/thermodynamics/shape.ts";

/**
 * Rounding is uniform within half a unit, and this many half units are four of its standard deviations. So a sum
 * over many rows moves by less than its error, except about once in 15,000.
 */
const COVER = 4 / Math.sqrt(3);
/** A value may end in 0 by chance, but not together with so many neighbours on each side. */
const NEIGHBOURS = 3;
/** For a row whose own error was rounded away. */
const AMPLE_DIGITS = 7;

/** The powers of ten of the first digit, and of the last that is not 0. */
export function placesOf(value: number): { first: number; last: number } {
  // Past twelve digits there is only the noise of binary arithmetic.
  const [digits, exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  return { first: Number(exponent), last: Number(exponent) - (digits.split(".")[1]?.length ?? 0) };
}

/**
 * Half a unit of each value's last digit, in a column of fixed decimals or of fixed significant digits. The values
 * decide and not their text, since a spreadsheet adds zeros and drops them. All 0 if every value is.
 */
export function halfUnits(values: number[], reach = NEIGHBOURS): number[] {
  const printed = values.flatMap((value) => (value > 0 ? [placesOf(value)] : []));
  let seen = 0;
  return values.map((value) => {
    const from = Math.max(0, Math.min(seen - reach, printed.length - 2 * reach - 1));
    const near = printed.slice(from, from + 2 * reach + 1);
    if (near.length === 0) return 0;
    const decimals = Math.min(...near.map(({ last }) => last));
    const digits = Math.max(...near.map(({ first, last }) => first - last));
    return pow(10, value > 0 ? Math.max(decimals, printed[seen++].first - digits) : decimals) / 2;
  });
}

/** Rows that print one value may all be off to one side, so there the floor grows as the root of their number. */
export function floorsOf(values: number[], halves: number[]): number[] {
  const floors: number[] = [];
  for (let first = 0, next = 1; first < values.length; first = next++) {
    while (values[next] === values[first]) next++;
    for (let at = first; at < next; at++) floors.push(halves[at] * Math.max(COVER, Math.sqrt(next - first)));
  }
  return floors;
}

/** Whether a column looks chosen: each value ends in 0 or 5, or lies among equal steps. */
export function looksChosen(values: number[], halves: number[]): boolean {
  const isEvenAt = (at: number): boolean => Math.abs(values[at - 1] + values[at + 1] - 2 * values[at]) < halves[at];
  return values.every(
    (value, at) => Math.round(value / (2 * halves[at])) % 5 === 0 || [at - 1, at, at + 1].some(isEvenAt),
  );
}

/**
 * A temperature such as 0.15 may be exact or rounded. If it is rounded, the steps in ⟨E⟩ miss those that the
 * variances give. So the data decide, and where they cannot, the look of the column does.
 * `halves` are in T, and the points run from cold to hot.
 */
export function temperaturesAreRounded(n: number, points: Point[], halves: number[], chosen: boolean): boolean {
  const steps = points.slice(1).flatMap((hot, at) => {
    const cold = points[at];
    const [low, high] = [cold, hot].map(({ specificHeat, temperature }) => specificHeat.value * square(temperature));
    if (!cold.energy.error || !hot.energy.error || !(low > 0 && high > 0)) return [];
    const width = 1 / cold.temperature - 1 / hot.temperature;
    const expected = width * logMean(low, high);
    const noise = hypot(
      cold.energy.error,
      hot.energy.error,
      ...[cold, hot].map(({ specificHeat: { value, error } }) => (expected * (error ?? 0)) / (2 * value)),
      (expected * mostBend("variance", n, 1 / hot.temperature) * square(width)) / 24,
    );
    const blur = hypot(cold.specificHeat.value * halves[at], hot.specificHeat.value * halves[at + 1]) / Math.sqrt(3);
    // Where rounding would not show, the step has nothing to say.
    if (blur < noise / 3) return [];
    const miss = hot.energy.value - cold.energy.value - expected;
    return [
      { exact: square(miss / noise), rounded: square(miss / hypot(noise, blur)), cost: 2 * ln(hypot(1, blur / noise)) },
    ];
  });
  if (steps.length === 0) return !chosen;
  const [exact, rounded, cost] = (["exact", "rounded", "cost"] as const).map((name) =>
    sum(steps.map((step) => step[name])),
  );
  // Twice the logarithm of the odds for rounding. Odds of 100 to 1 overrule the look.
  const odds = exact - rounded - cost;
  return chosen ? odds > 9 && normalFromChiSquare(rounded, steps.length) < 4 : odds > -9;
}

/** What the rounding of T does to each point's energy and specific heat. */
export function temperatureFloors(points: Point[], halves: number[]): { energy: number; specificHeat: number }[] {
  return points.map(({ temperature, energy, specificHeat }, at) => {
    const step = Math.abs((points[at + 1] ?? points[at - 1] ?? points[at]).temperature - temperature);
    // An even grid, with steps of a few units, is rounded in a pattern that repeats, and so its errors add up.
    const shift = halves[at] * Math.max(COVER, step < 40 * halves[at] ? Math.sqrt(points.length) / 2 : 0);
    // d ln Cv/d ln T is about β·rate − 2, where ⟨E⟩ falls as exp(−rate·β).
    const rate = energy.value > 0 ? Math.min(1, (specificHeat.value * square(temperature)) / energy.value) : 1;
    const power = Math.abs(rate / temperature - 2) + 0.3;
    return { energy: specificHeat.value * shift, specificHeat: (specificHeat.value * power * shift) / temperature };
  });
}

/** Raises the errors that lie below their floors, and records that. An error that is unknown stays so. */
export function withFloors(point: Point, floors: { energy: number; specificHeat: number }): Point {
  const raised = (["energy", "specificHeat"] as const).filter((name) => floors[name] > (point[name].error ?? Infinity));
  if (raised.length === 0) return point;
  const rounding = { energy: 0, specificHeat: 0, digits: point.rounding?.digits ?? 1 };
  const result = { ...point, rounding: { ...rounding, ...point.rounding } };
  for (const name of raised) {
    const { value, error } = point[name];
    // The last digit must lie a decade below the error. That of T counts as much as the value's own.
    const wanted = value > 0 && error ? Math.ceil(ln(value / error) / Math.LN10) + 2 : AMPLE_DIGITS;
    result[name] = { value, error: floors[name] };
    result.rounding[name] = floors[name];
    result.rounding.digits = Math.max(result.rounding.digits, point.rounding?.[name] ? 1 : wanted);
  }
  return result;
}

/** Says that rounding sets some errors, if it does. Rows of a frozen board count only where they hold a real share. */
export function roundingNote(points: Point[]): string | undefined {
  const rounded = points.flatMap(({ rounding }) => rounding ?? []);
  const largest = Math.max(...points.map(({ energy }) => energy.error ?? 0));
  if (rounded.length < points.length / 10 && rounded.every(({ energy }) => energy < largest / 10)) return undefined;
  const digits = Math.max(...rounded.map((each) => each.digits));
  return `rounding sets the errors of ${rounded.length} of the ${points.length} rows, and widens those of the results; print every column with ${digits} significant digits, as %.${digits - 1}e does`;
}
