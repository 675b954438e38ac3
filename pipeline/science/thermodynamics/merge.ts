// Several tables for one board, as one.
import type { Measured, Observed } from "../../../schemas/source/common.ts";
import type { Point, Table } from "../../../schemas/source/table.ts";
import { square } from "../math.ts";
import { chiSquare, zScore } from "../statistics/scores.ts";
import { sum } from "../statistics/sums.ts";
import { contradiction } from "./consistency.ts";

/** Errors from a few bins have heavy tails, so the margin is wide. */
const MOST_SIGMAS = 6;
/** Independent chains never come this close in both quantities at every shared temperature. A copy does. */
const COPY_SIGMAS = 0.05;

const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * a;
const hasError = (observed: Observed): observed is Measured => observed.error !== null;

/** By weights 1/σ². A value with no error counts only if the other has none either. */
function weighted(a: Observed, b: Observed): Observed {
  const known = [a, b].filter(hasError);
  if (known.length < 2) return known[0] ?? a;
  const total = sum(known.map(({ error }) => 1 / square(error)));
  return { value: sum(known.map(({ value, error }) => value / square(error))) / total, error: 1 / Math.sqrt(total) };
}

/** The acceptance and τ have no errors, so they come from the more precise point. */
function joined(a: Point, b: Point): Point {
  const better = (a.energy.error ?? Infinity) <= (b.energy.error ?? Infinity) ? a : b;
  return { ...better, energy: weighted(a.energy, b.energy), specificHeat: weighted(a.specificHeat, b.specificHeat) };
}

export interface Merged {
  table: Table;
  /** The tables, by index, whose shared rows only repeat earlier ones. Those rows count once. */
  copies: number[];
  /** The first table that contradicts those before it. */
  clash?: { index: number; reason: string };
}

export function mergeTables([first, ...others]: Table[]): Merged {
  const merged: Merged = { table: first, copies: [] };
  for (const [before, next] of others.entries()) {
    const { table } = merged;
    const twinIn = ({ points }: Table, point: Point) =>
      points.find(({ temperature }) => isSame(temperature, point.temperature));
    const scoresAgainst = (earlier: Table) =>
      next.points.flatMap((point) =>
        (["energy", "specificHeat"] as const).flatMap((quantity) => {
          const [ours, theirs] = [point[quantity], twinIn(earlier, point)?.[quantity]];
          return theirs && hasError(ours) && hasError(theirs)
            ? [{ point, quantity, z: Math.abs(zScore(ours, theirs)) }]
            : [];
        }),
      );
    const copied = [first, ...others.slice(0, before)].filter((earlier) => {
      const scores = scoresAgainst(earlier);
      return scores.length > 0 && scores.every(({ z }) => z < COPY_SIGMAS);
    });
    if (copied.length > 0) merged.copies.push(before + 1);
    const fresh = { ...next, points: next.points.filter((point) => !copied.some((earlier) => twinIn(earlier, point))) };
    const points = [
      ...table.points.map((point) => (twinIn(fresh, point) ? joined(point, twinIn(fresh, point) as Point) : point)),
      ...fresh.points.filter((point) => !twinIn(table, point)),
    ].sort((a, b) => a.temperature - b.temperature);
    merged.table = { ...table, points };

    const scores = scoresAgainst(table);
    const [worst] = scores.toSorted((a, b) => b.z - a.z);
    // The energy and the specific heat of one chain are correlated, so only the energies enter χ².
    const energies = scores.filter(({ quantity }) => quantity === "energy").map(({ z }) => z);
    const reason =
      worst && (worst.z > MOST_SIGMAS || (energies.length > 0 && chiSquare(energies).excess > MOST_SIGMAS))
        ? `they differ at the temperatures that they share, by ${worst.z.toFixed(1)}σ at T = ${worst.point.temperature}`
        : !contradiction(table) && contradiction(merged.table);
    if (reason) return { ...merged, clash: { index: before + 1, reason } };
  }
  return merged;
}
