import type { Method, Tally } from "../../schemas/source/count.ts";
import type { TaskContext, Unit } from "../dag/stage.ts";
import { colourChunks, countByColours, countChunk } from "../exact/colours.ts";
import { contractByMps } from "../exact/mps.ts";
import { contract } from "../exact/network.ts";
import { countByRows } from "../exact/rows.ts";
import { queensNetwork } from "../exact/tensors.ts";

export interface CountPart {
  method: Method;
  n: number;
  /** By colours: this chunk alone. */
  oddRows?: number;
}

/** Smaller boards take less time than starting a unit does. */
const SMALLEST_CHUNKED = 16;

const SECONDS: Record<Method, (n: number) => number> = {
  rows: (n) => 5.5 * 6.5 ** (n - 16),
  colours: (n) => 4.5 * 5.6 ** (n - 18) * (n % 2 === 1 ? 1.8 : 1),
  mps: (n) => 13 * 50 ** (n - 9),
  network: (n) => 0.3 * 5.5 ** (n - 10),
};

export function countUnits(method: Method, n: number): Unit[] {
  const seconds = SECONDS[method](n);
  if (method !== "colours" || n < SMALLEST_CHUNKED) return [{ task: "count", params: { method, n }, seconds }];
  const chunks = colourChunks(n);
  const allSets = chunks.reduce((total, { sets }) => total + sets, 0);
  return chunks.map(({ oddRows, sets }) => ({
    task: "count",
    params: { method, n, oddRows },
    seconds: (seconds * sets) / allSets,
  }));
}

export function runCount({ method, n, oddRows }: CountPart, { report }: Pick<TaskContext, "report">): Tally {
  const { solutions, ...details } = {
    rows: () => countByRows(n, report),
    colours: () => ({ solutions: oddRows === undefined ? countByColours(n) : countChunk(n, oddRows, report) }),
    mps: () => contractByMps(queensNetwork(), n, report),
    network: () => ({ solutions: contract(queensNetwork(), n, report) }),
  }[method]();
  return { n, solutions: String(solutions), ...details };
}
