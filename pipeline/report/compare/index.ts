import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { Density } from "../../../schemas/source/density.ts";
import type { Estimate } from "../../../schemas/source/estimate.ts";
import type { Law } from "../../../schemas/source/law.ts";
import type { Curves } from "../../../schemas/source/peak.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Table } from "../../../schemas/source/table.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { withExactValues } from "../../science/counting/density.ts";
import { exactGamma } from "../../science/counting/methods.ts";
import { hypot, ln, pow, square } from "../../science/math.ts";
import { fitLinear } from "../../science/statistics/least-squares.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { integrate } from "../../science/thermodynamics/integrate.ts";
import { bestGamma } from "../known.ts";
import { compareBoards, peakDipOf } from "./boards.ts";
import { compareEstimates, compareMaps, remaindersOf } from "./estimates.ts";

export const COMPARED_TEMPERATURES = [0.2, 0.235, 0.3, 0.5, 1, 2, 10];
/** A bound on the coefficient of the first power of 1/N that the fit leaves out. It holds from T = 0.2 up. */
export const NEXT_COEFFICIENT = 50;

/** Every exact count, this run's or else the published one, with the simulation of that size if there is one. */
function compareEntropies({ counts, sizes }: Summary, known: Known): Comparison["entropies"] {
  return known.counts.solutions.map((publishedCount, i) => {
    const n = i + 1;
    const counted = counts.find((count) => count.n === n);
    const solutions = counted?.solutions ?? publishedCount;
    const gamma = sizes.find((size) => size.n === n)?.gamma ?? null;
    return {
      n,
      solutions,
      published: !counted,
      gammaExact: exactGamma(n, solutions),
      logExact: solutions === "0" ? null : ln(Number(solutions)),
      gamma,
      logSimulated: gamma && { value: n * (ln(n) - gamma.value), error: n * gamma.error },
    };
  });
}

/** E∞ + a/N + b/N² through the smooth curves from N = 32, with the effect of a 1/N³ term in the error. */
function compareEnergies(curves: Curves[], theory: Theory): Comparison["energies"] {
  return COMPARED_TEMPERATURES.flatMap((wanted) => {
    const distance = ({ temperature }: { temperature: number }): number => Math.abs(temperature - wanted);
    const { temperature, energy } = theory.points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const data = curves.flatMap(({ n, points }) =>
      points.filter((point) => n >= 32 && point.temperature === temperature).map((point) => ({ n, ...point.energy })),
    );
    if (data.length < 3) return [];
    const limitOf = (points: typeof data) => fitLinear(points, ({ n }) => [1, 1 / n, 1 / square(n)]).parameters[0];
    const [limit, leak] = [data, data.map((point) => ({ ...point, value: NEXT_COEFFICIENT / pow(point.n, 3) }))].map(
      limitOf,
    );
    const extrapolated = { value: limit.value, error: hypot(limit.error, leak.value) };
    return [{ temperature, extrapolated, theory: energy, sizes: data.map(({ n }) => n) }];
  });
}

/** With no noise in its input, all of an estimator's miss is its bias. */
function compareIntegrators(tables: Table[], densities: Density[]): Comparison["integrators"] {
  return densities.flatMap(({ n, counts }) => {
    const table = tables.find((each) => each.n === n);
    const exact = exactGamma(n, counts[0]);
    if (!table || exact === null) return [];
    const curve = withExactValues(table, counts);
    const { gammaTrapezoid } = integrate(curve);
    // With the variances, a wrong weight would widen the stated error by its own miss, and so excuse itself.
    const { gamma } = integrate({
      ...curve,
      points: curve.points.map((point) => ({ ...point, specificHeat: { value: 0, error: null } })),
    });
    if (!gamma) return [];
    const trapezoidMiss = gammaTrapezoid && gammaTrapezoid.value - exact;
    return [{ n, temperatures: table.points.length, miss: gamma.value - exact, error: gamma.error, trapezoidMiss }];
  });
}

export type Compared = {
  summary: Summary;
  tables: Table[];
  curves: Curves[];
  densities: Density[];
  estimates: Estimate[];
  theory: Theory;
  /** Runs before release 0.5.0 have none. */
  law?: Law;
};

export function compare(
  { summary, tables, curves, densities, estimates, theory, law }: Compared,
  known: Known,
): Comparison {
  const [gamma, truth] = [summary.fits.asymptotic?.gamma, bestGamma(summary, known)];
  return {
    schemaVersion: 1,
    entropies: compareEntropies(summary, known),
    energies: compareEnergies(curves, theory),
    limit: gamma ? { gamma, known: truth, sigma: zScore(gamma, truth) } : null,
    estimates: compareEstimates(summary, known),
    remainders: remaindersOf(summary, known),
    map: compareMaps(estimates, theory),
    integrators: compareIntegrators(tables, densities),
    ...(law ? { boards: compareBoards(summary, tables, law), peakDip: peakDipOf(law, theory) } : {}),
  };
}
