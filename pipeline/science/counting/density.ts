import densityKernel from "#kernels/density";
import type { Density } from "../../../schemas/source/density.ts";
import type { Table } from "../../../schemas/source/table.ts";
import type { TheoryPoint } from "../../../schemas/source/theory.ts";
import { instantiateKernel } from "../kernels/instantiate.ts";
import { exp, ln, square } from "../math.ts";
import { highestOf } from "../statistics/maximum.ts";
import { range, sum, sumOf } from "../statistics/sums.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";

export const LARGEST_DENSITY = 8;

interface DensityKernel {
  memory: WebAssembly.Memory;
  ATTACKS: WebAssembly.Global;
  PLACEMENTS: WebAssembly.Global;
  LEVELS: WebAssembly.Global;
  enumerate(queens: number, sites: number, leading: number): void;
}

type Site = [row: number, column: number];

/** The sites, grouped into the orbits of the board's eight symmetries. */
function orbits(size: number): Site[][] {
  const groups = new Map<string, Site[]>();
  for (const row of range(0, size - 1)) {
    for (const column of range(0, size - 1)) {
      const name = [row, column]
        .map((line) => Math.min(line, size - 1 - line))
        .sort()
        .join();
      groups.set(name, [...(groups.get(name) ?? []), [row, column]]);
    }
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

function attacks([r, c]: Site, [s, d]: Site): boolean {
  return r === s || c === d || Math.abs(r - s) === Math.abs(c - d);
}

/**
 * The number of placements of N queens at E = 0, 1, 2, …. Placements are classed by the first orbit
 * that they touch. Those with m queens in it are |orbit|/m times those that hold its first site.
 */
export function densityOfStates(size: number): bigint[] {
  if (size === 1) return [1n];
  const counts: bigint[] = [];
  const all = orbits(size);
  all.forEach((orbit, first) => {
    const sites = all.slice(first).flat();
    const kernel = instantiateKernel<DensityKernel>(densityKernel);
    const matrix = new Uint8Array(kernel.memory.buffer, kernel.ATTACKS.value);
    for (const [i, site] of sites.entries())
      matrix.set(
        sites.map((other) => Number(attacks(site, other))),
        64 * i,
      );
    kernel.enumerate(size, sites.length, orbit.length);
    const levels: number = kernel.LEVELS.value;
    new BigUint64Array(kernel.memory.buffer, kernel.PLACEMENTS.value, (size + 1) * levels).forEach((placements, at) => {
      if (placements > 0n)
        counts[at % levels] =
          (counts[at % levels] ?? 0n) + (placements * BigInt(orbit.length)) / BigInt(Math.floor(at / levels));
    });
  });
  return Array.from(counts, (count) => count ?? 0n);
}

/** E/N, Cv/N and S/N − ln N from a density of states. */
export function exactState(
  counts: readonly (bigint | string)[],
  size: number,
  temperature: number,
): Omit<TheoryPoint, "numericalError"> {
  const lowest = counts.findIndex((count) => Number(count) > 0);
  const weights = counts.slice(lowest).map((count, level) => Number(count) * exp(-level / temperature));
  const partition = sum(weights);
  const excitation = sumOf(weights, (weight, level) => weight * level) / partition;
  const variance = sumOf(weights, (weight, level) => weight * square(level - excitation)) / partition;
  return {
    temperature,
    energy: (lowest + excitation) / size,
    specificHeat: variance / square(temperature) / size,
    entropy: (ln(partition) + excitation / temperature) / size - ln(size),
  };
}

/** The maximum of the exact specific heat. Null if the energy has one level. */
export function exactPeak(counts: readonly (bigint | string)[], size: number): Density["peak"] {
  const heat = (temperature: number): number => exactState(counts, size, temperature).specificHeat;
  const best = range(5, 300)
    .map((step) => step / 100)
    .reduce((a, b) => (heat(b) > heat(a) ? b : a));
  const top = highestOf(heat, [best - 0.01, best + 0.01], 1e-9);
  return heat(top) > 0 ? { temperature: top, specificHeat: heat(top) } : null;
}

/** The density of states, with the curves and the peak that follow from it. */
export function exactBoard(n: number): Density {
  const counts = densityOfStates(n).map(String);
  const points = curveTemperatures().map((temperature) => exactState(counts, n, temperature));
  return { schemaVersion: 1, n, counts, peak: exactPeak(counts, n), points };
}

/** The table with the exact values in place of its own, so that an integrator's error is all bias. */
export function withExactValues(table: Table, counts: readonly string[]): Table {
  const points = table.points.map((point) => {
    const { energy, specificHeat } = exactState(counts, table.n, point.temperature);
    return { ...point, energy: { value: energy, error: 1e-12 }, specificHeat: { value: specificHeat, error: 1e-12 } };
  });
  return { ...table, points };
}
