// Closed forms at T = ∞, where all C(N², N) placements are equally likely. All are for each queen.
import { ln, square } from "../math.ts";

/** S(∞)/N = (1/N) ln C(N², N), Eq. (6) of the paper. */
export function entropyAtInfinity(size: number): number {
  let logarithm = 0;
  for (let k = 0; k < size; k++) logarithm += ln((size * size - k) / (k + 1));
  return logarithm / size;
}

/** The exact ⟨E⟩/N at T = ∞, Eq. (5) of the paper. */
export function energyAtInfinity(size: number): number {
  return ((5 * size - 1) * (size - 1)) / (3 * size * (size + 1));
}

/**
 * Var E/N at T = ∞, which is −d⟨E⟩/dβ. It extends the argument of the paper's Sec. III B to ⟨E²⟩, a sum
 * over two attacking pairs of sites. They cover two, three or four sites, which must all hold a queen.
 */
export function varianceAtInfinity(size: number): number {
  const allTaken = (sites: number): number =>
    sites === 0 ? 1 : (allTaken(sites - 1) * Math.max(0, size - sites + 1)) / (size * size - sites + 1);
  const pairs = (size * (size - 1) * (5 * size - 1)) / 3;
  let sharingASite = 0;
  for (let ring = 0, side = size; side > 0; ring++, side -= 2) {
    const attacked = 3 * (size - 1) + 2 * ring;
    sharingASite += (side === 1 ? 1 : 4 * (side - 1)) * attacked * (attacked - 1);
  }
  const meanSquare =
    pairs * allTaken(2) + sharingASite * allTaken(3) + (pairs * (pairs - 1) - sharingASite) * allTaken(4);
  return (meanSquare - square(pairs * allTaken(2))) / size;
}

/** ⟨E⟩/N to first order in 1/T, and a bound on the rest: the third cumulant stays below 6N. */
export function highTemperatureEnergy(size: number, temperature: number): { value: number; remainder: number } {
  return { value: energyAtInfinity(size) - varianceAtInfinity(size) / temperature, remainder: 3 / square(temperature) };
}
