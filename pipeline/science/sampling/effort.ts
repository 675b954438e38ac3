// Turns a profile's budgets into one chain for each temperature.

import type { Dynamics, Filling, Thermodynamics } from "../../../schemas/source/profile.ts";
import { exp, square } from "../math.ts";
import { betaWidths } from "../statistics/quadrature.ts";
import { range, sum } from "../statistics/sums.ts";
import { expandGrid, extendForSize, freezingTemperature } from "./grid.ts";
import { SAMPLERS } from "./samplers.ts";
import { type ChainSpec, chainTemperature, MOST_ATTEMPTS } from "./spec.ts";

/** Enough for every chain to measure its own error, however little it adds to γ. */
const FEWEST_TAUS = 400;
const FEWEST_ATTEMPTS = 2e5;
/** The hottest point adds little to γ, but it alone tests the paper's Eq. (5). It gets this share of the moves, up to enough. */
const [HOTTEST_SHARE, ENOUGH_WHEN_HOT] = [0.002, 2e6];

type Choice = Pick<ChainSpec, "sampler" | "temperature" | "sampledAt">;

/** The least error in ⟨E⟩ for the time, as the efficiency table of `queens bench` shows. */
export function bestSampler(size: number, temperature: number): Choice {
  if (temperature > 1) return { sampler: "metropolis", temperature };
  const sampledAt = freezingTemperature(size);
  // With under three empty rows, most of the Gibbs sampler's draws only put a queen back.
  if (1 / temperature < 1 / sampledAt - 2) return { sampler: "gibbs", temperature };
  return { sampler: "heat-bath", temperature, ...(temperature < sampledAt ? { sampledAt } : {}) };
}

/**
 * The error in ⟨E⟩/N after equal time, up to a factor. With the Gibbs sampler it falls from β = 1 on. With the others
 * it is flat to the peak, then falls, and steeply once the board is frozen.
 */
function noise(size: number, { sampler, temperature }: Choice): number {
  const beta = 1 / temperature;
  if (sampler === "gibbs") return exp(-Math.max(0, beta - 1) / 4.8);
  const frozen = Math.max(0, beta - 1 / freezingTemperature(size) - 1);
  return exp(-Math.max(0, beta - 4.5) / 3.5 - 0.7 * frozen);
}

/**
 * Where to spend the work on the peak, as a centre and a width in β. A large board gains as much from the slope of its
 * energy as from its variance, and so wants a wide window. The small boards of Table II gain only at the top.
 */
const NARROW_WINDOWS: Record<number, number[]> = { 8: [3.57, 0.15], 16: [4.4, 0.15], 32: [4.3, 0.2] };

function nearPeak(size: number, beta: number): number {
  const [centre, width] = NARROW_WINDOWS[size] ?? [size < 12 ? 3.6 : 4.2, 0.75];
  return exp(-0.5 * square((beta - centre) / width));
}

function shareOut(total: number, weights: number[]): number[] {
  const whole = sum(weights);
  return weights.map((weight) => (whole > 0 ? (total * weight) / whole : 0));
}

/** A profile gives a budget as one number, or by size with a default. */
export function forSize(budget: Thermodynamics["moves"], size: number): number {
  return typeof budget === "object" ? (budget[size] ?? budget.default) : (budget ?? 0);
}

/** Budgets count heat-bath moves; a cheaper sampler makes more attempts for the same work. */
function attemptsFor(moves: number, { sampler, temperature }: Choice): number {
  return (moves * SAMPLERS["heat-bath"].price(temperature)) / SAMPLERS[sampler].price(temperature);
}

function fewestSweeps(choice: Choice, size: number): number {
  const tau = SAMPLERS[choice.sampler].tau(choice.temperature);
  return Math.max(FEWEST_TAUS * tau, Math.min(FEWEST_ATTEMPTS, attemptsFor(FEWEST_ATTEMPTS, choice)) / size);
}

