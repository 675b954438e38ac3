// Faults in a table that no error bar covers: a slipped digit, a wrong column, chains far from equilibrium.
// The margins are wide enough that noise never trips them.

import type { Measured } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { hypot, square } from "../math.ts";
import { betaWidths } from "../statistics/quadrature.ts";
import { sum } from "../statistics/sums.ts";
import { energyAtInfinity, varianceAtInfinity } from "./high-temperature.ts";

const SIGMAS = 10;
/** In E/N, or in Var E/N. */
const SLACK = 0.01;
const FACTOR = 2;
/** Of the integral. From the first share γ_N carries a warning, and past the second there is no γ_N. */
const NOTABLE_FLAGGED_SHARE = 0.01;
const MOST_FLAGGED_SHARE = 0.1;

function scaled({ value, error }: Measured, factor: number): Measured {
  return { value: factor * value, error: factor * error };
}

function exceeds(larger: Measured, smaller: Measured): boolean {
  return larger.value - smaller.value > SLACK + SIGMAS * hypot(larger.error, smaller.error);
}

interface State {
  temperature: number;
  energy: Measured;
  variance: Measured;
}

function trusted(points: Point[]): State[] {
  return points.flatMap(({ temperature, energy, specificHeat, flag }) =>
    !flag && energy.error && specificHeat.error
      ? [{ temperature, energy: energy as Measured, variance: scaled(specificHeat as Measured, square(temperature)) }]
      : [],
  );
}

/** Var E = −d⟨E⟩/dβ, and it almost never rises on cooling. So the two ends bound the step in ⟨E⟩. */
function clash(cold: State, hot: State): boolean {
  const width = 1 / cold.temperature - 1 / hot.temperature;
  const step = { value: hot.energy.value - cold.energy.value, error: hypot(hot.energy.error, cold.energy.error) };
  return (
    exceeds(cold.variance, scaled(hot.variance, FACTOR)) ||
    exceeds(scaled(cold.variance, width / FACTOR), step) ||
    exceeds(step, scaled(hot.variance, width * FACTOR))
  );
}

/** The share of ∫⟨E⟩dβ that comes from our own flagged chains. In an outside table a flag may be only a rounded error. */
function flaggedShare({ points }: Table): number {
  const betas = points.map(({ temperature }) => 1 / temperature);
  const parts = betaWidths(betas, betas[0]).map((width, i) => Math.max(0, points[i].energy.value) * width);
  const flagged = sum(parts.filter((_, i) => points[i].flag && points[i].sampler !== "outside"));
  return flagged && flagged / sum(parts);
}

/** Why these points cannot all be those of the gas in equilibrium, if they cannot. */
export function contradiction({ n, points }: Table): string | undefined {
  const states = trusted(points);
  const limit = {
    temperature: Infinity,
    energy: { value: energyAtInfinity(n), error: 0 },
    variance: { value: varianceAtInfinity(n), error: 0 },
  };
  const hottest = states.at(-1);
  if (hottest && clash(hottest, limit))
    return `the point at T = ${hottest.temperature} contradicts the exact one at infinite temperature; check that the columns are for each queen, and that N is right`;
  const at = states.findIndex((state, i) => i > 0 && clash(states[i - 1], state));
  if (at < 0) return undefined;
  return `the energies and specific heats at T = ${states[at - 1].temperature} and ${states[at].temperature} contradict each other; check those rows, and the meaning of the columns`;
}

/** A fault says why no γ_N can be trusted from these points, whatever their grid. A warning says why its error cannot. */
export function judgePoints(table: Table): { fault?: string; warning?: string } {
  const share = flaggedShare(table);
  const part = `${Math.round(100 * share)}% of the integral comes from`;
  if (share > MOST_FLAGGED_SHARE)
    return { fault: `${part} frozen or under-sampled chains; give them more sweeps, or use the sampler best` };
  const warning =
    share > NOTABLE_FLAGGED_SHARE ? `${part} flagged chains, so the error of γ is a lower bound` : undefined;
  return { fault: contradiction(table), warning };
}
