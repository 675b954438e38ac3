import type { ChainRecord } from "../../../schemas/source/chain.ts";
import type { Simulation } from "../../../schemas/source/simulate.ts";
import type { Validation } from "../../../schemas/source/validate.ts";
import { RunError } from "../../errors.ts";
import { sum } from "../statistics/sums.ts";
import { highTemperatureEnergy, varianceAtInfinity } from "../thermodynamics/high-temperature.ts";

/** Far enough out that an honest run never fails by chance. */
const SIGMAS = 10;

export function requireRecount({ n, temperature, trackedEnergy, recountedEnergy }: ChainRecord): void {
  if (trackedEnergy === recountedEnergy) return;
  const found = recountedEnergy < 0 ? "two queens share a site" : `a recount gives ${recountedEnergy}`;
  throw new RunError(
    `N = ${n}, T = ${temperature}: the kernel tracked an energy of ${trackedEnergy}, but ${found}; the kernel is at fault`,
  );
}

export function validateSimulation({ n, chains }: Simulation): Validation {
  chains.forEach(requireRecount);
  const { temperature, shift, bins, sweeps } = chains.reduce((a, b) => (b.temperature > a.temperature ? b : a));
  const energy = (shift + sum(bins.energy) / sum(bins.weight)) / n;
  const { value: expected, remainder } = highTemperatureEnergy(n, temperature);
  // A measured error could be small by chance. So this takes the exact variance, and a τ of one sweep, which no hot chain exceeds.
  const tolerance = remainder + SIGMAS * Math.sqrt((2 * varianceAtInfinity(n)) / (n * sweeps));
  if (!(Math.abs(energy - expected) <= tolerance)) {
    throw new RunError(
      `N = ${n}: E/N is ${energy.toFixed(5)} at T = ${temperature}, but the exact high-temperature limit gives ${expected.toFixed(5)} ± ${tolerance.toPrecision(2)}; the sampler is at fault`,
    );
  }
  return { schemaVersion: 1, n, chainsRecounted: chains.length, hottest: { temperature, energy, expected, tolerance } };
}
