import { Table } from "../../schemas/source/table.ts";
import { defineStage, type Stage } from "../dag/stage.ts";

/** A table from outside, in the place of simulate, validate and jackknife. */
export function importStage(table: Table): Stage<Table> {
  return defineStage({ kind: "import", of: table.n, params: table, schema: Table, run: () => table });
}
