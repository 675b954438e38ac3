// Q(N) exactly, by four methods. Each is a task of its own, so a change to one does not run the others again.

import { type BoardCount, Counts, type Method, MethodCounts } from "../../schemas/source/count.ts";
import { defineStage, type Stage, type Task, type Unit } from "../engine/stage.ts";
import { chunkWork, colourChunks, countByColours, countChunk } from "../science/counting/colours.ts";
import { addParts, reconcile } from "../science/counting/methods.ts";
import { contractByMps } from "../science/counting/mps.ts";
import { contract } from "../science/counting/network.ts";
import { countByRows } from "../science/counting/rows.ts";
import { queensNetwork } from "../science/counting/tensors.ts";
import { pow } from "../science/math.ts";
import { sum } from "../science/statistics/sums.ts";

interface CountPart {
  n: number;
  /** By colours: this chunk alone. */
  evenRows?: number;
}

export interface Counter extends Task<CountPart, BoardCount> {
  name: Method;
  /** The parts whose counts add up to Q(N). */
  split(n: number): Unit<CountPart>[];
}

/** Smaller boards take less time than starting a unit does. */
const SMALLEST_CHUNKED = 18;

function counted(n: number, { solutions, ...details }: { solutions: bigint }): BoardCount {
  return { n, solutions: String(solutions), ...details };
}

export const rowsTask: Counter = {
  name: "rows",
  split: (n) => [{ params: { n }, seconds: 5.5 * pow(6.5, n - 16) }],
  run: ({ n }, { report }) => counted(n, countByRows(n, report)),
};

export const coloursTask: Counter = {
  name: "colours",
  split(n) {
    const seconds = 1.5 * pow(6.1, n - 18);
    if (n < SMALLEST_CHUNKED) return [{ params: { n }, seconds }];
    const chunks = colourChunks(n).map((evenRows) => ({ evenRows, work: chunkWork(n, evenRows) }));
    const allWork = sum(chunks.map(({ work }) => work));
    return chunks.map(({ evenRows, work }) => ({ params: { n, evenRows }, seconds: (seconds * work) / allWork }));
  },
  run: ({ n, evenRows }, { report }) =>
    counted(n, { solutions: evenRows === undefined ? countByColours(n) : countChunk(n, evenRows, report) }),
};

export const mpsTask: Counter = {
  name: "mps",
  split: (n) => [{ params: { n }, seconds: 13 * pow(50, n - 9) }],
  run: ({ n }, { report }) => counted(n, contractByMps(queensNetwork(), n, report)),
};

export const networkTask: Counter = {
  name: "network",
  split: (n) => [{ params: { n }, seconds: 0.3 * pow(5.5, n - 10) }],
  run: ({ n }, { report }) => counted(n, { solutions: contract(queensNetwork(), n, report) }),
};

export const COUNTERS = { rows: rowsTask, colours: coloursTask, mps: mpsTask, network: networkTask };

export function countStage(task: Counter, sizes: number[]): Stage<MethodCounts> {
  return defineStage({
    kind: "count",
    of: task.name,
    params: sizes,
    schema: MethodCounts,
    task,
    units: () => sizes.flatMap(task.split),
    run: (_, { results }) => ({
      schemaVersion: 1 as const,
      method: task.name,
      counts: sizes.map((n) => addParts(results.filter((part) => part.n === n))),
    }),
  });
}

export function countsStage(byMethod: Stage<MethodCounts>[]): Stage<Counts> {
  return defineStage({
    kind: "counts",
    needs: { byMethod },
    schema: Counts,
    run: (inputs) => ({ schemaVersion: 1 as const, counts: reconcile(inputs.byMethod) }),
  });
}
