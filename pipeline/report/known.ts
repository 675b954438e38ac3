import type { Known } from "../../schemas/source/reference.ts";

/** The middle of the proved interval. */
export function knownGamma({ gamma }: Known): number {
  return (gamma.lower + gamma.upper) / 2;
}
