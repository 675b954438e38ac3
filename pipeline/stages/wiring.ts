// The graph. Units start in the order given here, so the long ones that cannot be split come first.
import type { Method, MethodCounts } from "../../schemas/source/count.ts";
import type { Density } from "../../schemas/source/density.ts";
import type { Settings, Thermodynamics } from "../../schemas/source/profile.ts";
import type { Reference } from "../../schemas/source/reference.ts";
import type { Table } from "../../schemas/source/table.ts";
import { withNeeds } from "../dag/graph.ts";
import type { Stage } from "../dag/stage.ts";
import { range } from "../statistics/sums.ts";
import { claimsStage } from "./claims.ts";
import { comparisonStage } from "./comparison.ts";
import { countStage } from "./count.ts";
import { countsStage } from "./counts.ts";
import { densityStage } from "./density.ts";
import { dynamicsStage } from "./dynamics.ts";
import { fitStage } from "./fit.ts";
import { importStage } from "./import.ts";
import { integrateStage } from "./integrate.ts";
import { jackknifeStage } from "./jackknife.ts";
import { peakStage } from "./peak.ts";
import { simulateStage } from "./simulate.ts";
import { summaryStage } from "./summary.ts";
import { tablesStage } from "./tables.ts";
import { tensorsStage } from "./tensors.ts";
import { theoryStage } from "./theory.ts";
import { validateStage } from "./validate.ts";

interface Sources {
  sizes: number[];
  tables: Stage<Table>[];
  dynamics: Stage<Table>[];
  byMethod: Stage<MethodCounts>[];
  densities: Stage<Density>[];
}

function analysis({ sizes, tables, dynamics, byMethod, densities }: Sources, reference: Reference): Stage[] {
  const theory = theoryStage();
  const tensors = tensorsStage();
  const counts = countsStage(byMethod);
  const integrals = tables.map((table, i) => integrateStage(sizes[i], table));
  const curves = tables.map((table, i) => peakStage(sizes[i], table));
  const fit = fitStage(integrals, curves);
  const summary = summaryStage({ tables, integrals, curves, fit, counts, theory });
  const comparison = comparisonStage({ summary, curves, theory }, reference.known);
  return withNeeds([
    ...[counts, theory, ...densities, tensors, ...dynamics, summary],
    tablesStage({ summary, comparison }, reference),
    claimsStage({ summary, comparison, tables, curves, dynamics, byMethod, densities, theory, tensors }, reference),
  ]);
}

export function simulatedTable(budget: Thermodynamics, n: number, seed: number): Stage<Table> {
  const simulation = simulateStage(budget, n, seed);
  return jackknifeStage(n, simulation, validateStage(n, simulation));
}

/** Every stage but the site, each after its needs. */
export function reproduction(
  { sizes, seed, thermodynamics, dynamics, counts, density }: Settings,
  reference: Reference,
): Stage[] {
  const methods = (Object.keys(counts) as Method[]).filter((method) => counts[method] > 0);
  const sources = {
    sizes,
    tables: sizes.map((n) => simulatedTable(thermodynamics, n, seed)),
    dynamics: dynamics ? sizes.map((n) => dynamicsStage(dynamics, n, seed)) : [],
    byMethod: methods.map((method) => countStage(method, range(1, counts[method]))),
    densities: sizes.filter((n) => n <= density).map(densityStage),
  };
  return analysis(sources, reference);
}

export function outsideAnalysis(tables: Table[], reference: Reference): Stage[] {
  return analysis(
    { sizes: tables.map(({ n }) => n), tables: tables.map(importStage), dynamics: [], byMethod: [], densities: [] },
    reference,
  );
}
