// Rough shapes, read off `queens bench`. They share out effort and predict run times; an error in
// them costs time or precision, and biases nothing.
import { type ChainSpec, chainTemperature } from "./spec.ts";

export const NANOSECONDS = { metropolis: 11, heatBath: 22, rejectionFreeMove: 500 };

/** In sweeps, on boards from about N = 64. Smaller ones reach 13. */
export function heatBathTau(temperature: number): number {
  return Math.min(0.6 + 0.5 / temperature, 5);
}

/** In sweeps: about two accepted moves for each queen, at an acceptance near exp(−1/T). */
export function kawasakiTau(temperature: number): number {
  return 2 * Math.exp(1 / temperature);
}

export function nanosecondsPerAttempt(spec: Pick<ChainSpec, "sampler" | "temperature">): number {
  if (spec.sampler === "heat-bath") return NANOSECONDS.heatBath;
  const rejectionFree = NANOSECONDS.rejectionFreeMove * Math.exp(-1 / spec.temperature);
  if (spec.sampler === "rejection-free") return rejectionFree;
  return spec.sampler === "metropolis" ? NANOSECONDS.metropolis : Math.min(NANOSECONDS.metropolis, rejectionFree);
}

export function chainSeconds(spec: ChainSpec): number {
  const tau = (spec.sampler === "heat-bath" ? heatBathTau : kawasakiTau)(chainTemperature(spec));
  const attempts = (spec.sweeps + (spec.thermalize ?? 40 * tau)) * spec.queens;
  // A proposal lands on a queen about once in N, and then leaves the fast loop.
  const crowding = 1 + (4 * spec.queens) / spec.size ** 2;
  return 0.008 + 1e-9 * attempts * nanosecondsPerAttempt(spec) * crowding;
}
