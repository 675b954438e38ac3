// What a run must hold: its stages, and which of their results. `check`, `audit` and `--accept` all read it here.
// The rules follow from the profile, and are plain and on the safe side. They share no code with the graph or
// the estimators, since a fault there would then excuse the result that it loses.
import type { Measured } from "../../schemas/source/common.ts";
import type { Provenance } from "../../schemas/source/manifest.ts";
import type { Point } from "../../schemas/source/table.ts";
import { kindOf } from "../files/runs/layout.ts";
import { ln, pow, square } from "../science/math.ts";
import { expandGrid, extendForSize } from "../science/sampling/grid.ts";
import { fitLinear } from "../science/statistics/least-squares.ts";
import { sum } from "../science/statistics/sums.ts";

/** True if the run must have it. Otherwise the reason why it need not. */
export type Due = true | string;

export const allDue = (...conditions: Due[]): Due => conditions.find((due) => due !== true) ?? true;

export function isBefore(release: string, other: string): boolean {
  const [ours, theirs] = [release, other].map((text) => text.split(".").map((part) => Number.parseInt(part, 10)));
  const at = theirs.findIndex((part, i) => ours[i] !== part);
  return at >= 0 && ours[at] < theirs[at];
}

/** For what runs hold only from this release on. */
export function since(first: string, { release }: Provenance): Due {
  return !isBefore(release, first) || `release ${release} did not compute it`;
}

/** The simulated sizes. An analysis has no profile, so there any stage of a board names that board. */
export function sizesOf({ profile, stages }: Provenance): number[] {
  const named = stages
    .flatMap(({ id, needs }) => [id, ...needs])
    .filter((id) => ["import", "integrate", "peak"].includes(kindOf(id)));
  return profile?.sizes ?? [...new Set(named.map((id) => Number(id.split(":")[1])))].sort((a, b) => a - b);
}

export function dueStages(record: Provenance): string[] {
  const [{ profile }, sizes] = [record, sizesOf(record)];
  const each = (kinds: string[], members: (number | string)[] = []): string[] =>
    members.flatMap((member) => kinds.map((kind) => `${kind}:${member}`));
  const from = (release: string, ...ids: string[]): string[] => (since(release, record) === true ? ids : []);
  const methods = Object.entries(profile?.counts ?? {}).flatMap(([method, largest]) => (largest > 0 ? method : []));
  const enumerated = sizes.filter((n) => n <= (profile?.density ?? 0));
  return [
    ...each(profile ? ["simulate", "validate", "jackknife"] : ["import"], sizes),
    ...each(profile?.dynamics ? ["dynamics"] : [], sizes),
    ...each(["density"], enumerated),
    ...each(["estimate"], profile?.estimates?.sizes),
    ...each(["count"], methods),
    ...(profile?.plane ? ["fillings", "plane", "solutions"] : []),
    ...each(["integrate", "peak"], sizes),
    ...["theory", "tensors", "counts", "fit", "summary", "comparison", "tables", "claims"],
    ...from("0.5.0", "law", "witness", "bounds"),
  ];
}

/** Those that are due, or that a recorded stage needs, and that the manifest does not list. */
export function missingStages(record: Provenance): string[] {
  const recorded = new Set(record.stages.map(({ id }) => id));
  const wanted = new Set([...dueStages(record), ...record.stages.flatMap(({ needs }) => needs)]);
  return [...wanted].filter((id) => !recorded.has(id));
}

/** Archives and baselines have kept their exports since then. A whole run always has. */
export const exportsDue = (record: Provenance): Due => since("0.6.0", record);

/** Grids run from cold to hot. */
export function gammaDue(grid: number[]): Due {
  const betas = grid.map((temperature) => 1 / temperature);
  const isFine = betas.slice(1).every((hot, i) => hot >= 10 || betas[i] - hot <= 0.3 + 0.25 * hot);
  return (
    (grid[0] <= 0.09 && grid[grid.length - 1] >= 4 && isFine) || "γ_N is sure only on a fine grid from T = 0.09 to 4"
  );
}

