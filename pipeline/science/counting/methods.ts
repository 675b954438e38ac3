import type { AgreedCount, BoardCount, Method, MethodCounts } from "../../../schemas/source/count.ts";
import { RunError } from "../../errors.ts";
import { ln } from "../math.ts";

/** Memory sets the limit for rows, and time for the others. */
export const LARGEST_SIZE: Record<Method, number> = { rows: 16, colours: 22, mps: 9, network: 12 };

/** One count from the parts of a count, in whole numbers of any size. */
export function addParts(parts: readonly BoardCount[]): BoardCount {
  return { ...parts[0], solutions: String(parts.reduce((total, { solutions }) => total + BigInt(solutions), 0n)) };
}

/** γ_N = ln N − ln Q/N, the paper's Eq. (3) at finite N. Null for a board with no solution. */
export function exactGamma(n: number, solutions: string): number | null {
  return solutions === "0" ? null : ln(n) - ln(Number(solutions)) / n;
}

/** Fails if two methods differ on any size. */
export function reconcile(byMethod: readonly MethodCounts[]): AgreedCount[] {
  const agreed = new Map<number, AgreedCount>();
  for (const { method, counts } of byMethod) {
    for (const { n, solutions } of counts) {
      const earlier = agreed.get(n) ?? { n, solutions, methods: [] };
      if (earlier.solutions !== solutions)
        throw new RunError(
          `the counts disagree: Q(${n}) is ${earlier.solutions} by ${earlier.methods[0]} and ${solutions} by ${method}`,
        );
      agreed.set(n, { ...earlier, methods: [...earlier.methods, method] });
    }
  }
  return [...agreed.values()].sort((a, b) => a.n - b.n);
}
