import type { ChainRecord } from "../../schemas/source/chain.ts";
import type { Thermodynamics } from "../../schemas/source/profile.ts";
import { Simulation } from "../../schemas/source/simulate.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { planThermodynamics } from "../sampling/effort.ts";
import { chainUnit } from "../tasks/chain.ts";

export function simulateStage(budget: Thermodynamics, n: number, seed: number): Stage<Simulation> {
  // The chains, and not the budget, are the parameters: another size's budget then changes nothing here.
  const chains = planThermodynamics(budget, n, seed);
  return defineStage({
    kind: "simulate",
    of: n,
    params: chains,
    schema: Simulation,
    units: () => chains.map(chainUnit),
    run: (_, { results }) => ({ schemaVersion: 1 as const, n, chains: results as ChainRecord[] }),
  });
}
