import { InputError, RunError } from "../errors.ts";
import { type DrawSpec, drawBoards, leastEnergy, NoEquilibrium } from "../science/sampling/draw.ts";
import { MOST_QUEENS } from "../science/sampling/filling.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import type { Board } from "../science/sampling/placement.ts";
import { requireInteger, requireSeed, shown } from "./arguments.ts";
import { warnOfUnknown } from "./options.ts";
import { pacer } from "./pace.ts";

export interface SampleOptions {
  /** 0, the default, gives solutions. */
  temperature?: number;
  /** The default is N. */
  queens?: number;
  /** The default is 1. `boards` also takes Infinity. */
  count?: number;
  /** Sweeps between looks, for a series. By default the boards are practically independent. */
  every?: number;
  seed?: number;
  signal?: AbortSignal;
  /** Called now and then with the share of the boards that are drawn. */
  report?(fraction: number): void;
}

function specOf(n: number, options: SampleOptions): DrawSpec {
  const size = requireInteger("the size", n, 1, MAX_SIZE);
  const most = Math.min(size * size, MOST_QUEENS);
  const queens = requireInteger(`the number of queens for N = ${size}`, options.queens ?? size, 1, most);
  const { temperature = 0, every } = options;
  if (!(temperature >= 0 && Number.isFinite(temperature)))
    throw new InputError(`the temperature is ${shown(temperature)}; give a finite number, 0 or more`);
  if (temperature === 0 && (queens > size || leastEnergy(size, queens) > 0))
    throw new InputError(
      `${queens} queens on a board of side ${size} always attack each other, so there is no solution; give fewer queens, or a temperature above 0`,
    );
  if (every !== undefined)
    requireInteger("the interval in sweeps", every, 1, Math.floor(Number.MAX_SAFE_INTEGER / queens));
  return { size, queens, temperature: Math.abs(temperature), every, seed: requireSeed(options.seed ?? 1) };
}

async function* paced(spec: DrawSpec, count: number, { signal, report }: SampleOptions): AsyncGenerator<Board> {
  let drawn = 0;
  const pause = pacer(signal, () => report?.(drawn / count));
  try {
    for (const board of drawBoards(spec)) {
      if (board) yield board;
      if (board && ++drawn === count) return;
      const waiting = pause();
      if (waiting) await waiting;
    }
  } catch (error) {
    throw error instanceof NoEquilibrium ? new RunError(`${error.message}; give a higher temperature`) : error;
  }
}

/**
 * Boards in equilibrium, one at a time. At T = 0 they are solutions, each as likely as any other.
 *
 * @param n The side of the board, from 1 to 65,536.
 * @example
 * for await (const { sites } of boards(100, { count: 1000 })) console.log(sites[0]);
 */
export function boards(n: number, options: SampleOptions = {}): AsyncGenerator<Board> {
  warnOfUnknown("sample", options, ["temperature", "queens", "count", "every", "seed", "signal", "report"]);
  const { count = 1 } = options;
  if (count !== Infinity) requireInteger("the count", count, 1, Number.MAX_SAFE_INTEGER);
  return paced(specOf(n, options), count, options);
}

/**
 * The same boards, all at once.
 *
 * @example
 * const { boards: [{ sites }] } = await sample(8);
 */
export async function sample(n: number, options: SampleOptions = {}): Promise<{ n: number; boards: Board[] }> {
  requireInteger("the count", options.count ?? 1, 1, Number.MAX_SAFE_INTEGER);
  const all: Board[] = [];
  for await (const board of boards(n, options)) all.push(board);
  return { n, boards: all };
}
