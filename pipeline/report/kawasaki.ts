import type { Table } from "../../schemas/source/table.ts";
import { isPapersChain } from "../science/sampling/samplers.ts";

/** The tables that describe the paper's own chain: the dynamics stage's, or else any that it made throughout. */
export function kawasakiTables(dynamics: Table[], tables: Table[]): Table[] {
  if (dynamics.length > 0) return dynamics;
  return tables.filter(({ points }) => points.every(({ sampler, acceptance }) => isPapersChain(sampler) && acceptance));
}
