// The simulated boards beside the finite-board law.
import type { BoardOnLaw, Comparison, RuleExcess } from "../../../schemas/source/comparison.ts";
import type { Law } from "../../../schemas/source/law.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { square } from "../../science/math.ts";
import { quadratureWeights } from "../../science/statistics/quadrature.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { mean } from "../../science/statistics/sums.ts";
import { weightedSum } from "../../science/thermodynamics/energy-integral.ts";
import { type TrueBoard, trueBoard } from "../truth.ts";

/** Up to here the paper's chain needs more sweeps to settle than the paper gave it, or nearly so. */
const COLD = 0.1;

export function ruleExcess({ points }: Table, truth: TrueBoard): RuleExcess | null {
  const temperatures = points.map(({ temperature }) => temperature);
  const weights = quadratureWeights(temperatures, 1).map((weight, i) => weight / temperatures[i]);
  const excesses = points.map(({ temperature, specificHeat }) => ({
    value: specificHeat.value - truth.stateAt(temperature).specificHeat.value,
    error: specificHeat.error ?? 0,
  }));
  const coldPoints = temperatures.filter((temperature) => temperature <= COLD).length;
  const [whole, cold] = [points.length, coldPoints].map((count) =>
    weightedSum(weights.slice(0, count), excesses.slice(0, count)),
  );
  return cold.error > 0 ? { whole, cold, coldPoints, coldUpTo: COLD } : null;
}

export function residualsOf({ points }: Table, truth: TrueBoard): BoardOnLaw["residuals"] {
  const residual = (point: Point, quantity: "energy" | "specificHeat"): number | null => {
    const { value, error } = point[quantity];
    return error && !point.flag
      ? Number(((value - truth.stateAt(point.temperature)[quantity].value) / error).toFixed(3))
      : null;
  };
  return points.map((point) => ({
    temperature: point.temperature,
    energy: residual(point, "energy"),
    specificHeat: residual(point, "specificHeat"),
  }));
}

export function compareBoards({ sizes }: Summary, tables: Table[], { series }: Law): BoardOnLaw[] {
  return tables.flatMap((table, i): BoardOnLaw | [] => {
    const { n, gamma, peak } = sizes[i];
    const truth = trueBoard(n, () => series);
    if (!truth?.peak) return [];
    const residuals = residualsOf(table, truth);
    const scatter = (quantity: "energy" | "specificHeat"): number | null => {
      const scores = residuals.flatMap((each) => each[quantity] ?? []);
      return scores.length > 0 ? mean(scores.map(square)) : null;
    };
    return {
      n,
      gamma: truth.gamma.value,
      height: truth.peak.specificHeat.value,
      fromGamma: gamma && zScore(gamma, truth.gamma),
      fromHeight: peak && zScore(peak.specificHeat, truth.peak.specificHeat),
      energyScatter: scatter("energy"),
      heatScatter: scatter("specificHeat"),
      ruleExcess: ruleExcess(table, truth),
      residuals,
    };
  });
}

export function peakDipOf({ peaks }: Law, theory: Theory): NonNullable<Comparison["peakDip"]> {
  const { n, specificHeat } = peaks.reduce((a, b) => (b.specificHeat < a.specificHeat ? b : a));
  const largest = peaks[peaks.length - 1];
  return {
    n,
    specificHeat,
    shortfall: largest.n * (theory.peak.specificHeat - largest.specificHeat),
    gaussianRises: peaks.slice(1).every(({ gaussian }, i) => gaussian > peaks[i].gaussian),
  };
}
