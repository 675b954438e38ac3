import type { Measured } from "../../../schemas/source/common.ts";
import type { Curves, Peak } from "../../../schemas/source/peak.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { ln } from "../math.ts";
import { gaussRule } from "../statistics/quadrature.ts";
import { contradiction } from "./consistency.ts";
import { curveTemperatures } from "./curve-grid.ts";
import { combine, fitEnergyModel, type Linearized } from "./energy-model.ts";
import { entropyAtInfinity } from "./high-temperature.ts";
import { originOf } from "./origin.ts";
import { findPeak, specificHeat } from "./peak.ts";
import { QUARTIC_NEEDS, quarticPeak } from "./quartic.ts";

/** Null too where a fit to very few rows has no finite error. */
function widened(peak: Peak | null, factor: number): Peak | null {
  if (!peak || !Object.values(peak).every(({ value, error }) => Number.isFinite(value + error) && error > 0))
    return null;
  const wider = ({ value, error }: Measured): Measured => ({ value, error: factor * error });
  return { temperature: wider(peak.temperature), specificHeat: wider(peak.specificHeat) };
}

export function smoothCurves(table: Table): Curves {
  const { n } = table;
  // Flagged chains spoil an integral, but the warmer points may still give a peak.
  const { fault, peakErrors = 1 } = table.judgement ?? { fault: contradiction(table) };
  const model = !fault && fitEnergyModel({ ...table, points: table.points.filter(({ spare }) => !spare) });
  const peak = widened(model ? findPeak(table, model) : null, peakErrors);
  const peakQuartic = widened(fault ? null : quarticPeak(table, peak), peakErrors);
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
  const { covered } = model;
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
        energy: model.measure(model.energy(beta)),
        specificHeat: model.measure(specificHeat(model, beta)),
        entropy: model.isJoined ? model.measure({ ...entropy, value: hotEntropy + entropy.value }) : null,
      };
    });
  const reason = !peak
    ? "the grid does not bracket a clear peak of the specific heat; widen it, or run longer"
    : !model.isJoined && "the entropy needs a grid that reaches T = 2";
  return {
    ...originOf(table),
    peak,
    ...quartic,
    fit: { chi2: model.chi2, dof: model.dof },
    points: points.reverse(),
    ...(reason ? { reason } : {}),
  };
}