function wholeSweeps(sweeps: number, size: number): number {
  return Math.ceil(Math.min(sweeps, MOST_ATTEMPTS / size));
}

/** Time goes in proportion to quadrature weight × noise, which gives γ its least error (Neyman, J. R. Stat. Soc. 97, 558, 1934). */
export function planThermodynamics(budget: Thermodynamics, size: number, seed: number): ChainSpec[] {
  const grid = extendForSize(expandGrid(budget.temperatures), size);
  const betas = grid.map((temperature) => 1 / temperature);
  const widths = betaWidths(betas, betas[0] + 1);
  const choices = grid.map(
    (temperature): Choice =>
      budget.sampler === "best" ? bestSampler(size, temperature) : { sampler: budget.sampler, temperature },
  );
  const forGamma = shareOut(
    forSize(budget.moves, size),
    widths.map((width, i) => width * noise(size, choices[i])),
  );
  const forPeak = shareOut(
    forSize(budget.peakMoves, size),
    widths.map((width, i) => width * nearPeak(size, betas[i])),
  );
  return choices.map((choice, i) => {
    const least = i === grid.length - 1 ? Math.min(HOTTEST_SHARE * forSize(budget.moves, size), ENOUGH_WHEN_HOT) : 0;
    const attempts = attemptsFor(Math.max(forGamma[i] + forPeak[i], least), choice);
    const sweeps = budget.sweeps ?? Math.max(attempts / size, fewestSweeps(choice, size));
    const thermalize = budget.thermalize === undefined ? {} : { thermalize: budget.thermalize };
    return { ...choice, ...thermalize, seed, size, queens: size, replica: 0, sweeps: wholeSweeps(sweeps, size) };
  });
}

/** The paper's chain, for a set number of accepted moves at each temperature. */
export function planDynamics(budget: Dynamics, size: number, seed: number): ChainSpec[] {
  const movesPerQueen = Math.max(budget.movesPerQueen, budget.moves / size);
  return expandGrid(budget.temperatures).map((temperature) => {
    const sweeps = wholeSweeps(movesPerQueen * exp(1 / temperature), size);
    return { sampler: "kawasaki", temperature, seed, size, queens: size, replica: 1, sweeps };
  });
}

/** Two densities that round to one number of queens share their chains. */
export function planFillings({ size, densities, temperatures, moves }: Filling, seed: number): ChainSpec[] {
  const numbers = [...new Set(densities.map((density) => Math.round(density * size)))].sort((a, b) => a - b);
  return numbers.flatMap((queens) =>
    expandGrid(temperatures).map((temperature): ChainSpec => {
      const sampler = temperature > 1 ? "metropolis" : "heat-bath";
      // This stream is above those of all replicas, in case the board has N queens.
      const identity = { temperature, seed, size, queens, replica: 500 };
      // A crowded board is slower than the usual warm-up supposes.
      return { ...identity, sampler, sweeps: Math.ceil(moves / queens), thermalize: Math.ceil(moves / queens / 10) };
    }),
  );
}

/** A rough time on one core. */
export function chainSeconds(spec: ChainSpec): number {
  const { tau, nanoseconds } = SAMPLERS[spec.sampler];
  const attempts = (spec.sweeps + (spec.thermalize ?? 40 * tau(chainTemperature(spec)))) * spec.queens;
  // A proposal lands on a queen about once in N, and then leaves the fast loop.
  const crowding = 1 + spec.queens / square(spec.size);
  return 0.008 + 1e-9 * attempts * nanoseconds(chainTemperature(spec)) * crowding;
}

/** Each chain so many times over. Thermodynamics has the even streams and dynamics the odd ones, so that none is used twice. */
export function replicate(chains: ChainSpec[], replicas: number): ChainSpec[] {
  return chains.flatMap((chain) =>
    range(0, replicas - 1).map((copy) => ({ ...chain, replica: chain.replica + 2 * copy })),
  );
}
