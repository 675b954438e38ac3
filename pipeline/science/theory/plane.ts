// The infinite board over the plane of temperature and density.
import type { Ground, Isochore } from "../../../schemas/source/plane.ts";
import { exp, ln, pow } from "../math.ts";
import { range } from "../statistics/sums.ts";
import { ifSolved } from "./any-density.ts";
import { InfiniteBoard } from "./infinite-board.ts";

/** These give four digits or more, which is all that a plot can show. */
const SIDES = [16, 32];
const tidy = (value: number, digits = 4): number => Number(value.toPrecision(digits));

export const planeDensities = (): number[] =>
  [...range(2, 39), ...range(20, 30).map((step) => 2 * step)].map((step) => step / 20);
/** From 1.5 down to 0.09, evenly in ln T. */
const temperatures = (): number[] => range(0, 30).map((step) => tidy(1.5 * pow(0.06, step / 30), 3));

type Share = keyof Isochore["peaks"];

/** The top of the parabola in ln T through the highest point and its neighbours. */
function topOf(points: Isochore["points"], share: Share): Isochore["peaks"][Share] {
  const heights = points.map((point) => point[share]);
  const at = heights.indexOf(Math.max(...heights));
  if (at === 0 || at === points.length - 1) return null;
  const [[x0, y0], [x1, y1], [x2, y2]] = [at - 1, at, at + 1].map((i) => [
    ln(points[i].temperature / points[at].temperature),
    heights[i],
  ]);
  const [left, right] = [(y1 - y0) / (x1 - x0), (y2 - y1) / (x2 - x1)];
  const bend = (right - left) / (x2 - x0);
  const slope = left - bend * x0;
  const shift = -slope / (2 * bend);
  return { temperature: tidy(points[at].temperature * exp(shift), 3), specificHeat: tidy(y1 + (slope * shift) / 2) };
}

export function isochoreAt(density: number): Isochore {
  const board = new InfiniteBoard(density, SIDES);
  const points: Isochore["points"] = [];
  let isConcave = true;
  for (const temperature of temperatures()) {
    const state = ifSolved(() => board.at(temperature));
    if (!state) break;
    const { rowsAndColumns, diagonals } = state.heatShares;
    points.unshift({
      temperature,
      specificHeat: tidy(state.specificHeat, 5),
      rowsAndColumns: tidy(rowsAndColumns, 5),
      diagonals: tidy(diagonals, 5),
    });
    isConcave &&= board.meshes[1].lineMoments().every(({ mean, variance }) => variance <= mean);
  }
  const heights = points.map(({ specificHeat }) => specificHeat);
  const maxima = heights.filter((height, i) => height > heights[i - 1] && height >= heights[i + 1]).length;
  const [specificHeat, rowsAndColumns, diagonals] = (["specificHeat", "rowsAndColumns", "diagonals"] as const).map(
    (share) => topOf(points, share),
  );
  return { density, points, maxima, peaks: { specificHeat, rowsAndColumns, diagonals }, isConcave };
}

/** A crowded board is cooled to this, and has settled if its specific heat is then below the second. */
const [COLDEST, SETTLED] = [0.05, 0.01];

export function groundAt(density: number): Ground | null {
  // Denser boards are far from settled, and slow to solve.
  if (density > 2) return null;
  const temperature = density > 1 ? COLDEST : 0;
  const state = ifSolved(() => new InfiniteBoard(density, [...SIDES, 64]).at(temperature));
  if (!state) return null;
  return {
    density,
    temperature,
    isSettled: state.specificHeat < SETTLED,
    energy: tidy(state.energy),
    entropy: tidy(state.entropy),
  };
}

/** Each density at which the highest peaks of the two shares change their order, between the two nearest isochores. */
export function reversalsOf(isochores: Isochore[]): number[] {
  const gaps = isochores.flatMap(({ density, peaks: { rowsAndColumns, diagonals } }) =>
    rowsAndColumns && diagonals ? { density, gap: diagonals.temperature - rowsAndColumns.temperature } : [],
  );
  return gaps.slice(1).flatMap(({ density, gap }, i) => {
    const before = gaps[i];
    return gap > 0 === before.gap > 0
      ? []
      : tidy(before.density + ((density - before.density) * before.gap) / (before.gap - gap), 3);
  });
}
