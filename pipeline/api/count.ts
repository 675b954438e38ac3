import type { Method, MethodCounts, Tally } from "../../schemas/source/count.ts";
import { inScratch } from "../dag/scratch.ts";
import { InputError } from "../errors.ts";
import { LARGEST_SIZE } from "../exact/methods.ts";
import { countStage } from "../stages/count.ts";
import { sum } from "../statistics/sums.ts";
import { countUnits, runCount } from "../tasks/count.ts";
import { requireChoice, shown } from "./arguments.ts";
import { type SessionOptions, withSession, workerCount } from "./session.ts";

export interface CountOptions extends SessionOptions {
  method?: Method;
}

export interface CountResult extends Tally {
  method: Method;
}

const METHODS = Object.keys(LARGEST_SIZE) as Method[];
/** Up to here rows is as quick, and also reports its states. */
const LARGEST_DEFAULT_ROWS = 13;
/** In seconds on one core: a shorter count needs no worker, and one under the second leaves no cache unless asked. */
const INLINE_BELOW = 0.3;
const UNCACHED_BELOW = 20;

function chooseMethod(n: number, asked?: string): Method {
  if (!Number.isInteger(n) || n < 1)
    throw new InputError(`the size is ${shown(n)}; give a whole number from 1 to ${LARGEST_SIZE.colours}`);
  const method = requireChoice("the method", asked ?? (n <= LARGEST_DEFAULT_ROWS ? "rows" : "colours"), METHODS);
  if (n <= LARGEST_SIZE[method]) return method;
  const remedy =
    n <= LARGEST_SIZE.colours
      ? "use --method colours"
      : `no method here goes past colours, at N = ${LARGEST_SIZE.colours}, and data/known.json has the published counts`;
  throw new InputError(`the method ${method} counts up to N = ${LARGEST_SIZE[method]}, not ${n}; ${remedy}`);
}

/** The exact number of solutions Q(N), as a decimal string. A long count is cached in chunks, and resumes. */
export async function count(n: number, options: CountOptions = {}): Promise<CountResult> {
  const method = chooseMethod(n, options.method);
  // A short count needs neither, but must not hide a mistake in them.
  workerCount(options);
  options.signal?.throwIfAborted();
  const seconds = sum(countUnits(method, n).map((unit) => unit.seconds));
  if (seconds < INLINE_BELOW) return { ...runCount({ method, n }, { report() {} }), method };
  const countIn = async (cache?: string): Promise<CountResult> => {
    const [{ content }] = await withSession({ ...options, cache }, ({ runner }) =>
      runner.run([countStage(method, [n])]),
    );
    return { ...(JSON.parse(content.toString()) as MethodCounts).counts[0], method };
  };
  return !options.cache && options.executor !== "slurm" && seconds < UNCACHED_BELOW
    ? inScratch(countIn)
    : countIn(options.cache);
}
