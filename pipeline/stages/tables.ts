import type { Comparison } from "../../schemas/source/comparison.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import type { Summary } from "../../schemas/source/summary.ts";
import { Sheets } from "../../schemas/source/tables.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { furtherTables } from "../report/further-tables.ts";
import { paperTables } from "../report/paper-tables.ts";

export function tablesStage(
  needs: { summary: Stage<Summary>; comparison: Stage<Comparison> },
  reference: Reference,
): Stage<Sheets> {
  return defineStage({
    kind: "tables",
    params: reference,
    needs,
    schema: Sheets,
    run: ({ summary, comparison }) => ({
      schemaVersion: 1 as const,
      tables: [...paperTables(summary, comparison, reference), ...furtherTables(summary, comparison, reference)],
    }),
  });
}
