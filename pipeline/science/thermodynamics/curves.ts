import type { Measured } from "../../../schemas/source/common.ts";
import type { Curves, Peak } from "../../../schemas/source/peak.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { ln, square } from "../math.ts";
import { gaussRule } from "../statistics/quadrature.ts";
import { range, sum } from "../statistics/sums.ts";
import { contradiction } from "./consistency.ts";
import { curveTemperatures } from "./curve-grid.ts";
import { type EnergyModel, fitEnergyModel, type Linearized } from "./energy-model.ts";
import { entropyAtInfinity } from "./high-temperature.ts";
import { originOf } from "./origin.ts";
import { QUARTIC_NEEDS, quarticPeak } from "./quartic.ts";

const STEP = 0.01;

function combine(terms: [number, Linearized][]): Linearized {
  return {
    value: sum(terms.map(([weight, { value }]) => weight * value)),
    gradient: terms[0][1].gradient.map((_, k) => sum(terms.map(([weight, { gradient }]) => weight * gradient[k]))),
  };
}

function specificHeat(model: EnergyModel, beta: number): Linearized {
  return combine([[beta * beta, model.variance(beta)]]);
}

function heatSlope(model: EnergyModel, beta: number): Linearized {
  return combine([
    [0.5 / STEP, specificHeat(model, beta + STEP)],
    [-0.5 / STEP, specificHeat(model, beta - STEP)],
  ]);
}

/** Null unless the maximum lies well inside the grid. */
function findPeak(model: EnergyModel, [hottest, coldest]: [number, number]): Peak | null {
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
  const spread = model.errorOf(heatSlope(model, beta).gradient) / -curvature;
  if (!(curvature < 0 && beta - 2 * spread > hottest && beta + 2 * spread < coldest)) return null;
  const height = specificHeat(model, beta);
  return {
    temperature: { value: 1 / beta, error: spread / square(beta) },
    // Noise raises the maximum of even a smooth curve, by ½|Cv″|σ² on average, with σ the error of its position.
    specificHeat: { value: height.value + 0.5 * curvature * square(spread), error: model.errorOf(height.gradient) },
  };
}

export function smoothCurves(table: Table): Curves {
  const { n } = table;
  const fault = contradiction(table);
  const model = !fault && fitEnergyModel(table);
  const peakQuartic = fault ? null : quarticPeak(table);
  const quartic = { peakQuartic, ...(peakQuartic ? {} : { quarticReason: fault ?? `it needs ${QUARTIC_NEEDS}` }) };
  if (!model)
    return {
      ...originOf(table),
      peak: null,
      ...quartic,
      fit: null,
      points: [],
      reason: fault ?? "too few temperatures have a usable error bar for a smooth fit",
    };
  const measured = ({ value, gradient }: Linearized, offset = 0): Measured => ({
    value: value + offset,
    error: model.errorOf(gradient),
  });
  const covered: [number, number] = [1 / table.points[table.points.length - 1].temperature, model.betaRange[1]];
  const hotEntropy = entropyAtInfinity(n) - ln(n);

  // S = S(∞) − ∫₀^β ⟨E⟩ dβ + β⟨E⟩, summed from hot to cold. It is the paper's Eq. (9), by parts, down to T.
  let reached = 0;
  let integral = combine([[0, model.energy(covered[0])]]);
  const points = curveTemperatures()
    .filter((temperature) => 1 / temperature >= covered[0] && 1 / temperature <= covered[1])
    .reverse()
    .map((temperature) => {
      const beta = 1 / temperature;
      integral = combine([
        [1, integral],
        ...gaussRule(reached, beta).map(([at, weight]): [number, Linearized] => [weight, model.energy(at)]),
      ]);
      reached = beta;
      const entropy = combine([
        [-1, integral],
        [beta, model.energy(beta)],
      ]);
      return {
        temperature,
        energy: measured(model.energy(beta)),
        specificHeat: measured(specificHeat(model, beta)),
        entropy: model.betaRange[0] === 0 ? measured(entropy, hotEntropy) : null,
      };
    });
  const peak = findPeak(model, covered);
  const reason = !peak
    ? "the grid does not bracket a peak of the specific heat"
    : model.betaRange[0] > 0 && "the entropy needs a grid that reaches T = 2";
  return {
    ...originOf(table),
    peak,
    ...quartic,
    fit: { chi2: model.chi2, dof: model.dof },
    points: points.reverse(),
    ...(reason ? { reason } : {}),
  };
}
