import type { ChainRecord } from "../../schemas/source/chain.ts";
import type { Dynamics } from "../../schemas/source/profile.ts";
import { Table } from "../../schemas/source/table.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { planDynamics } from "../sampling/effort.ts";
import { measureChain } from "../sampling/measure.ts";
import { requireRecount } from "../sampling/validate.ts";
import { chainUnit } from "../tasks/chain.ts";

export function dynamicsStage(budget: Dynamics, n: number, seed: number): Stage<Table> {
  const chains = planDynamics(budget, n, seed);
  return defineStage({
    kind: "dynamics",
    of: n,
    params: chains,
    schema: Table,
    units: () => chains.map(chainUnit),
    run(_, { results }) {
      const records = results as ChainRecord[];
      records.forEach(requireRecount);
      return { schemaVersion: 1 as const, n, points: records.map(measureChain) };
    },
  });
}
