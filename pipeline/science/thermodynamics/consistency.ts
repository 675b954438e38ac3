// The one test of the physics, for faults that no error bar covers: a slipped digit, a wrong column or unit,
// chains far from equilibrium. It allows for noise and for the widest bend that a true curve can have.

import type { Measured } from "../../../schemas/source/common.ts";
import type { Judgement, Table } from "../../../schemas/source/table.ts";
import { exp, hypot, pow, square } from "../math.ts";
import { betaWidths } from "../statistics/quadrature.ts";
import { sum, sumOf } from "../statistics/sums.ts";
import { entropyAtInfinity } from "./high-temperature.ts";
import { decayIntegral, decayRates, logMean, mostBend } from "./shape.ts";
import { type State, statesOf } from "./states.ts";

/** A table has about 1000 tests, and errors from few bins have long tails. No honest table should fail one. */
const SIGMAS = 6;
/** One wrong row fails the tests of its neighbours too. More places than this mean a fault in a whole column. */
const MOST_PLACES = 4;
/** Of the integral. From the first share γ_N carries a warning, and past the second there is no γ_N. */
export const NOTABLE_FLAGGED_SHARE = 0.01;
const MOST_FLAGGED_SHARE = 0.1;

type Range = [low: number, high: number];

/** How far a value lies outside a range, in margins. Above 1 is a fault. `noise` is the margin of each end of the range. */
function excess({ value, error }: Measured, [low, high]: Range, [below, above]: Range = [0, 0]): number {
  return Math.max((low - value) / hypot(SIGMAS * error, below), (value - high) / hypot(SIGMAS * error, above));
}

/** The same, from a prediction that rises with two noisy values, and that a bend can change by the factor exp(`bend`). */
function excessOver(
  found: Measured,
  predict: (a: number, b: number) => number,
  inputs: Measured[],
  bend: number,
): number {
  const [low, middle, high] = [-1, 0, 1].map((side) => {
    const [a, b] = inputs.map(({ value, error }) => Math.max(0, value + (side * SIGMAS * error) / Math.SQRT2));
    return predict(a, b);
  });
  const factor = exp(Math.min(50, bend));
  return excess(found, [middle / factor, middle * factor], [(middle - low) / factor, (high - middle) * factor]);
}

/** The logarithm of a true curve is nearly straight in β. */
function offCurve(n: number, quantity: "energy" | "variance", [cold, middle, hot]: State[]): number {
  const [a, b, c] = [cold[quantity], middle[quantity], hot[quantity]];
  if (!a || !b || !c) return 0;
  const [left, right] = [cold.beta - middle.beta, middle.beta - hot.beta];
  const between = (x: number, y: number): number => pow(x, right / (left + right)) * pow(y, left / (left + right));
  return excessOver(b, between, [a, c], (mostBend(quantity, n, hot.beta) * left * right) / 2);
}

/** Var E = −d⟨E⟩/dβ. So the variances give the step in ⟨E⟩, and even without them its rate is bounded. */
function offSlope(n: number, cold: State, hot: State): number {
  const width = cold.beta - hot.beta;
  const step = { value: hot.energy.value - cold.energy.value, error: hypot(hot.energy.error, cold.energy.error) };
  const [slowest, fastest] = decayRates(n).map((rate) => hot.energy.value * rate * decayIntegral(rate, width));
  if (!cold.variance || !hot.variance) return excess(step, [slowest, fastest]);
  const bend = (mostBend("variance", n, hot.beta) * square(width)) / 12;
  return Math.max(
    excess(step, [slowest, fastest]),
    excessOver(step, (a, b) => width * logMean(a, b), [cold.variance, hot.variance], bend),
  );
}

/** While a board is hot, ⟨E⟩ lies just above its exact tangent at β = 0. The third cumulant stays below 6N. */
function offTangent({ beta, energy }: State, limit: State): number {
  const tangent = limit.energy.value - beta * (limit.variance?.value ?? 0);
  return excess(energy, [tangent - 0.1 * square(beta), tangent + 3 * square(beta)]);
}

/**
 * The paper's estimator less ours, interval by interval: ∫β·Var E dβ against ∫β·d⟨E⟩. It finds a slip in a
 * whole column that is too small to show at any one point. The variances are integrated with less bias than by the trapezoid rule.
 */
