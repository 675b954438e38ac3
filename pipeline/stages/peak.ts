import { Curves } from "../../schemas/source/peak.ts";
import type { Table } from "../../schemas/source/table.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { smoothCurves } from "../thermodynamics/curves.ts";

export function peakStage(n: number, table: Stage<Table>): Stage<Curves> {
  return defineStage({
    kind: "peak",
    of: n,
    needs: { table },
    schema: Curves,
    seconds: 0.2,
    run: (inputs) => smoothCurves(inputs.table),
  });
}
