// Runs of earlier releases lack some fields. They are filled in on opening, from the run's own artifacts.

import { Comparison } from "../../schemas/source/comparison.ts";
import { Density } from "../../schemas/source/density.ts";
import { Integral } from "../../schemas/source/integrate.ts";
import type { Manifest } from "../../schemas/source/manifest.ts";
import { Curves } from "../../schemas/source/peak.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import { Summary } from "../../schemas/source/summary.ts";
import { Table } from "../../schemas/source/table.ts";
import { Theory } from "../../schemas/source/theory.ts";
import type { Run } from "../files/runs/run.ts";
import { judgePoints } from "../science/thermodynamics/consistency.ts";
import { compare } from "./comparison.ts";
import { allSheets } from "./sheets/index.ts";

/** For a finished run. The stored bytes stay as they are, so their hashes still hold. */
export function migrate(run: Run<Manifest>, reference: Reference): void {
  const [comparison] = run.all(Comparison, "comparison");
  if (comparison.remainders) return;
  const tables = run.all(Table, "jackknife", "import");
  for (const [i, integral] of run.all(Integral, "integrate").entries()) {
    const { fault } = judgePoints(tables[i]);
    if (fault) run.migrated.set(`integrate:${integral.n}`, { ...integral, fault });
  }
  const [[summary], [theory]] = [run.all(Summary, "summary"), run.all(Theory, "theory")];
  const densities = run.all(Density, "density");
  const fresh = compare(
    { summary, tables, curves: run.all(Curves, "peak"), densities, estimates: [], theory },
    reference.known,
  );
  const whole = { ...fresh, ...comparison };
  run.migrated.set("comparison", whole);
  run.migrated.set("tables", { schemaVersion: 1, tables: allSheets({ summary, comparison: whole }, reference) });
}
