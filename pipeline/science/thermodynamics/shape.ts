// What every board's curves have in common. These bounds hold, with a margin, on the exact curves for
// N = 4 to 8, on the simulated ones and on the infinite board's. They limit errors, and enter no estimate.
import { exp, ln, pow } from "../math.ts";

/** ⟨E⟩ falls as exp(−rate·β), and the rate Var E/⟨E⟩ lies between these. */
export function decayRates(size: number): [slowest: number, fastest: number] {
  return size < 8 ? [0.25, 1.4] : [0.43, 1.15];
}

/** A bound on the second derivative in β of ln⟨E⟩ or ln Var E, from this β on. A hot board bends most. */
export function mostBend(quantity: "energy" | "variance", size: number, beta: number): number {
  const [hot, small, middling, large] = quantity === "energy" ? [2.5, 0.65, 0.3, 0.18] : [12, 1.2, 0.55, 0.3];
  return hot / pow(1 + 5 * beta, 1.5) + (size < 8 ? small : size < 16 ? middling : large);
}

/** The mean over an interval of an exponential with these ends. */
export function logMean(a: number, b: number): number {
  if (a <= 0 || b <= 0) return 0;
  return Math.abs(a - b) < 1e-9 * a ? a : (a - b) / ln(a / b);
}

/** ∫exp(−rate·x)dx from 0 to `width`. */
export function decayIntegral(rate: number, width: number): number {
  return (1 - exp(-rate * width)) / rate;
}
