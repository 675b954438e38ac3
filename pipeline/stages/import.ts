import type { Law } from "../../schemas/source/law.ts";
import { Table } from "../../schemas/source/table.ts";
import { defineStage, type Stage } from "../engine/stage.ts";
import { testedTable } from "../files/tables/judge.ts";

/** A table from outside, in the place of simulate, validate and jackknife. The finite-board law adds its verdict, and nothing else. */
export function importStage({ n, points }: Table, law: Stage<Law>): Stage<Table> {
  // A stored table comes here again for an audit, and must then have the same key.
  const table = { schemaVersion: 1 as const, n, points: points.map(({ correlation: _, ...point }) => point) };
  return defineStage({
    kind: "import",
    of: n,
    params: table,
    needs: { law },
    schema: Table,
    seconds: 0.1,
    run: (inputs) => testedTable(table, inputs.law.series),
  });
}
