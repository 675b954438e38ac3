import type { Density } from "../../schemas/source/density.ts";
import type { BoardState, LawBoard } from "../../schemas/source/law.ts";
import type { Theory } from "../../schemas/source/theory.ts";
import { InputError } from "../errors.ts";
import { exactBoard, LARGEST_DENSITY } from "../science/counting/density.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import { DENSITIES, infiniteAt, lawAt, type NoTheory } from "../science/theory/any-density.ts";
import { FiniteBoard, SMALLEST_BOUNDED, SMALLEST_TESTED } from "../science/theory/finite-board.ts";
import { type InfiniteState, theoryCurve } from "../science/theory/infinite-board.ts";
import { solvedLaw } from "../science/theory/law-terms.ts";
import { requireInteger, shown } from "./arguments.ts";
import { warnOfUnknown } from "./options.ts";

export interface TheoryOptions {
  /** The side of a finite board, from 1 to 65,536. */
  size?: number;
  /** Queens for each row, from 0.001 to 4. The default is 1. */
  density?: number;
}

export interface BoardTheory extends BoardState {
  n: number;
  /** If it is not 1. */
  density?: number;
  temperature: number;
  /** At T = 0 only: ln Q, and the c of the finite-size law. */
  logSolutions?: number;
  constantTerm?: number;
  /** What the finite-board law may leave out of each quantity. */
  remainder: BoardState;
  /** For a small board: how far to trust it. */
  reason?: string;
}

function smallBoardCaution(n: number, isFull = true): { reason?: string } {
  if (n >= SMALLEST_TESTED) return {};
  const exact = isFull && n <= LARGEST_DENSITY ? `; queens density ${n} gives the exact curves` : "";
  if (n < 4) return { reason: `the finite-board law is for large boards, and says nothing of N = ${n}${exact}` };
  const caution =
    isFull && n < SMALLEST_BOUNDED
      ? `N = ${n} swings about the finite-board law, and ln Q most of all`
      : `below N = ${SMALLEST_TESTED} a long run can see what the finite-board law leaves out`;
  return { reason: `${caution}, so trust each value only to within its remainder${exact}` };
}

function boardTheory(n: number, density: number, temperature: number): BoardTheory {
  if (density > n) throw new InputError(`a board of side ${n} has no room for density ${density}; give a larger size`);
  const { constantTerm, ...state } = solved(lawAt(n, density, temperature));
  const cold = temperature === 0 ? { logSolutions: state.logPartition, constantTerm } : {};
  const queens = Number((density * n).toPrecision(12));
  const odd = Number.isInteger(queens) ? {} : { reason: `ρN = ${queens} is no whole number of queens` };
  return {
    n,
    ...(density === 1 ? {} : { density }),
    temperature,
    ...state,
    ...cold,
    ...smallBoardCaution(n, density === 1),
    ...odd,
  };
}

function solved<State extends object>(state: State | NoTheory): State {
  if ("fault" in state) throw new InputError(`${state.fault}; give a higher temperature, or use queens simulate`);
  return state;
}

function requireDensity(density: number): number {
  if (typeof density === "number" && density >= DENSITIES.least && density <= DENSITIES.most) return density;
  throw new InputError(`the density is ${shown(density)}; give a number from ${DENSITIES.least} to ${DENSITIES.most}`);
}

const requireSize = (size: number): number => requireInteger("the size", size, 1, MAX_SIZE);

/**
 * The infinite board in the Bethe approximation, or with `size` a finite board by the finite-board law.
 *
 * @param temperature 0 or more.
 * @returns `energy`, `specificHeat` and `entropy` less ln N, for each queen, as plain numbers. The infinite board has their
 *   `numericalError`, and its `conflicts` by family. A finite board has `logPartition`, which is ln Z, and the `remainder` that its law leaves out.
 * @example
 * const gamma = -theory(0).entropy; // the Simkin constant
 * const { energy } = theory(0.235, { size: 1024 });
 * const { conflicts } = theory(0.3, { density: 0.5 });
 */
export function theory(temperature: number, options: TheoryOptions & { size: number }): BoardTheory;
export function theory(temperature: number, options?: { density?: number }): InfiniteState;
export function theory(temperature: number, options?: TheoryOptions): InfiniteState | BoardTheory {
  if (!(temperature >= 0 && Number.isFinite(temperature)))
    throw new InputError(`the temperature is ${shown(temperature)}; give a finite number, 0 or more`);
  // Array.map passes an index here, as in temperatures.map(theory).
  const given = typeof options === "object" ? (options ?? {}) : {};
  warnOfUnknown("theory", given, ["size", "density"]);
  const cold = Math.abs(temperature);
  const density = requireDensity(given.density ?? 1);
  if (given.size === undefined) return solved(infiniteAt(density, cold));
  return boardTheory(requireSize(given.size), density, cold);
}

/** The infinite board at every temperature of the site's curves, with γ and the peak. */
export function wholeTheory(): Theory {
  return theoryCurve();
}

/** The same for a finite board. */
export function wholeLaw(size: number): LawBoard & { reason?: string } {
  requireSize(size);
  return { ...new FiniteBoard(solvedLaw(), size).describe(), ...smallBoardCaution(size) };
}

/** The density of states by enumeration, and the curves that follow. */
export function density(n: number): Density {
  return exactBoard(requireInteger("the size, for enumeration,", n, 1, LARGEST_DENSITY));
}
