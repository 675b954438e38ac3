// The top of the smooth specific heat, for the paper's Table II.

import type { Measured } from "../../../schemas/source/common.ts";
import type { Peak } from "../../../schemas/source/peak.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { hypot, square } from "../math.ts";
import { sidesOf } from "../statistics/maximum.ts";
import { range } from "../statistics/sums.ts";
import { combine, type EnergyModel, fitEnergyModel, type Linearized } from "./energy-model.ts";
import { FLAT_FROM, knotSpacing } from "./knots.ts";

/** In β, for derivatives. It is far below the spacing of the knots. */
const STEP = 0.01;
/** Factors on that spacing, in steps of √2. */
const STIFFNESSES = [1.4, 2];
/** A spline with knots further apart cannot follow a true peak, and moves it. */
const WIDEST_SPACING = 0.22;
/** A large board has a flat top, whose place the spline misses by up to this much in T, even with no noise. */
const SPLINE_SHIFT = 1e-4;
/** In d²(ln Cv)/d(ln β)², which is 2 to 6 in size at a true peak. */
const MOST_CURVATURE_NOISE = 0.6;
/** A stiffer spline must still fit: each coefficient that it gives up may cost so much in χ². */
const MOST_MISFIT = 3;

export function specificHeat(model: EnergyModel, beta: number): Linearized {
  return combine([[beta * beta, model.variance(beta)]]);
}

/** The specific heat, differentiated so many times in β. */
function heatSlope(model: EnergyModel, beta: number, order = 1): Linearized {
  if (order === 0) return specificHeat(model, beta);
  return combine([1, -1].map((side) => [(0.5 * side) / STEP, heatSlope(model, beta + side * STEP, order - 1)]));
}

/** Where Cv − 3σ is largest, so that a noisy part of the curve is not taken for the peak. */
function roughTop(model: EnergyModel): number {
  const [hottest, coldest] = model.covered;
  const betas = range(0, 400).map((step) => hottest + ((coldest - hottest) * step) / 400);
  const floors = betas
    .map((beta) => model.measure(specificHeat(model, beta)))
    .map(({ value, error }) => value - 3 * error);
  return betas[floors.indexOf(Math.max(...floors))];
}

/**
 * With close knots, noise makes narrow false tops, and the errors of such a top are far from normal. So a
 * noisy table gets a stiffer spline for its peak. The choice follows the errors, and not the shape that came out.
 */
export function findPeak(table: Table, finest: EnergyModel): Peak | null {
  let [model, beta] = [finest, roughTop(finest)];
  for (const stiffness of STIFFNESSES.filter((each) => each * knotSpacing(table.n) <= WIDEST_SPACING)) {
    const noise = (model.measure(heatSlope(model, beta, 2)).error * square(beta)) / specificHeat(model, beta).value;
    const stiffer = noise > MOST_CURVATURE_NOISE && fitEnergyModel(table, stiffness);
    if (
      !stiffer ||
      stiffer.chi2 - finest.chi2 > MOST_MISFIT * Math.max(1, finest.chi2 / finest.dof) * (stiffer.dof - finest.dof + 3)
    )
      break;
    [model, beta] = [stiffer, roughTop(stiffer)];
  }
  const peak = peakNear(model, beta);
  if (!peak || table.n < FLAT_FROM) return peak;
  return { ...peak, temperature: { ...peak.temperature, error: hypot(peak.temperature.error, SPLINE_SHIFT) } };
}

/** Null unless the curve clearly falls on both sides of its maximum, inside the grid. */
function peakNear(model: EnergyModel, start: number): Peak | null {
  const [hottest, coldest] = model.covered;
  let beta = start;
  const curvatureAt = (at: number): number => heatSlope(model, at, 2).value;
  for (let iteration = 0; iteration < 30; iteration++)
    beta -= Math.max(-0.1, Math.min(0.1, heatSlope(model, beta).value / -Math.abs(curvatureAt(beta))));
  const curvature = curvatureAt(beta);
  if (!(curvature < 0 && beta > hottest && beta < coldest)) return null;

  const slopeAt = (at: number): Measured => model.measure(heatSlope(model, at));
  const slopeError = slopeAt(beta).error;
  const firstStep = Math.min(STEP, slopeError / -curvature / 4);
  const { clear, error } = sidesOf({ top: beta, edges: model.covered, firstStep, slopeAt, positionOf: (at) => 1 / at });
  if (clear < 2) return null;
  const height = model.measure(specificHeat(model, beta));
  // Noise raises the maximum of even a smooth curve, by ½ σ(slope) σ(β) on average. That is only a first-order
  // estimate, so the error is never smaller than it.
  const lift = 0.5 * slopeError * error * square(beta);
  return {
    temperature: { value: 1 / beta, error },
    specificHeat: { value: height.value - lift, error: Math.max(height.error, lift) },
  };
}
