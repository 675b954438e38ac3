import type { Measured, Observed } from "../../../schemas/source/common.ts";
import type { Integral } from "../../../schemas/source/integrate.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { hypot, ln, square } from "../math.ts";
import { quadratureWeights } from "../statistics/quadrature.ts";
import { dot } from "../statistics/sums.ts";
import { judgePoints } from "./consistency.ts";
import { energyAtInfinity, entropyAtInfinity } from "./high-temperature.ts";
import { originOf } from "./origin.ts";

const FEWEST_POINTS = 12;
const WARMEST_START = 0.1;
/** The paper's rule has no tails. It is refused where they would hold more than this. */
const MOST_TRUNCATED = 3e-3;

/** A frozen point has no error of its own, and takes that of the nearest point with one. */
function withErrors(series: Observed[]): Measured[] | null {
  const known = series.flatMap(({ error }, at) => (error === null ? [] : [{ at, error }]));
  if (known.length < series.length / 2) return null;
  return series.map(({ value, error }, at) => ({
    value,
    error:
      error ?? known.reduce((best, other) => (Math.abs(other.at - at) < Math.abs(best.at - at) ? other : best)).error,
  }));
}

function weightedSum(weights: number[], terms: Measured[]): Measured {
  return {
    value: dot(
      weights,
      terms.map(({ value }) => value),
    ),
    error: hypot(...terms.map(({ error }, i) => weights[i] * error)),
  };
}

/** Why this grid cannot be integrated, if it cannot. */
function gridFault(points: readonly Pick<Point, "temperature">[]): string | undefined {
  if (points.length < FEWEST_POINTS)
    return `integration needs at least ${FEWEST_POINTS} temperatures, and the grid has ${points.length}`;
  if (points[0].temperature > WARMEST_START)
    return `the grid starts at T = ${points[0].temperature}, and integration needs it to reach down to ${WARMEST_START}`;
  for (const [i, { temperature }] of points.entries()) {
    const above = points[i + 1]?.temperature ?? Infinity;
    if (1 / temperature - 1 / above > 0.5 + 0.35 / above) {
      return above === Infinity
        ? `the grid ends at T = ${temperature}, and integration needs it to reach 2`
        : `the grid has too wide a gap between T = ${temperature} and ${above}`;
    }
  }
  return undefined;
}

/**
 * ∫⟨E⟩dβ beyond the coldest point, divided by ⟨E⟩ at that point. ⟨E⟩ decays at the rate Var E/⟨E⟩, which
 * rises from ½ to 1 as the board freezes. So this factor lies between 1 and the inverse of the present rate.
 */
function coldTail({ energy, specificHeat, temperature }: Point): Measured {
  const rate = energy.value > 0 ? (specificHeat.value * square(temperature)) / energy.value : 1;
  const upper = 1 / Math.max(0.5, Math.min(1, rate));
  return { value: (1 + upper) / 2, error: Math.max((upper - 1) / 2, 0.02) };
}

/**
 * The integral in ln Q = ln C(N², N) − ∫₀^∞ ⟨E⟩ dβ, which is Eq. (11) of the paper taken by parts.
 * The first node is the exact ⟨E⟩ at β = 0, so the hot end needs no tail.
 */
function fromEnergy(
  { n, points }: Table,
  energies: Measured[],
): { integral: Measured; quadrature: number; tail: number } {
  const nodes = [0, ...points.map(({ temperature }) => 1 / temperature).reverse()];
  const terms = [{ value: energyAtInfinity(n), error: 0 }, ...energies.toReversed()];
  const tail = coldTail(points[0]);
  const [integral, ...lowerOrders] = [5, 4, 3].map((degree) => {
    const weights = quadratureWeights(nodes, degree);
    weights[weights.length - 1] += tail.value;
    return weightedSum(weights, terms);
  });
  return {
    integral,
    quadrature: Math.max(...lowerOrders.map(({ value }) => Math.abs(value - integral.value))),
    tail: tail.error * (Math.abs(energies[0].value) + energies[0].error),
  };
}

/** The integral of Eq. (11) as the paper takes it: the trapezoid rule in T on Cv/(N·T). A frozen point adds no error. */
function fromSpecificHeat({ points }: Table): Measured {
  const heats = points.map(({ specificHeat }) => ({ value: specificHeat.value, error: specificHeat.error ?? 0 }));
  const temperatures = points.map(({ temperature }) => temperature);
  return weightedSum(
    quadratureWeights(temperatures, 1).map((weight, i) => weight / temperatures[i]),
    heats,
  );
}

/** The part of the paper's Eq. (9) above a hot point, where Cv ∝ 1/T². */
export function entropyAbove({ specificHeat }: Point): number {
  return specificHeat.value / 2;
}

/** At most this much entropy lies below a cold point, since ⟨E⟩ falls at least as fast as exp(−β/2). */
export function entropyBelow({ temperature, energy }: Point): number {
  return (1 / temperature + 2) * energy.value;
}

export function integrate(table: Table): Integral {
  const { n, points } = table;
  const known = {
    ...originOf(table),
    entropyAtInfinity: entropyAtInfinity(n),
    energyAtInfinity: energyAtInfinity(n),
  };
  const energies = withErrors(points.map(({ energy }) => energy));
  const { fault, warning } = judgePoints(table);
  const refusal = gridFault(points) ?? fault;
  if (refusal || !energies) {
    return {
      ...known,
      gamma: null,
      gammaErrors: null,
      gammaTrapezoid: null,
      ...(fault ? { fault } : {}),
      reason: refusal ?? "most points have no error bar",
    };
  }
  const offset = ln(n) - known.entropyAtInfinity;
  const { integral, quadrature, tail } = fromEnergy(table, energies);
  const trapezoid = fromSpecificHeat(table);
  const truncated =
    entropyBelow(points[0]) + entropyAbove(points[points.length - 1]) > MOST_TRUNCATED || trapezoid.error === 0;
  const reason = [
    truncated && "the paper's rule has no tails, and needs Cv with errors from about T = 0.06 to 20",
    warning,
  ]
    .filter(Boolean)
    .join("; ");
  return {
    ...known,
    gamma: { value: offset + integral.value, error: hypot(integral.error, quadrature, tail) },
    gammaErrors: { statistical: integral.error, quadrature, tail },
    gammaTrapezoid: truncated ? null : { value: offset + trapezoid.value, error: trapezoid.error },
    ...(reason ? { reason } : {}),
  };
}
