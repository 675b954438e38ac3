// What a board's results should be, for the checks, the calibration, the comparisons and the claims. An error here stands
// for what the truth itself leaves open.
import type { Measured } from "../../schemas/source/common.ts";
import type { Density } from "../../schemas/source/density.ts";
import type { LawSeries } from "../../schemas/source/law.ts";
import type { Peak } from "../../schemas/source/peak.ts";
import type { Known } from "../../schemas/source/reference.ts";
import type { Theory } from "../../schemas/source/theory.ts";
import { exactState } from "../science/counting/density.ts";
import { hypot, ln, square } from "../science/math.ts";
import { sum } from "../science/statistics/sums.ts";
import { FiniteBoard, peakRemainderOf, remainderOf, SMALLEST_BOUNDED } from "../science/theory/finite-board.ts";
import { entropyAtInfinity } from "../science/thermodynamics/high-temperature.ts";

export const exactly = (value: number): Measured => ({ value, error: 0 });

/** ln Q by the published count, if there is one. */
export function logByCount(n: number, { counts }: Known): number | null {
  const solutions = Number(counts.solutions[n - 1] ?? 0);
  return solutions > 0 ? ln(solutions) : null;
}

export const leadingTerms = (n: number, gamma: number): number => (n + 0.5) * ln(n) - gamma * n;

/**
 * ln Q by the finite-size law, with the theory's γ and c and the converted d. A run from before the theory had c takes
 * the published one. The next term is taken as ±1/N²: the counts from N = 24 to 29 swing by about that much.
 */
export function logBySizeLaw(
  n: number,
  { gamma, constantTerm }: Pick<Theory, "gamma" | "constantTerm">,
  { law }: Known,
): Measured {
  const value = leadingTerms(n, gamma.value) + (constantTerm?.value ?? law.c) + law.d / n;
  return { value, error: hypot(1 / square(n), n * gamma.error) };
}

export interface TrueBoard {
  id: "exact" | "law";
  name: string;
  stateAt(temperature: number): Record<"energy" | "specificHeat" | "entropy", Measured>;
  gamma: Measured;
  peak: Peak | undefined;
}

function withErrors<Name extends string>(
  values: Record<Name, number>,
  errors?: Record<Name, number>,
): Record<Name, Measured> {
  const entries = (Object.keys(values) as Name[]).map((name) => [
    name,
    { value: values[name], error: errors?.[name] ?? 0 },
  ]);
  return Object.fromEntries(entries);
}

/** By its density of states if that is given, and else by the finite-board law, which needs a large board. */
export function trueBoard(n: number, series: () => LawSeries, density?: Density): TrueBoard | undefined {
  if (density)
    return {
      id: "exact",
      name: "the exact curve",
      stateAt: (temperature) =>
        withErrors<"energy" | "specificHeat" | "entropy">(exactState(density.counts, n, temperature)),
      gamma: exactly(ln(n) - ln(Number(density.counts[0])) / n),
      peak: density.peak ? withErrors(density.peak) : undefined,
    };
  if (n < SMALLEST_BOUNDED) return undefined;
  const board = new FiniteBoard(series(), n);
  return {
    id: "law",
    name: "the finite-board law",
    stateAt: (temperature) => withErrors(board.at(temperature), remainderOf(n, temperature)),
    gamma: { value: board.gamma, error: remainderOf(n, 0).entropy },
    peak: withErrors(board.peak, peakRemainderOf(n)),
  };
}

/** What the paper's rule gives on the true curve. It is written out again, so that a fault in the estimator cannot cancel. */
export function trueTrapezoid(n: number, grid: readonly number[], truth: TrueBoard): Measured {
  const [integral, error] = (["value", "error"] as const).map((part) => {
    const terms = grid.map((temperature) => truth.stateAt(temperature).specificHeat[part] / temperature);
    return sum(grid.slice(1).map((hot, i) => ((hot - grid[i]) * (terms[i] + terms[i + 1])) / 2));
  });
  return { value: ln(n) - entropyAtInfinity(n) + integral, error };
}
