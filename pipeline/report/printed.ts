import type { Measured } from "../../schemas/source/common.ts";
import type { Paper } from "../../schemas/source/reference.ts";
import type { Summary } from "../../schemas/source/summary.ts";
import { hypot, ln, pow } from "../science/math.ts";
import { bySize, fitPowerLaw } from "../science/thermodynamics/finite-size.ts";

/** A printed value is also uncertain by its rounding, evenly over one unit of its last digit. */
export function withRounding(value: number, error: number, decimals: number): Measured {
  return { value, error: hypot(error, pow(10, -decimals) / Math.sqrt(12)) };
}

/** Table III prints only the entropy for N = 8 and 16. An error printed as 0.000 is taken at its largest. */
export function printedGamma(paper: Paper, n: number): Measured | undefined {
  const row = paper.entropies.find((entry) => entry.n === n);
  return row && withRounding(row.gamma ?? ln(n) - row.entropy, row.error || 0.0005, 3);
}

export function printedPeak(paper: Paper, n: number): Measured | undefined {
  const row = paper.peaks.find((entry) => entry.n === n);
  return row && withRounding(row.specificHeat, row.error, 4);
}

/** From here Table II gives the highest point of the grid, and not the top of a fit. */
export const SMALLEST_ON_GRID = 256;

export const ON_PAPERS_SIZES = "paper's rule and sizes";

/** The paper's own fit, to its estimator on these boards. */
export function papersFit({ sizes }: Summary, boards: number[]): ReturnType<typeof fitPowerLaw> {
  return fitPowerLaw(bySize(sizes, ({ n, gammaTrapezoid }) => (boards.includes(n) ? gammaTrapezoid : null)));
}
