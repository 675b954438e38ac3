import { Integral } from "../../schemas/source/integrate.ts";
import type { Table } from "../../schemas/source/table.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { integrate } from "../thermodynamics/integrate.ts";

export function integrateStage(n: number, table: Stage<Table>): Stage<Integral> {
  return defineStage({
    kind: "integrate",
    of: n,
    needs: { table },
    schema: Integral,
    run: (inputs) => integrate(inputs.table),
  });
}
