// The rows at one temperature, as one point. Only the rows decide, and not the files that held them.
import type { Observed } from "../../../schemas/source/common.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { ln, square } from "../../science/math.ts";
import { normalFromChiSquare } from "../../science/statistics/scores.ts";
import { dot, mean, sum } from "../../science/statistics/sums.ts";
import { halfUnits } from "./rounding.ts";

export const QUANTITIES = ["energy", "specificHeat"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The fewest that an outside error is taken to come from. */
export const BINS = 20;
/** A row that is less precise than this saw too few excitations to be tested. */
const MOST_RELATIVE_ERROR = 0.05;

/** Whether a row repeats another, perhaps with fewer digits. Independent chains that saw anything never agree so well. */
export function isCopy(row: Point, other: Point): boolean {
  return (
    row.energy.value > 0 &&
    QUANTITIES.every((name) => {
      const [a, b] = [row[name].value, other[name].value];
      const distance = Math.abs(a - b);
      return (
        distance === 0 || (distance < a / 10 && distance <= 1.001 * Math.max(halfUnits([a])[0], halfUnits([b])[0]))
      );
    })
  );
}

/**
 * A row counts by its squared ratio of value to error, which grows as the length of its run. But that ratio is noisy,
 * and its noise goes with that of the value, which would bias the mean. So rows whose ratios agree within their noise
 * share one weight, as runs of one length should.
 */
function weightsOf(values: Observed[]): number[] {
  const ratios = values.map(({ value, error }) => (error ? value / error : 0));
  // The noise of a ratio is ½ for a count of excitations, and 1/√(2·bins) of itself for its error. This scale makes it 1.
  const relative = 1 / Math.sqrt(2 * BINS);
  const places = ratios.map(
    (ratio) => ln(2 * relative * ratio + Math.sqrt(1 + square(2 * relative * ratio))) / relative,
  );
  const weights = values.map(({ value, error }, own) => {
    // A value with no error counts only if it is the 0 of a chain that saw no excitation.
    if (!error && value > 0) return 0;
    let alike = ratios.map((_, i) => i);
    // So many normal draws span up to 2√(2 ln n).
    for (let count = 0; count !== alike.length; ) {
      count = alike.length;
      const span = 2 * Math.sqrt(2 * ln(count));
      alike = alike.filter((i) => Math.abs(places[i] - places[own]) <= span);
    }
    return mean(alike.map((i) => square(ratios[i])));
  });
  const total = sum(weights);
  return weights.map((weight) => (total > 0 ? weight / total : 1 / values.length));
}

interface Pooled {
  observed: Observed;
  weights: number[];
  /** The part of the error that rounding sets. It does not fall with the number of rows. */
  floor: number;
  /** Each row's distance from the mean of the others, in their joint error. Null where it cannot be tested. */
  scores: (number | null)[];
}

function pool(rows: Point[], name: Quantity): Pooled {
  const observed = rows.map((row) => row[name]);
  const [weights, values] = [weightsOf(observed), observed.map(({ value }) => value)];
  const variances = observed.map(({ error }) => square(error ?? 0));
  const value = dot(weights, values);
  // What a row of weight 1 would have. A row of weight w should have this over w.
  const pooled = dot(weights.map(square), variances);
  const floor = sum(rows.map((row, i) => weights[i] * (row.rounding?.[name] ?? 0)));
  if (pooled === 0) return { observed: { ...observed[0], value }, weights, floor: 0, scores: [] };
  // Where the rows scatter by 2σ more than their errors, the scatter is the error (Birge, Phys. Rev. 40, 207, 1932).
  const dof = weights.filter(Boolean).length - 1;
  const scatter = sum(weights.map((weight, i) => weight * square(values[i] - value)));
  const isWider = dof > 0 && normalFromChiSquare(scatter / pooled, dof) > 2;
  const scores = weights.map((weight, i) => {
    // A row's own error is small by chance just when its value is low, so the others' is a floor for it.
    const own = Math.max(variances[i], pooled / weight);
    if (weight > 1 - 1e-9 || Math.sqrt(own) > MOST_RELATIVE_ERROR * value) return null;
    return (values[i] - value) / (1 - weight) / Math.sqrt(own + pooled / (1 - weight));
  });
  const error = Math.max(floor, Math.sqrt(isWider ? scatter / dof : pooled));
  return { observed: { value, error }, weights, floor: error > floor ? 0 : floor, scores };
}

/** With each row's scores, by quantity. */
export function mergeRows(rows: Point[]): { point: Point; scores: Pooled["scores"][] } {
  if (rows.length === 1) return { point: rows[0], scores: [] };
  const [energy, heat] = QUANTITIES.map((name) => pool(rows, name));
  // The acceptance and τ have no errors, so they come from the row that counts most.
  const standing = rows.map((row, i) => Number(Boolean(row.energy.error)) + energy.weights[i]);
  const { rounding: _, ...best } = rows[standing.indexOf(Math.max(...standing))];
  const digits = Math.max(...rows.map(({ rounding }) => rounding?.digits ?? 0));
  const rounding =
    energy.floor + heat.floor > 0 ? { rounding: { energy: energy.floor, specificHeat: heat.floor, digits } } : {};
  return {
    point: { ...best, energy: energy.observed, specificHeat: heat.observed, ...rounding },
    scores: [energy.scores, heat.scores],
  };
}

/**
 * The integrals weight a point by the grid alone, so noisy points between precise ones would only add their noise.
 * This marks them. Cold points are left alone, since their errors go with their values.
 */
export function withSpares(points: Point[]): Point[] {
  const betas = points.map(({ temperature }) => 1 / temperature);
  const errors = points.map(({ energy }) => energy.error ?? Infinity);
  /** What these nodes add to the variance of a trapezoid rule, on a grid that repeats beyond them. */
  const varianceOf = (nodes: number[]): number =>
    sum(
      nodes
        .slice(1)
        .map((hot, i) => square(betas[nodes[i]] - betas[hot]) * (square(errors[nodes[i]]) + square(errors[hot]))),
    );
  const spares = new Set<number>();
  for (let cold = betas.findIndex((beta) => beta <= 10); cold >= 0 && cold < points.length; cold++) {
    // Where rounding sets the errors, they differ by chance and show no better run.
    if (spares.has(cold) || points[cold].rounding?.energy) continue;
    const between: number[] = [];
    // A step of this width is still narrow enough for a polynomial.
    for (let hot = cold + 1; betas[cold] - betas[hot] <= 0.3 + betas[hot] / 4; between.push(hot++)) {
      const isNoisy = between.every((at) => errors[at] > 1.5 * Math.max(errors[cold], errors[hot]));
      if (between.length > 0 && isNoisy && varianceOf([cold, hot]) < varianceOf([cold, ...between, hot])) {
        for (const at of between) spares.add(at);
        break;
      }
      if (errors[hot] <= 1.5 * errors[cold]) break;
    }
  }
  return points.map((point, at) => (spares.has(at) ? { ...point, spare: true } : point));
}
