// One smooth function, ln(⟨E⟩/N) as a spline, fitted at once to the energies and,
// through Var E = −d⟨E⟩/dβ, to the variances. So the specific heat draws on both slope and variance.

import { Matrix } from "ml-matrix";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { exp, ln, square } from "../math.ts";
import { errorAlong, type Solution, solveLeastSquares } from "../statistics/least-squares.ts";
import { splineBasis, splineSize } from "../statistics/spline.ts";
import { dot, mean, range, sum } from "../statistics/sums.ts";
import { energyAtInfinity, varianceAtInfinity } from "./high-temperature.ts";
import { type Knots, knotsOf } from "./knots.ts";

/** One piece of a quintic has six coefficients, and a test of the fit needs some more. */
const FEWEST_POINTS = 8;
/** A grid that comes this near to β = 0 is joined to the exact values there. */
const HOT_REACH = 0.5;
/** A weak prior on third differences, which only keeps the spline smooth across gaps in the data. */
const WIGGLE = 5;
/** Gauss–Newton starts from the fit to the energies alone, and so needs only two or three. */
const MOST_ITERATIONS = 5;
/** In standard deviations. The step after so small a one would be far smaller again. */
const LAST_STEP = 0.01;

/** A function of the spline's coefficients, with its gradient. */
export interface Linearized {
  value: number;
  gradient: number[];
}

/** A weighted sum. */
export function combine(terms: [number, Linearized][]): Linearized {
  const total = { value: 0, gradient: terms[0][1].gradient.map(() => 0) };
  for (const [weight, { value, gradient }] of terms) {
    total.value += weight * value;
    for (let k = 0; k < gradient.length; k++) total.gradient[k] += weight * gradient[k];
  }
  return total;
}

export interface EnergyModel {
  /** Whether the curve goes on to the exact values at β = 0. */
  isJoined: boolean;
  /** The range of β that the table spans. */
  covered: [number, number];
  energy(beta: number): Linearized;
  variance(beta: number): Linearized;
  /** With its error. */
  measure(quantity: Linearized): Measured;
  chi2: number;
  dof: number;
}

interface Datum {
  kind: "energy" | "variance";
  beta: number;
  value: number;
  error: number;
  /** The error that sets its weight. */
  scale: number;
  /** For a variance: its correlation with the datum before it, the energy of the same chain. */
  correlation: number;
}

/**
 * A chain that fluctuates low also reports a small error, so weighting by its own error would pull
 * the fit down. Weights come from the neighbours' errors, unless those are of another order.
 */
function neighbourScale(errors: (number | null)[], at: number, own: number): number {
  const pairs = [1, 2].flatMap((distance) => {
    const [left, right] = [errors[at - distance], errors[at + distance]];
    return left && right ? [ln(left * right) / 2] : [];
  });
  return pairs.length === 0 ? own : Math.max(own / 2, Math.min(2 * own, exp(mean(pairs))));
}

function gatherData(size: number, points: Point[], joinHotEnd: boolean): Datum[] {
  const energyErrors = points.map(({ energy }) => energy.error);
  const varianceErrors = points.map(
    ({ specificHeat, temperature }) => specificHeat.error && specificHeat.error * square(temperature),
  );
  const data = points.flatMap(({ temperature, energy, specificHeat, correlation = 0 }, at): Datum[] => {
    const datum = (kind: Datum["kind"], value: number, errors: (number | null)[], correlation: number): Datum[] => {
      const error = errors[at];
      return error
        ? [{ kind, beta: 1 / temperature, value, error, scale: neighbourScale(errors, at, error), correlation }]
        : [];
    };
    return [
      ...datum("energy", energy.value, energyErrors, 0),
      ...datum("variance", specificHeat.value * square(temperature), varianceErrors, correlation),
    ];
  });
  if (!joinHotEnd) return data;
  const exact = { beta: 0, correlation: 0 };
  return [
    ...data,
    { ...exact, kind: "energy", value: energyAtInfinity(size), error: 1e-7, scale: 1e-7 },
    // The spline is not fine enough to hold the exact slope more tightly than this.
    { ...exact, kind: "variance", value: varianceAtInfinity(size), error: 1e-3, scale: 1e-3 },
  ];
}

type Curve = Pick<EnergyModel, "energy" | "variance">;

