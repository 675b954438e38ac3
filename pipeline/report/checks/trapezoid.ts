// The paper's rule on a true curve. It is written out again, so that a fault in the estimator cannot cancel.
import { ln } from "../../science/math.ts";
import { sum } from "../../science/statistics/sums.ts";
import { entropyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";

type Heat = (temperature: number) => number;

/** ∫ Cv/(N·T) dT, over a grid that runs from cold to hot. */
export function trapezoid(grid: readonly number[], heatAt: Heat): number {
  const terms = grid.map((temperature) => heatAt(temperature) / temperature);
  return sum(grid.slice(1).map((hot, i) => ((hot - grid[i]) * (terms[i] + terms[i + 1])) / 2));
}

export function gammaByTrapezoid(n: number, grid: readonly number[], heatAt: Heat): number {
  return ln(n) - entropyAtInfinity(n) + trapezoid(grid, heatAt);
}