function estimatorsApart(n: number, states: State[]): { margins: number; ratio: number } {
  const parts = states.slice(1).flatMap((hot, i) => {
    const cold = states[i];
    const [width, beta] = [cold.beta - hot.beta, (cold.beta + hot.beta) / 2];
    const bend = (mostBend("variance", n, hot.beta) * square(width)) / 12;
    // Where the variance is mostly noise, or the step is very wide, neither estimator learns anything.
    if (!cold.variance || !hot.variance || cold.variance.value < 3 * cold.variance.error || bend > 0.1) return [];
    const byHeat = beta * width * logMean(cold.variance.value, hot.variance.value);
    const byEnergy = beta * (hot.energy.value - cold.energy.value);
    const error = hypot(beta * width * Math.max(cold.variance.error, hot.variance.error), width * hot.energy.error);
    return [
      { byHeat, byEnergy, bias: bend * byHeat, error, ends: [beta * cold.energy.error, beta * hot.energy.error], i },
    ];
  });
  // Within a run of intervals the energies nearly cancel, but those at its two ends do not.
  const ends = parts.flatMap(({ ends: [cold, hot], i }, k) => [
    parts[k - 1]?.i === i - 1 ? 0 : cold,
    parts[k + 1]?.i === i + 1 ? 0 : hot,
  ]);
  const [byHeat, byEnergy, bias] = (["byHeat", "byEnergy", "bias"] as const).map((name) =>
    sumOf(parts, (part) => part[name]),
  );
  const margin = bias + SIGMAS * hypot(...parts.map(({ error }) => error), ...ends);
  return { margins: parts.length > 0 ? Math.abs(byHeat - byEnergy) / margin : 0, ratio: byHeat / byEnergy };
}

/** Why these points cannot all be those of the gas in equilibrium, if they cannot. */
export function contradiction(table: Table, states = statesOf(table)): string | undefined {
  const { n } = table;
  const limit = states[states.length - 1];
  // Each failed test blames the states that it used, and the middle one of three most.
  const blame = states.map(() => 0);
  const failed = new Set<number>();
  const test = (margins: number, ...shares: [at: number, share: number][]): void => {
    if (!(margins > 1)) return;
    failed.add(shares[0][0]);
    for (const [at, share] of shares) blame[at] += share * Math.min(margins, 1e3);
  };
  for (let at = 0; at + 1 < states.length; at++) {
    test(offSlope(n, states[at], states[at + 1]), [at, 1], [at + 1, 0.999]);
    test(offTangent(states[at], limit), [at, 1]);
    for (const quantity of at > 0 ? (["energy", "variance"] as const) : [])
      test(offCurve(n, quantity, states.slice(at - 1, at + 2)), [at, 1], [at - 1, 0.5], [at + 1, 0.5]);
  }
  const { margins, ratio } = estimatorsApart(n, states);
  const worst = blame.indexOf(Math.max(...blame.slice(0, -1)));
  const hotEnd = worst === states.length - 2;
  if (failed.size > 0 && failed.size <= MOST_PLACES && !hotEnd)
    return `the row at T = ${states[worst].temperature} contradicts the curve through its neighbours; look for a slipped digit there`;
  const columns = "check the unit of T, that E and Cv are for each queen, and that N is right";
  if (margins > 1 && failed.size !== 1 && ratio > 0 && Math.abs(ratio - 1) > 0.01)
    return `the specific heats contradict the energies, being ${ratio.toPrecision(3)} times their slope; ${columns}`;
  if (failed.has(states.length - 2))
    return `the row at T = ${states[states.length - 2].temperature} contradicts the exact values at infinite temperature; ${columns}`;
  if (failed.size > 0)
    return `${failed.size} rows contradict their neighbours, most of all at T = ${states[worst].temperature}; look for slipped digits, and ${columns}`;
  if (margins > 1) return `γ from the specific heats contradicts γ from the energies; ${columns}`;
  return entropyFault(n, states);
}

/** 0 ≤ s0 ≤ S(∞)/N. The energy falls on cooling, so the colder end of each step gives the least entropy that is lost. */
function entropyFault(n: number, states: State[]): string | undefined {
  const lost = (side: number): number =>
    sumOf(
      states.slice(0, -1),
      ({ beta, energy }, i) => (beta - states[i + 1].beta) * (energy.value + side * SIGMAS * energy.error),
    );
  if (lost(-1) <= entropyAtInfinity(n) && lost(1) >= 0) return undefined;
  return "the energies give an entropy outside 0 ≤ s0 ≤ S(∞)/N; check the unit of T, and that E is for each queen";
}

/** The share of ∫⟨E⟩dβ that comes from flagged chains. */
export function flaggedShare({ points }: Pick<Table, "points">): number {
  const betas = points.map(({ temperature }) => 1 / temperature);
  const parts = betaWidths(betas, betas[0]).map((width, i) => Math.max(0, points[i].energy.value) * width);
  const flagged = sum(parts.filter((_, i) => points[i].flag));
  return flagged && flagged / sum(parts);
}

export function judgementOf(table: Table, states?: State[]): Judgement {
  if (table.judgement) return table.judgement;
  const share = flaggedShare(table);
  const part = `${Math.round(100 * share)}% of the integral comes from`;
  if (share > MOST_FLAGGED_SHARE)
    return { fault: `${part} frozen or under-sampled chains; give them more sweeps, or use the sampler best` };
  const unchecked = table.points.every(({ specificHeat }) => !specificHeat.error)
    ? "with no specific heats, or none of their errors, a wrong unit of T may go unnoticed"
    : undefined;
  return {
    fault: contradiction(table, states),
    warning: share > NOTABLE_FLAGGED_SHARE ? `${part} flagged chains, so the error of γ is a lower bound` : unchecked,
  };
}
