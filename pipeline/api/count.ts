import type { BoardCount, Method } from "../../schemas/source/count.ts";
import { inScratch } from "../engine/files.ts";
import { InputError } from "../errors.ts";
import { LARGEST_SIZE } from "../science/counting/methods.ts";
import { sum } from "../science/statistics/sums.ts";
import { COUNTERS, countStage } from "../stages/counts.ts";
import { requireChoice, shown } from "./arguments.ts";
import { SESSION_OPTIONS, warnOfUnknown } from "./options.ts";
import { type SessionOptions, withSession, workerCount } from "./session.ts";

export interface CountOptions extends SessionOptions {
  method?: Method;
}

export interface CountResult extends BoardCount {
  method: Method;
}

const METHODS = Object.keys(LARGEST_SIZE) as Method[];
/** Up to here rows is as quick, and also reports its states. */
const LARGEST_DEFAULT_ROWS = 13;
/** In seconds on one core. A shorter count needs no worker. */
const INLINE_BELOW = 0.3;
/** A shorter count leaves no cache, unless one is named. */
const UNCACHED_BELOW = 20;

function chooseMethod(n: number, asked?: string): Method {
  if (!Number.isInteger(n) || n < 1)
    throw new InputError(`the size is ${shown(n)}; give a whole number from 1 to ${LARGEST_SIZE.colours}`);
  const method = requireChoice("the method", asked ?? (n <= LARGEST_DEFAULT_ROWS ? "rows" : "colours"), METHODS);
  if (n <= LARGEST_SIZE[method]) return method;
  throw new InputError(
    n <= LARGEST_SIZE.colours
      ? `the method ${method} counts up to N = ${LARGEST_SIZE[method]}, not ${n}; use --method colours`
      : `exact counts go up to N = ${LARGEST_SIZE.colours}, not ${n}; use queens estimate, or see the published counts in data/known.json`,
  );
}

/**
 * Counts the solutions Q(N) exactly. A long count is cached in chunks, and resumes.
 *
 * @param n The side of the board, from 1 to 22.
 * @param options The flags of `queens count`, by name.
 * @returns `solutions` as a decimal string, and the `method` that counted them.
 * @example
 * const { solutions } = await count(8); // "92"
 */
export async function count(n: number, options: CountOptions = {}): Promise<CountResult> {
  warnOfUnknown("count", options, [...SESSION_OPTIONS, "method"]);
  const method = chooseMethod(n, options.method);
  // A short count needs neither, but must not hide a mistake in them.
  workerCount(options);
  options.signal?.throwIfAborted();
  const counter = COUNTERS[method];
  const seconds = sum(counter.split(n).map((unit) => unit.seconds));
  if (seconds < INLINE_BELOW)
    return { ...counter.run({ n }, { resumed: undefined, report() {}, checkpoint() {} }), method };
  const countIn = async (cache?: string): Promise<CountResult> => {
    const { counts } = await withSession({ ...options, cache }, ({ runner }) => runner.value(countStage(counter, [n])));
    return { ...counts[0], method };
  };
  return !options.cache && options.executor !== "slurm" && seconds < UNCACHED_BELOW
    ? inScratch(countIn)
    : countIn(options.cache);
}
