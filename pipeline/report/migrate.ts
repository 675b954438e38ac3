// Runs of earlier releases lack some fields, and their verdicts followed looser rules. On opening, both are
// made again from the run's own artifacts. No result that the run stored is changed.
import { Claims } from "../../schemas/source/claims.ts";
import { Comparison } from "../../schemas/source/comparison.ts";
import { MethodCounts } from "../../schemas/source/count.ts";
import { Density } from "../../schemas/source/density.ts";
import { Integral } from "../../schemas/source/integrate.ts";
import type { Manifest } from "../../schemas/source/manifest.ts";
import { Curves } from "../../schemas/source/peak.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import { Summary } from "../../schemas/source/summary.ts";
import { Table } from "../../schemas/source/table.ts";
import { Tensors } from "../../schemas/source/tensors.ts";
import { Theory } from "../../schemas/source/theory.ts";
import type { Run } from "../files/runs/run.ts";
import { judgeOutside } from "../files/tables/judge.ts";
import { judgementOf } from "../science/thermodynamics/consistency.ts";
import { quarticPeak } from "../science/thermodynamics/quartic.ts";
import { judgeClaims } from "./claims/index.ts";
import { compare } from "./compare/index.ts";
import { allSheets } from "./sheets/index.ts";

/** For a finished run. The stored bytes stay as they are, so their hashes still hold. */
export function migrate(run: Run<Manifest>, reference: Reference): void {
  if (run.all(Claims, "claims")[0].schemaVersion > 1) return;
  const tables = run.all(Table, "jackknife", "import");
  const faults = tables.map((table) => (run.record.profile ? judgementOf(table) : judgeOutside(table)).fault);
  for (const [i, integral] of run.all(Integral, "integrate").entries())
    if (faults[i]) run.migrated.set(`integrate:${integral.n}`, { ...integral, fault: faults[i] });
  const [[stored], [theory]] = [run.all(Summary, "summary"), run.all(Theory, "theory")];
  const sizes = stored.sizes.map((size, i) => ({ ...size, peakQuartic: faults[i] ? null : quarticPeak(tables[i]) }));
  const summary = { ...stored, sizes };
  const shared = { summary, tables, theory, curves: run.all(Curves, "peak"), densities: run.all(Density, "density") };
  const comparison = {
    ...compare({ ...shared, estimates: [] }, reference.known),
    ...run.all(Comparison, "comparison")[0],
  };
  run.migrated.set("summary", summary);
  run.migrated.set("comparison", comparison);
  restate(run, reference);
}

/** Makes the tables and the claims again, in today's words. */
export function restate(run: Run<Manifest>, reference: Reference): void {
  const evidence = {
    summary: run.all(Summary, "summary")[0],
    comparison: run.all(Comparison, "comparison")[0],
    theory: run.all(Theory, "theory")[0],
    tensors: run.all(Tensors, "tensors")[0],
    tables: run.all(Table, "jackknife", "import"),
    dynamics: run.all(Table, "dynamics"),
    curves: run.all(Curves, "peak"),
    densities: run.all(Density, "density"),
    byMethod: run.all(MethodCounts, "count"),
  };
  run.migrated.set("tables", { schemaVersion: 1, tables: allSheets(evidence, reference) });
  run.migrated.set("claims", judgeClaims(evidence, reference));
}
