// γ itself, as others published it and as a run proved it.
import type { Proof } from "../../schemas/source/proof.ts";
import type { Known } from "../../schemas/source/reference.ts";
import type { Summary } from "../../schemas/source/summary.ts";

/** The middle of the published interval. */
export function knownGamma({ gamma }: Known): number {
  return (gamma.lower + gamma.upper) / 2;
}

/** The middle of the interval that the run proved. An earlier run, or one with a wider interval, takes the published one. */
export function bestGamma({ bounds }: Pick<Summary, "bounds">, known: Known): number {
  const isSharper = bounds && Number(bounds.width) < known.gamma.upper - known.gamma.lower;
  return isSharper ? (Number(bounds.lower) + Number(bounds.upper)) / 2 : knownGamma(known);
}

/** The digits that both ends share, and so the digits of γ itself. */
export function provedDigits({ lower, upper }: Proof): string {
  return lower.slice(
    0,
    [...lower, ""].findIndex((digit, i) => digit !== upper[i]),
  );
}