function splineCurve(coefficients: number[], { intervals, at }: Knots): Curve {
  return {
    energy(beta) {
      const { values } = splineBasis(at(beta).place, intervals);
      const value = exp(dot(values, coefficients));
      return { value, gradient: values.map((basis) => basis * value) };
    },
    variance(beta) {
      const { place, rate } = at(beta);
      const { values, slopes } = splineBasis(place, intervals);
      const factor = -exp(dot(values, coefficients)) * rate;
      const value = factor * dot(slopes, coefficients);
      return { value, gradient: values.map((basis, k) => basis * value + factor * slopes[k]) };
    },
  };
}

/** The coefficients' covariance under the true errors and correlations, whatever the weights were. */
function propagate(operator: Matrix, data: Datum[]): Matrix {
  const effects = new Matrix(operator.rows, data.length);
  data.forEach(({ error, scale, correlation }, i) => {
    for (let k = 0; k < operator.rows; k++) {
      const effect = (operator.get(k, i) * error) / scale;
      effects.set(k, i, effect * Math.sqrt(1 - square(correlation)));
      if (correlation !== 0) effects.set(k, i - 1, effects.get(k, i - 1) + effect * correlation);
    }
  });
  return effects.mmul(effects.transpose());
}

/** Null if too few points have a usable error. `stiffness` multiplies the spacing of the knots. */
export function fitEnergyModel(table: Table, stiffness = 1): EnergyModel | null {
  // The fit starts from ln⟨E⟩, whose error is normal only while ⟨E⟩ is known to a quarter.
  const points = table.points.filter(({ energy }) => energy.error !== null && energy.error < 0.25 * energy.value);
  if (points.length < FEWEST_POINTS) return null;
  const hottest = 1 / points[points.length - 1].temperature;
  const [start, coldest] = [hottest <= HOT_REACH ? 0 : hottest, 1 / points[0].temperature];
  const data = gatherData(table.n, points, start === 0);
  const knots = knotsOf(table.n, [start, coldest], stiffness, points.length - 6);
  const size = splineSize(knots.intervals);
  const prior = range(0, size - 4).map((first) =>
    range(0, size - 1).map((k) => ([1, -3, 3, -1][k - first] ?? 0) / WIGGLE),
  );
  const solve = (rows: number[][], targets: number[]): Solution =>
    solveLeastSquares([...rows, ...prior], [...targets, ...prior.map(() => 0)]);

  // The logarithms of the energies are linear in the coefficients, and start Gauss–Newton.
  const energies = data.filter(({ kind }) => kind === "energy");
  const flat = splineCurve(new Array<number>(size).fill(0), knots);
  let fit = solve(
    energies.map(({ beta, value, scale }) => flat.energy(beta).gradient.map((basis) => (basis * value) / scale)),
    energies.map(({ value, scale }) => (ln(value) * value) / scale),
  );
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const previous = fit.parameters;
    const curve = splineCurve(previous, knots);
    const predictions = data.map(({ kind, beta }) => curve[kind](beta));
    if (!predictions.every(({ value }) => Number.isFinite(value))) return null;
    const rows = predictions.map(({ gradient }, i) => gradient.map((entry) => entry / data[i].scale));
    fit = solve(
      rows,
      predictions.map(({ value }, i) => (data[i].value - value) / data[i].scale + dot(rows[i], previous)),
    );
    const step = fit.parameters.map((coefficient, k) => coefficient - previous[k]);
    if (rows.every((row) => Math.abs(dot(row, step)) < LAST_STEP)) break;
  }

  const curve = splineCurve(fit.parameters, knots);
  const chi2 = sum(data.map(({ kind, beta, value, error }) => square((value - curve[kind](beta).value) / error)));
  const dof = Math.max(1, data.length - size);
  if (!Number.isFinite(chi2)) return null;
  // Scatter beyond the error bars widens the bands; less than that never narrows them.
  const covariance = propagate(fit.operator(), data)
    .mul(Math.max(1, chi2 / dof))
    .to2DArray();
  if (!covariance.flat().every(Number.isFinite)) return null;
  const measure = ({ value, gradient }: Linearized): Measured => ({ value, error: errorAlong(gradient, covariance) });
  const covered: [number, number] = [1 / table.points[table.points.length - 1].temperature, coldest];
  return { ...curve, isJoined: start === 0, covered, measure, chi2, dof };
}
