import type { Simulation } from "../../schemas/source/simulate.ts";
import { Table } from "../../schemas/source/table.ts";
import type { Validation } from "../../schemas/source/validate.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { measureChain } from "../sampling/measure.ts";

export function jackknifeStage(n: number, simulation: Stage<Simulation>, validation: Stage<Validation>): Stage<Table> {
  return defineStage({
    kind: "jackknife",
    of: n,
    needs: { simulation, validation },
    schema: Table,
    run: (inputs) => ({ schemaVersion: 1 as const, n, points: inputs.simulation.chains.map(measureChain) }),
  });
}
