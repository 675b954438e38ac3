// Q(N) exactly, by four methods. Each is a task of its own, so a change to one does not run the others again.

import { type BoardCount, Counts, type Method, MethodCounts } from "../../schemas/source/count.ts";
import { defineStage, type Stage, type Task, type Unit } from "../engine/stage.ts";
import { colourChunks, countByColours, countChunk } from "../science/counting/colours.ts";
import { addParts, reconcile } from "../science/counting/methods.ts";
import { contractByMps } from "../science/counting/mps.ts";
import { contract } from "../science/counting/network.ts";
import { countByRows } from "../science/counting/rows.ts";
import { queensNetwork } from "../science/counting/tensors.ts";
import { pow } from "../science/math.ts";

interface CountPart {
  n: number;
  /** By colours: this chunk alone. */
  oddRows?: number;
}

export interface Counter extends Task<CountPart, BoardCount> {
  name: Method;
  /** The parts whose counts add up to Q(N). */
  split(n: number): Unit<CountPart>[];
}

/** Smaller boards take less time than starting a unit does. */
const SMALLEST_CHUNKED = 16;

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
    const seconds = 4.5 * pow(6.2, n - 18) * (n % 2 === 1 ? 0.65 : 1);
    if (n < SMALLEST_CHUNKED) return [{ params: { n }, seconds }];
    const chunks = colourChunks(n);
    const allSets = chunks.reduce((total, { sets }) => total + sets, 0);
    return chunks.map(({ oddRows, sets }) => ({ params: { n, oddRows }, seconds: (seconds * sets) / allSets }));
  },
  run: ({ n, oddRows }, { report }) =>
    counted(n, { solutions: oddRows === undefined ? countByColours(n) : countChunk(n, oddRows, report) }),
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

export const COUNTERS: Record<Method, Counter> = {
  rows: rowsTask,
  colours: coloursTask,
  mps: mpsTask,
  network: networkTask,
};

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
