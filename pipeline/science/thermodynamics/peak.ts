// The top of the smooth specific heat, for the paper's Table II.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Peak } from "../../../schemas/source/peak.ts";
import { square } from "../math.ts";
import { positionError } from "../statistics/maximum.ts";
import { range } from "../statistics/sums.ts";
import { combine, type EnergyModel, type Linearized } from "./energy-model.ts";

const STEP = 0.01;

export function specificHeat(model: EnergyModel, beta: number): Linearized {
  return combine([[beta * beta, model.variance(beta)]]);
}

function heatSlope(model: EnergyModel, beta: number): Linearized {
  return combine([
    [0.5 / STEP, specificHeat(model, beta + STEP)],
    [-0.5 / STEP, specificHeat(model, beta - STEP)],
  ]);
}

/** Null unless the curve clearly falls on both sides of its maximum, inside the grid. */
export function findPeak(model: EnergyModel): Peak | null {
  const [hottest, coldest] = model.covered;
  const betas = range(0, 400).map((step) => hottest + ((coldest - hottest) * step) / 400);
  // Start where Cv − 3σ is largest, so that a noisy part of the curve is not taken for the peak.
  const floors = betas
    .map((beta) => model.measure(specificHeat(model, beta)))
    .map(({ value, error }) => value - 3 * error);
  let beta = betas[floors.indexOf(Math.max(...floors))];
  const curvatureAt = (at: number): number =>
    (heatSlope(model, at + STEP).value - heatSlope(model, at - STEP).value) / (2 * STEP);
  for (let iteration = 0; iteration < 30; iteration++)
    beta -= Math.max(-0.1, Math.min(0.1, heatSlope(model, beta).value / -Math.abs(curvatureAt(beta))));
  const curvature = curvatureAt(beta);
  if (!(curvature < 0 && beta > hottest && beta < coldest)) return null;

  const slopeAt = (at: number): Measured => model.measure(heatSlope(model, at));
  const slopeError = slopeAt(beta).error;
  const error = positionError(
    {
      top: beta,
      edges: [hottest, coldest],
      firstStep: Math.min(STEP, slopeError / -curvature / 4),
      sureFall: 3,
      slopeAt,
      positionOf: (at) => 1 / at,
    },
    2,
  );
  if (error === null) return null;
  const height = model.measure(specificHeat(model, beta));
  // Noise raises the maximum of even a smooth curve, by ½ σ(slope) σ(β) on average.
  const lift = 0.5 * slopeError * error * square(beta);
  return {
    temperature: { value: 1 / beta, error },
    specificHeat: { value: height.value - lift, error: height.error },
  };
}
