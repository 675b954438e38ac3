// A table's points as the test of the physics sees them: each with errors that cannot be switched off.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { hypot, square } from "../math.ts";
import { energyAtInfinity, varianceAtInfinity } from "./high-temperature.ts";

/** On each side. The median of five errors is not moved by two bad ones. */
const NEIGHBOURS = 2;

export interface State {
  temperature: number;
  beta: number;
  energy: Measured;
  /** Null if the table has no specific heats. */
  variance: Measured | null;
}

/** The median of what is known nearest to a place. Undefined if nothing is known at all. */
function typical(values: (number | null)[], at: number): number | undefined {
  for (let reach = NEIGHBOURS; reach < 2 * values.length + NEIGHBOURS; reach *= 2) {
    const near = values.slice(Math.max(0, at - reach), at + reach + 1).filter((value) => value !== null);
    if (near.length > 0) return near.sort((a, b) => a - b)[near.length >> 1];
  }
  return undefined;
}

/** From cold to hot, and ending with the exact state at β = 0. Flagged chains are left out. */
export function statesOf({ n, points: all }: Table): State[] {
  const points = all.filter(({ flag }) => !flag);
  const [energyErrors, heatErrors] = (["energy", "specificHeat"] as const).map((name) =>
    points.map((point) => point[name].error),
  );
  const hasHeats = points.some(({ specificHeat }) => specificHeat.value > 0 || specificHeat.error);
  const states = points.flatMap(({ temperature, energy, specificHeat }, at): State[] => {
    const variance = specificHeat.value * square(temperature);
    // An error from a few bins can be far too small, and one of 0 is unknown. The neighbours' is a floor for both.
    const floored = (errors: (number | null)[]): number => Math.max(errors[at] ?? 0, typical(errors, at) ?? 0);
    const [ofEnergy, ofVariance] = [floored(energyErrors), floored(heatErrors) * square(temperature)];
    if (!ofEnergy && !ofVariance) return [];
    // For normal samples the two errors are in about this ratio, so either stands in for the other.
    const ratio = 1 + Math.sqrt(2 * n * Math.max(0, variance));
    // The last bits of a double.
    const noise = 1e-12 * energy.value;
    return [
      {
        temperature,
        beta: 1 / temperature,
        energy: { value: energy.value, error: hypot(ofEnergy || ofVariance / ratio, noise) },
        variance: hasHeats ? { value: variance, error: hypot(ofVariance || 2 * ratio * ofEnergy, noise) } : null,
      },
    ];
  });
  const exact = (value: number): Measured => ({ value, error: 1e-12 });
  return [
    ...states,
    { temperature: Infinity, beta: 0, energy: exact(energyAtInfinity(n)), variance: exact(varianceAtInfinity(n)) },
  ];
}
