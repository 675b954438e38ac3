// The Markov chains, and the stages that run, validate and measure them.
import { deflateSync, inflateSync } from "node:zlib";
import type { ChainRecord } from "../../schemas/source/chain.ts";
import { Fillings } from "../../schemas/source/plane.ts";
import { Simulation } from "../../schemas/source/simulate.ts";
import { Table } from "../../schemas/source/table.ts";
import { Validation } from "../../schemas/source/validate.ts";
import { defineStage, type Stage, type Task, type Unit } from "../engine/stage.ts";
import { recycledBoard } from "../science/sampling/board.ts";
import { Chain, type ChainSnapshot } from "../science/sampling/chain.ts";
import { chainSeconds } from "../science/sampling/effort.ts";
import { measureTable } from "../science/sampling/measure.ts";
import type { ChainSpec } from "../science/sampling/spec.ts";
import { requireRecount, validateSimulation } from "../science/sampling/validate.ts";

/** The kernel's memory is nearly all zeros, so it is stored deflated. */
type Checkpoint = Omit<ChainSnapshot, "memory"> & { schemaVersion: 1; memory: string };

export function toCheckpoint(snapshot: ChainSnapshot): Checkpoint {
  return { schemaVersion: 1, ...snapshot, memory: deflateSync(snapshot.memory, { level: 1 }).toString("base64") };
}

export function fromCheckpoint({ warmUp, measurement, memory }: Checkpoint): ChainSnapshot {
  return { warmUp, measurement, memory: inflateSync(Buffer.from(memory, "base64")) };
}

export const chainTask: Task<ChainSpec, ChainRecord> = {
  name: "chain",
  run(spec, { resumed, report, checkpoint }) {
    const chain = new Chain(spec, resumed ? fromCheckpoint(resumed as Checkpoint) : undefined, recycledBoard(spec));
    const save = (): Checkpoint => toCheckpoint(chain.snapshot);
    for (;;) {
      const record = chain.step();
      if (record) return record;
      report(chain.progress);
      checkpoint(save);
    }
  },
};

/** The chains, and not the budget, are a stage's parameters. So a new budget or plan runs only the boards that it changes. */
function running(chains: ChainSpec[]): { params: ChainSpec[]; task: typeof chainTask; units(): Unit<ChainSpec>[] } {
  const units = (): Unit<ChainSpec>[] => chains.map((params) => ({ params, seconds: chainSeconds(params) }));
  return { params: chains, task: chainTask, units };
}

export function simulateStage(n: number, chains: ChainSpec[]): Stage<Simulation> {
  return defineStage({
    kind: "simulate",
    of: n,
    schema: Simulation,
    ...running(chains),
    run: (_, { results }) => ({ schemaVersion: 1 as const, n, chains: results }),
  });
}

export function validateStage(n: number, simulation: Stage<Simulation>): Stage<Validation> {
  return defineStage({
    kind: "validate",
    of: n,
    needs: { simulation },
    schema: Validation,
    run: (inputs) => validateSimulation(inputs.simulation),
  });
}

export function jackknifeStage(n: number, simulation: Stage<Simulation>, validation: Stage<Validation>): Stage<Table> {
  return defineStage({
    kind: "jackknife",
    of: n,
    needs: { simulation, validation },
    schema: Table,
    run: (inputs) => measureTable(n, inputs.simulation.chains),
  });
}

export function dynamicsStage(n: number, chains: ChainSpec[]): Stage<Table> {
  return defineStage({
    kind: "dynamics",
    of: n,
    schema: Table,
    ...running(chains),
    run(_, { results: records }) {
      records.forEach(requireRecount);
      return measureTable(n, records);
    },
  });
}

export function fillingsStage(n: number, chains: ChainSpec[]): Stage<Fillings> {
  return defineStage({
    kind: "fillings",
    schema: Fillings,
    ...running(chains),
    run(_, { results: records }) {
      records.forEach(requireRecount);
      const boards = [...new Set(records.map(({ queens }) => queens))].map((queens) => ({
        queens,
        points: measureTable(
          n,
          records.filter((record) => record.queens === queens),
        ).points,
      }));
      return { schemaVersion: 1 as const, n, boards };
    },
  });
}
