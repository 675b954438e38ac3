// Whether an outside table is for the board that it names. The finite-board law only tests the table, and changes no number in it.
import type { LawSeries } from "../../../schemas/source/law.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { exp, hypot, ln, square } from "../../science/math.ts";
import { normalFromChiSquare, threshold } from "../../science/statistics/scores.ts";
import { mean, range, sum } from "../../science/statistics/sums.ts";
import { FiniteBoard, remainderOf, SMALLEST_BOUNDED } from "../../science/theory/finite-board.ts";
import { energyAtInfinity, varianceAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import type { State } from "../../science/thermodynamics/states.ts";

/** Up to here a chain may be out of equilibrium, so its rows say nothing about the size. */
const COLD = 0.1;
const SIZES = [4, 65536];
const MOST_ROWS = 300;
/** In χ²: another size must fit better by 5σ. */
const CLEARLY_BETTER = 25;
/** For a note on a table that is only noisy. */
const FALSE_ALARM_RATE = 0.01;

interface Reading {
  temperature: number;
  value: number;
  error: number;
}

/** Each reading less the truth for this size, with what that truth leaves out. It is the finite-board law or the exact hot limit. */
function missesOf(series: LawSeries, n: number, readings: Reading[]): { miss: number; remainder: number }[] {
  const [board, limit, slope] = [new FiniteBoard(series, n), energyAtInfinity(n), varianceAtInfinity(n)];
  return readings.map(({ temperature, value }) => {
    const [ofLaw, ofLimit] = [remainderOf(n, temperature).energy, 3 / square(temperature)];
    return ofLimit < ofLaw
      ? { miss: value - limit + slope / temperature, remainder: ofLimit }
      : { miss: value - board.at(temperature).energy, remainder: ofLaw };
  });
}

/** The part of each miss that the remainder cannot explain, in errors. */
function scoresOf(series: LawSeries, n: number, readings: Reading[]): number[] {
  return missesOf(series, n, readings).map(
    ({ miss, remainder }, i) => Math.max(0, Math.abs(miss) - remainder) / readings[i].error,
  );
}

/** Huber's loss: χ² up to 4σ and linear beyond, so that one slipped digit decides nothing. */
const lossOf = (scores: number[]): number => sum(scores.map((z) => (Math.abs(z) < 4 ? z * z : 8 * Math.abs(z) - 16)));

/** The weights are the same for every size, or the wide remainder of a tiny board would fit anything. */
function bestSize(series: LawSeries, named: number, readings: Reading[]): { size: number; spread: number } {
  const errors = readings.map(({ temperature, error }) =>
    hypot(error, remainderOf(Math.max(named, SMALLEST_BOUNDED), temperature).energy),
  );
  const scores = (n: number): number[] => missesOf(series, n, readings).map(({ miss }, i) => miss / errors[i]);
  const lossAt = (n: number): number => lossOf(scores(n));
  let [low, high] = SIZES;
  while (high - low > Math.max(3, low / 500)) {
    const [a, b] = [1, 2].map((third) => Math.round(low * exp((third * ln(high / low)) / 3)));
    if (lossAt(a) < lossAt(b)) high = b;
    else low = a;
  }
  const [size] = (high - low > 3 ? [low] : range(low, high)).sort((a, b) => lossAt(a) - lossAt(b));
  // The scores are nearly linear in 1/N, which gives the error of the size.
  const [here, beside] = [size, 2 * size].map(scores);
  return { size, spread: size / (2 * hypot(...here.map((z, i) => z - beside[i]))) };
}

function noteOn(series: LawSeries, n: number, cold: Reading[], warm: Reading[]): string | undefined {
  const [coldScores, scores] = [cold, warm].map((readings) => scoresOf(series, n, readings));
  const limit = threshold(Math.max(1, cold.length), FALSE_ALARM_RATE);
  const astray = cold.filter((_, i) => coldScores[i] > limit).map(({ temperature }) => temperature);
  const scatter = Math.sqrt(mean(scores.map(square)));
  const isNoisy = scatter > 1.2 && normalFromChiSquare(sum(scores.map(square)), scores.length) > 4;
  const notes = [
    astray.length > 0 &&
      `the energy at T = ${astray.slice(0, 5).join(", ")} lies up to ${Math.max(...coldScores).toFixed(1)}σ from the finite-board law, as that of a chain out of equilibrium may`,
    isNoisy &&
      `the energies miss the finite-board law by ${scatter.toFixed(1)} times their errors, so the error of γ may be too small; if rounding changed T, print more digits`,
  ];
  return notes.filter(Boolean).join("; ") || undefined;
}

export function testSize(table: Table, states: State[], series: LawSeries): NonNullable<Table["sizeTest"]> {
  const { n, points } = table;
  const cold = points.flatMap(({ temperature, energy: { value, error } }) =>
    // A chain that saw only a few excitations has no sound error.
    temperature <= COLD && error && error < value / 3 ? [{ temperature, value, error }] : [],
  );
  const all = states.filter(({ temperature, beta }) => temperature > COLD && beta > 0);
  const warm = all
    .filter((_, i) => i % Math.ceil(all.length / MOST_ROWS) === 0)
    .map(({ temperature, energy }) => ({ temperature, ...energy }));
  const noted = (): { note?: string } => {
    const note = noteOn(series, n, cold, warm);
    return note ? { note } : {};
  };
  const asNamed = lossOf(scoresOf(series, n, warm));
  if (asNamed < CLEARLY_BETTER) return noted();

  const { size, spread } = bestSize(series, n, warm);
  const atBest = lossOf(scoresOf(series, size, warm)) / warm.length;
  const noise = Math.max(1, atBest);
  // If no size fits, the fault is another, and the test of the physics names it.
  if (atBest > 9 || asNamed - atBest * warm.length < CLEARLY_BETTER * noise) return noted();
  const margin = 2 * spread * Math.sqrt(noise);
  const fits = `the energies fit N = ${margin < 1 ? size : `${size} ± ${Number(margin.toPrecision(1))}`}, and not N = ${n}`;
  // Rows from one reweighted chain share one error, and can all be 3σ off. Rows that scatter are independent.
  const isWrong = asNamed > 9 * noise * warm.length || (atBest > 0.3 && Math.abs(ln(size / n)) > ln(1.25));
  return isWrong
    ? {
        fault: `${fits}, by the finite-board law and the exact hot limit; correct the size in the table's name or header, or print more digits if rounding changed T`,
      }
    : {
        note: `${fits}, though each is only a little off; check N, that the chains were in equilibrium, and that rounding did not change T`,
      };
}
