// The theory for M = ρN queens. The finite-board law then has no last term:
//
//   ln Z = M ln N + N φ(ρ, β) − ½ ln N + c(ρ, β).
//
// That needs a Gaussian number of queens on all rows, so N σ² must be large. At T = 0 and ρ < 1, φ follows from
// the profile of D. S. Mejia (github.com/Dilanst/n-queens-variational-profile).
import type { BoardState } from "../../../schemas/source/law.ts";
import { exp, ln, square } from "../math.ts";
import { extrapolate, MESHES } from "./extrapolate.ts";
import { FiniteBoard, remainderOf } from "./finite-board.ts";
import { InfiniteBoard, type InfiniteState } from "./infinite-board.ts";
import { loopsOf, solvedLaw } from "./law-terms.ts";
import { Mesh, Unsolved } from "./mesh.ts";

export const DENSITIES = { least: 0.001, most: 4 };
const TOLERANCES = { energy: 1e-6, specificHeat: 5e-5, entropy: 5e-6 };
/** Beyond it, a crowded row's weights would leave the range of a double. */
const COLDEST_CROWDED = 50;
/** In β. c is smooth, and is divided by M. */
const STEP = 0.01;

/** Why there is no number. */
export interface NoTheory {
  fault: string;
}

/** Undefined if the equations do not converge. */
export function ifSolved<Result>(solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof Unsolved) return undefined;
    throw error;
  }
}

/** A cold, crowded board has sharp edges in its density of queens, so it may need finer meshes. */
export function infiniteAt(density: number, temperature: number): InfiniteState | NoTheory {
  const isInReach = density <= 1 || 1 / temperature <= COLDEST_CROWDED;
  for (const factor of isInReach ? [1, 2, 4] : []) {
    const sides = MESHES.map((n) => factor * n);
    const state = ifSolved(() => new InfiniteBoard(density, sides).at(temperature));
    if (!state) break;
    const names = Object.keys(TOLERANCES) as (keyof typeof TOLERANCES)[];
    if (names.every((name) => state.numericalError[name] <= TOLERANCES[name])) return state;
  }
  return {
    fault: `the theory cannot be solved for a board as cold and crowded as ρ = ${density} at T = ${temperature}`,
  };
}

/** The finite-board law. The remainder is no derived bound: it covers what enumeration and the exact hot limit show. */
export function lawAt(
  n: number,
  density: number,
  temperature: number,
): (BoardState & { remainder: BoardState; constantTerm: number }) | NoTheory {
  if (density === 1) {
    const board = new FiniteBoard(solvedLaw(), n);
    return { ...board.at(temperature), constantTerm: board.constantTerm, remainder: remainderOf(n, temperature) };
  }
  const limit = infiniteAt(density, temperature);
  if ("fault" in limit) return limit;
  // Where nothing changes any more, any cold β serves.
  const [beta, queens] = [Math.min(1 / temperature, 1500), density * n];
  const meshes = MESHES.slice(0, 3).map((side) => new Mesh(side, density));
  const solved = ifSolved(() =>
    [0, -STEP, STEP].map((offset) => {
      for (const mesh of meshes) mesh.solve(beta + offset);
      const loops = meshes.map(loopsOf);
      return [extrapolate(loops, (each) => each.constant).value, loops[2].rowVariance];
    }),
  );
  if (!solved) return { fault: `the loops cannot be summed for ρ = ${density} at T = ${temperature}` };
  const [[constant, rowVariance], [hotter], [colder]] = solved;
  const spread = n * rowVariance;
  if (spread < 1)
    return {
      fault: `the finite-board law at ρ = ${density} needs N σ² well above 1, where σ² is the variance of a row's queens, and here that is ${spread.toPrecision(2)}`,
    };
  const isFrozen = beta > 1 && limit.specificHeat < 1e-9;
  const shift = isFrozen ? 0 : (hotter - colder) / (2 * STEP) / queens;
  const bend = isFrozen ? 0 : (square(beta) * (hotter - 2 * constant + colder)) / square(STEP) / queens;
  const correction = constant - ln(n) / 2;
  // Full diagonals make a cold, crowded board feel its edges.
  const crowding = density > 1 ? 1 + square(beta) / 8 : 1;
  const lost = crowding * ((1 + square(density)) / n + 1 / (4 * spread));
  const warm = density > 1 ? crowding : Math.min(1, 4 * exp(-beta / 2));
  const [hot, bulk] = [exp(-8 * beta), (1 + square(density)) / n];
  const energy = (warm * (bulk * (0.3 + 4 * hot) + 1 / (8 * spread))) / queens;
  return {
    energy: limit.energy + shift,
    specificHeat: limit.specificHeat + bend,
    entropy: limit.entropy + correction / queens + beta * shift,
    logPartition: queens * (ln(n) + limit.entropy - beta * limit.energy) + correction,
    constantTerm: constant,
    remainder: {
      energy,
      specificHeat: square(beta) * (2 + 12 * hot) * energy,
      entropy: lost / queens + beta * energy,
      logPartition: lost,
    },
  };
}
