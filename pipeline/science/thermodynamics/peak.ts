// The top of the smooth specific heat, for the paper's Table II.
import type { Peak } from "../../../schemas/source/peak.ts";
import { hypot, square } from "../math.ts";
import { range } from "../statistics/sums.ts";
import { combine, type EnergyModel, type Linearized } from "./energy-model.ts";

const STEP = 0.01;
/** On each side of a peak, the slope must be this many standard deviations from 0. */
const LEAST_FALL = 2;
/** The position's error is measured where the slope reaches this many. */
const SURE_FALL = 3;

export function specificHeat(model: EnergyModel, beta: number): Linearized {
  return combine([[beta * beta, model.variance(beta)]]);
}

function heatSlope(model: EnergyModel, beta: number): Linearized {
  return combine([
    [0.5 / STEP, specificHeat(model, beta + STEP)],
    [-0.5 / STEP, specificHeat(model, beta - STEP)],
  ]);
}

/**
 * The change in T for each standard deviation by which the slope leaves 0, from `top` towards `edge`. This is Fieller's
 * interval (J. R. Stat. Soc. B 16, 175, 1954). Null if the curve does not clearly fall on that side.
 */
function halfWidth(model: EnergyModel, top: number, edge: number, step: number): number | null {
  const direction = Math.sign(edge - top);
  let steepest = { beta: top, fall: 0 };
  for (let beta = top, stride = step; beta !== edge && steepest.fall < SURE_FALL; stride *= 1.05) {
    beta = Math.abs(edge - beta) > stride ? beta + direction * stride : edge;
    const { value, gradient } = heatSlope(model, beta);
    const fall = (-direction * value) / model.errorOf(gradient);
    if (fall > steepest.fall) steepest = { beta, fall };
  }
  return steepest.fall < LEAST_FALL ? null : Math.abs(1 / steepest.beta - 1 / top) / steepest.fall;
}

/** Null unless the curve clearly falls on both sides of its maximum, inside the grid. */
export function findPeak(model: EnergyModel, [hottest, coldest]: [number, number]): Peak | null {
  const betas = range(0, 400).map((step) => hottest + ((coldest - hottest) * step) / 400);
  // Start where Cv − 3σ is largest, so that a noisy part of the curve is not taken for the peak.
  const floors = betas
    .map((beta) => specificHeat(model, beta))
    .map(({ value, gradient }) => value - 3 * model.errorOf(gradient));
  let beta = betas[floors.indexOf(Math.max(...floors))];
  const curvatureAt = (at: number): number =>
    (heatSlope(model, at + STEP).value - heatSlope(model, at - STEP).value) / (2 * STEP);
  for (let iteration = 0; iteration < 30; iteration++)
    beta -= Math.max(-0.1, Math.min(0.1, heatSlope(model, beta).value / -Math.abs(curvatureAt(beta))));
  const curvature = curvatureAt(beta);
  if (!(curvature < 0 && beta > hottest && beta < coldest)) return null;

  const slopeError = model.errorOf(heatSlope(model, beta).gradient);
  // In a short run the curvature is itself noisy, so dividing by it gives only a scale for the search.
  const step = Math.max(1e-6, Math.min(STEP, slopeError / -curvature / 4));
  const [hot, cold] = [hottest, coldest].map((edge) => halfWidth(model, beta, edge, step));
  if (hot === null || cold === null) return null;
  const error = hypot(hot, cold) / Math.SQRT2;
  const height = specificHeat(model, beta);
  // Noise raises the maximum of even a smooth curve, by ½ σ(slope) σ(β) on average.
  const lift = 0.5 * slopeError * error * square(beta);
  return {
    temperature: { value: 1 / beta, error },
    specificHeat: { value: height.value - lift, error: model.errorOf(height.gradient) },
  };
}
