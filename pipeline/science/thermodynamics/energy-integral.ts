// The integral in ln Q = ln C(N², N) − ∫₀^∞ ⟨E⟩ dβ, which is Eq. (11) of the paper taken by parts. It is a
// weighted sum of the energies, with weights that depend on the grid, so its statistical error is exact.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { exp, hypot, square } from "../math.ts";
import { quadratureWeights } from "../statistics/quadrature.ts";
import { dot, sum } from "../statistics/sums.ts";
import { energyAtInfinity, varianceAtInfinity } from "./high-temperature.ts";
import { decayIntegral, decayRates, logMean, mostBend } from "./shape.ts";

/** A quintic needs so many nodes. */
const FEWEST_IN_RUN = 6;
/** From here down, the rate at which ⟨E⟩ decays only rises. */
const FREEZING = 0.1;

/** Of independent terms. A missing weight is 1. */
export function weightedSum(weights: number[], terms: Measured[]): Measured {
  const parts = (name: keyof Measured): number[] => terms.map((term, i) => (weights[i] ?? 1) * term[name]);
  return { value: sum(parts("value")), error: hypot(...parts("error")) };
}

/**
 * ∫⟨E⟩dβ beyond the coldest point, divided by ⟨E⟩ at that point. ⟨E⟩ decays at the rate Var E/⟨E⟩, which
 * rises from ½ to 1 as the board freezes. So this factor lies between 1 and the inverse of the present rate.
 */
function coldTail({ energy, specificHeat, temperature }: Point): Measured {
  const rate = energy.value > 0 ? (specificHeat.value * square(temperature)) / energy.value : 1;
  const upper = temperature > FREEZING ? 2 : 1 / Math.max(0.5, Math.min(1, rate));
  return { value: (1 + upper) / 2, error: Math.max((upper - 1) / 2, 0.02) };
}

/**
 * A step too wide for a polynomial. Its two weights are exact for exp(−β/2) and exp(−β). The rate and the bend
 * of ⟨E⟩ are bounded, so the integral is too, and the error is half of the way to the further bound.
 */
function wideStep(
  n: number,
  beta: number,
  width: number,
  hot: Measured,
  cold: Measured,
): { weights: number[]; error: number } {
  // With q = exp(−width/2). Beyond a width of 4 the cold end's weight passes 6, and it would only add its noise.
  const q = exp(-width / 2);
  const weights = width < 4 ? [1 - q, (1 - q) / q] : [1.5 * (1 - q), 0];
  const value = dot(weights, [hot.value, cold.value]);
  let [high, low] = decayRates(n).map((rate) => hot.value * decayIntegral(rate, width));
  if (cold.value > 5 * cold.error) {
    const [middle, bend] = [
      width * logMean(hot.value, cold.value),
      exp((mostBend("energy", n, beta) * square(width)) / 12),
    ];
    [low, high] = [Math.max(low, middle / bend), Math.min(high, middle * bend)];
  }
  return { weights, error: Math.max(Math.abs(value - low), Math.abs(high - value)) / 2 };
}

/** The nodes, as runs of indices whose steps are narrow enough for polynomials: ⟨E⟩ bends most at β = 0, so the limit grows with β. */
function narrowRuns(nodes: number[]): number[][] {
  const runs = [[0]];
  for (let at = 1; at < nodes.length; at++) {
    if (nodes[at] - nodes[at - 1] <= 0.5 + 0.35 * nodes[at - 1]) runs[runs.length - 1].push(at);
    else runs.push([at]);
  }
  return runs.filter((run) => run.length >= FEWEST_IN_RUN);
}

/**
 * Polynomials through the same nodes can agree with each other by chance. A cubic through each step's ends, with
 * the slopes −Var E, is an independent rule. This is its distance from the quintics, less what noise would give.
 */
function distanceFromHermite({ n, points }: Table, nodes: number[], terms: Measured[], runs: number[][]): number {
  if (points.every(({ specificHeat }) => specificHeat.value === 0)) return 0;
  const variances = [
    { value: varianceAtInfinity(n), error: 0 },
    ...points.toReversed().map(({ temperature, specificHeat: { value, error } }) => ({
      value: value * square(temperature),
      error: (error ?? value) * square(temperature),
    })),
  ];
  const parts = runs.flatMap((run) => {
    const betas = run.map((at) => nodes[at]);
    const quintic = quadratureWeights(betas, 5);
    return run.map((at, i) => {
      const [before, after] = [betas[i] - (betas[i - 1] ?? betas[i]), (betas[i + 1] ?? betas[i]) - betas[i]];
      return weightedSum(
        [(before + after) / 2 - quintic[i], (square(before) - square(after)) / 12],
        [terms[at], variances[at]],
      );
    });
  });
  const { value, error } = weightedSum([], parts);
  return Math.max(0, Math.abs(value) - 2 * error);
}

export interface EnergyIntegral {
  integral: Measured;
  quadrature: number;
  tail: number;
  /** The wide step with the largest error, by the indices of the table's points. The hotter may be past the last. */
  widest?: { cold: number; error: number };
}

/** The first node is the exact ⟨E⟩ at β = 0, so the hot end needs no tail. */
export function integrateEnergy(table: Table, energies: Measured[]): EnergyIntegral {
  const { n, points } = table;
  const nodes = [0, ...points.map(({ temperature }) => 1 / temperature).reverse()];
  const terms = [{ value: energyAtInfinity(n), error: 0 }, ...energies.toReversed()];
  const runs = narrowRuns(nodes);
  const wide = nodes
    .slice(1)
    .flatMap((node, at) =>
      runs.some((run) => run.includes(at) && run.includes(at + 1))
        ? []
        : [{ at, ...wideStep(n, nodes[at], node - nodes[at], terms[at], terms[at + 1]) }],
    );
  const tail = coldTail(points[0]);
  const [integral, ...lowerOrders] = [5, 4, 3].map((degree) => {
    const weights = nodes.map(() => 0);
    const narrow = runs.map((run) => ({
      at: run[0],
      weights: quadratureWeights(nodes.slice(run[0], run[0] + run.length), degree),
    }));
    const parts = [...narrow, ...wide, { at: nodes.length - 1, weights: [tail.value] }];
    for (const part of parts) for (const [i, weight] of part.weights.entries()) weights[part.at + i] += weight;
    return weightedSum(weights, terms);
  });
  const [widest] = wide.toSorted((a, b) => b.error - a.error);
  return {
    integral,
    quadrature:
      Math.max(
        distanceFromHermite(table, nodes, terms, runs),
        ...lowerOrders.map(({ value }) => Math.abs(value - integral.value)),
      ) + sum(wide.map(({ error }) => error)),
    tail: tail.error * (Math.abs(energies[0].value) + energies[0].error),
    ...(widest ? { widest: { cold: points.length - 1 - widest.at, error: widest.error } } : {}),
  };
}