const within = (points: Point[], from: number, to: number): Point[] =>
  points.filter(({ temperature }) => temperature >= from && temperature <= to);

/** The error of a quantity's mean over these points. */
function pooledError(points: Point[], quantity: "energy" | "specificHeat"): number {
  return 1 / Math.sqrt(sum(points.map((point) => 1 / square(point[quantity].error ?? Infinity))));
}

export type BoardResult = "energy" | "specificHeat" | "gamma" | "gammaTrapezoid" | "peak" | "peakQuartic";

/** The temperatures that a board must have, and the results that they must give. */
export function boardDue(
  { profile }: Provenance,
  n: number,
  points: Point[],
): { grid: number[]; due: Record<BoardResult, Due> } {
  const grid = profile
    ? extendForSize(expandGrid(profile.thermodynamics.temperatures), n)
    : points.map(({ temperature }) => temperature);
  // Our own chains must give errors, but an outside table may come without them.
  const [energy, specificHeat] = (["energy", "specificHeat"] as const).map(
    (quantity): Due =>
      profile !== null ||
      points.filter((point) => point[quantity].error).length > points.length / 2 ||
      "the table has too few errors",
  );
  const isClear = (quantity: "energy" | "specificHeat", most: number, ...windows: number[][]): boolean =>
    windows
      .map(([from, to]) => within(points, from, to))
      .every((part) => part.length >= 3 && pooledError(part, quantity) < most);
  const gamma = allDue(gammaDue(grid), energy);
  const isWide =
    (grid[0] <= 0.05 && grid[grid.length - 1] >= 50) || "the paper's rule is sure only from T = 0.05 to 50";
  // The energies give the specific heat by their slope, so both sides of the peak need some precise ones.
  const peak =
    isClear("energy", 2e-3, [0.1, 0.17], [0.17, 0.3], [0.3, 0.6]) ||
    "a peak is sure only with precise points from T = 0.1 to 0.6";
  // Smaller boards may peak outside the quartic's window.
  const quartic =
    (n >= 8 && isClear("specificHeat", 3e-3, [0.2, 0.23], [0.2301, 0.2699], [0.27, 0.3])) ||
    "the quartic is sure only from N = 8, with Cv to 0.2% from T = 0.2 to 0.3";
  const gammaTrapezoid = allDue(gamma, isWide, specificHeat);
  return { grid, due: { energy, specificHeat, gamma, gammaTrapezoid, peak, peakQuartic: allDue(peak, quartic) } };
}

export function enoughSizes(sizes: number[], fewest: number, smallest: number): Due {
  return sizes.filter((n) => n >= smallest).length >= fewest || `it needs ${fewest} sizes from N = ${smallest}`;
}

export function fitsDue(
  { profile }: Provenance,
  boards: { n: number; due: Record<BoardResult, Due> }[],
): Record<"asymptotic" | "direct" | "peakGrowth", Due> {
  const sizesWith = (result: BoardResult): number[] => boards.flatMap(({ n, due }) => (due[result] === true ? n : []));
  return {
    asymptotic: enoughSizes(sizesWith("gamma"), 3, 32),
    direct: enoughSizes(profile?.estimates?.sizes ?? [], 4, 40),
    peakGrowth: enoughSizes(sizesWith("peak"), 3, 64),
  };
}

/** Over the usual sizes γ − γ_N is near 2.1·N^−0.85. The errors must fix that exponent well away from 0. */
export function powerLawDue(points: (Measured & { n: number })[]): Due {
  const fitted = points.filter(({ n }) => n >= 32);
  if (fitted.length < 4) return enoughSizes([], 4, 32);
  const fit = fitLinear(fitted, ({ n }) => [1, pow(n, -0.85), 2.1 * ln(n) * pow(n, -0.85)]);
  return fit.parameters[2].error < 0.15 || "these errors may leave its exponent free";
}
