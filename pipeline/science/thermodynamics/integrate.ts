import type { Measured, Observed } from "../../../schemas/source/common.ts";
import type { Integral } from "../../../schemas/source/integrate.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { hypot, ln } from "../math.ts";
import { quadratureWeights } from "../statistics/quadrature.ts";
import { judgementOf } from "./consistency.ts";
import { type EnergyIntegral, integrateEnergy, weightedSum } from "./energy-integral.ts";
import { energyAtInfinity, entropyAtInfinity } from "./high-temperature.ts";
import { originOf } from "./origin.ts";

/** Past this a γ_N would say nothing: it is several times the paper's largest error. */
const MOST_GRID_ERROR = 0.01;
/** The paper's rule has no tails. It is refused where they would hold more than the paper's own largest error. */
const MOST_TRUNCATED = 3e-3;

const joined = (...notes: (string | false | undefined)[]): string => notes.filter(Boolean).join("; ");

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

/** Why this grid leaves γ_N too uncertain to quote, if it does. It names the largest part. */
function gridFault({ points }: Table, { quadrature, tail, widest }: EnergyIntegral): string | undefined {
  if (hypot(quadrature, tail) <= MOST_GRID_ERROR) return undefined;
  const doubt = `, which leaves γ uncertain by over ${MOST_GRID_ERROR}`;
  const [first, last] = [points[0].temperature, points[points.length - 1].temperature];
  if (first > 0.1 && last < 2)
    return `the grid covers only T = ${first} to ${last}${doubt}; make it reach from 0.1 to 2`;
  if (tail > quadrature) return `the grid starts at T = ${first}${doubt}; make it reach down to 0.1`;
  if (!widest || widest.error < quadrature / 4)
    return `the grid has only ${points.length} temperatures${doubt}; add more`;
  const [cold, hot] = points.slice(widest.cold);
  return hot
    ? `the grid has a gap between T = ${cold.temperature} and ${hot.temperature}${doubt}; add temperatures there`
    : `the grid ends at T = ${cold.temperature}${doubt}; make it reach 2`;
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

export function integrate(whole: Table): Integral {
  const table = { ...whole, points: whole.points.filter(({ spare }) => !spare) };
  const { n, points } = table;
  const known = {
    ...originOf(table),
    entropyAtInfinity: entropyAtInfinity(n),
    energyAtInfinity: energyAtInfinity(n),
  };
  const energies = withErrors(points.map(({ energy }) => energy));
  const { fault, warning } = judgementOf(whole);
  const byEnergy = energies && integrateEnergy(table, energies);
  const refusal = fault ?? (byEnergy && gridFault(table, byEnergy));
  if (refusal || !byEnergy) {
    return {
      ...known,
      gamma: null,
      gammaErrors: null,
      gammaTrapezoid: null,
      ...(fault ? { fault } : {}),
      reason: fault ?? joined(refusal ?? "most points have no error bar; give them, with all their digits", warning),
    };
  }
  const offset = ln(n) - known.entropyAtInfinity;
  const { integral, quadrature, tail } = byEnergy;
  const trapezoid = fromSpecificHeat(table);
  const truncated =
    entropyBelow(points[0]) + entropyAbove(points[points.length - 1]) > MOST_TRUNCATED || trapezoid.error === 0;
  const reason = joined(
    truncated && "the paper's rule has no tails, and needs Cv with errors from about T = 0.06 to 20",
    warning,
  );
  return {
    ...known,
    gamma: { value: offset + integral.value, error: hypot(integral.error, quadrature, tail) },
    gammaErrors: { statistical: integral.error, quadrature, tail },
    gammaTrapezoid: truncated ? null : { value: offset + trapezoid.value, error: trapezoid.error },
    ...(reason ? { reason } : {}),
  };
}
