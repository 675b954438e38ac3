// Sets a run of the profile paper beside the authors' tables, and both beside the exact values, as Markdown:
// npx tsx scripts/compare-with-authors.ts RUN FOLDER

import { join } from "node:path";
import { readUserFile } from "../pipeline/api/arguments.ts";
import { InputError } from "../pipeline/errors.ts";
import { formatMeasured, formatSigned } from "../pipeline/files/numbers.ts";
import { openRun } from "../pipeline/files/runs/run.ts";
import { readReference } from "../pipeline/files/runs/stored.ts";
import { tablesOf } from "../pipeline/files/tables/boards.ts";
import { judgeOutside } from "../pipeline/files/tables/judge.ts";
import { MOST_BYTES, readFile } from "../pipeline/files/tables/read.ts";
import { densityOfStates, exactState, LARGEST_DENSITY } from "../pipeline/science/counting/density.ts";
import { exactGamma } from "../pipeline/science/counting/methods.ts";
import { hypot, ln } from "../pipeline/science/math.ts";
import { isPapersChain } from "../pipeline/science/sampling/samplers.ts";
import { chiSquare, zScore } from "../pipeline/science/statistics/scores.ts";
import { integrate } from "../pipeline/science/thermodynamics/integrate.ts";
import type { Measured } from "../schemas/source/common.ts";
import { type Point, Table } from "../schemas/source/table.ts";

/** Colder chains see too few excitations for normal errors. */
const COLDEST = 0.1;
/** The authors print the acceptance to six decimals, and errors to eight. */
const ACCEPTANCE_ROUNDING = 1e-6 / Math.sqrt(12);
const SMALLEST_READABLE_ERROR = 1e-7;
const THEIR_SWEEPS = 1e8;

type Both<Value> = [ours: Value, theirs: Value];
type Quantity = "energy" | "specificHeat";
/** A column of the comparison, by the name of each row. */
type Column = Record<string, string>;

function readablePoints([ours, theirs]: Both<Table>, quantity: Quantity): Both<Point>[] {
  return ours.points
    .flatMap((point) =>
      theirs.points
        .filter((other) => other.temperature === point.temperature)
        .map((other): Both<Point> => [point, other]),
    )
    .filter((pair) =>
      pair.every((point) => point.temperature >= COLDEST && (point[quantity].error ?? 0) >= SMALLEST_READABLE_ERROR),
    );
}

function pointByPoint(tables: Both<Table>): Column {
  const measured = (quantity: Quantity): Measured[][] =>
    readablePoints(tables, quantity).map((pair) => pair.map((point) => point[quantity] as Measured));
  const agreement = (both: Measured[][]): string =>
    both.length === 0 ? "" : `${chiSquare(both.map(([a, b]) => zScore(a, b))).perPoint.toFixed(2)} (${both.length})`;
  const errorRatio = (both: Measured[][]): string =>
    both
      .map(([a, b]) => a.error / b.error)
      .sort((a, b) => a - b)
      [both.length >> 1]?.toFixed(2) ?? "";
  // They give the acceptance no error. Ours, scaled to their sweeps, stands in for it.
  const acceptances = readablePoints(tables, "energy").flatMap(([a, b]) => {
    if (!isPapersChain(a.sampler) || !a.acceptance || !b.acceptance) return [];
    const error = (a.acceptance.error ?? 0) * Math.sqrt((a.sweeps ?? 0) / THEIR_SWEEPS);
    return [[a.acceptance as Measured, { value: b.acceptance.value, error: hypot(error, ACCEPTANCE_ROUNDING) }]];
  });
  return {
    "E/N: χ² per point (points)": agreement(measured("energy")),
    "Cv/N: χ² per point": agreement(measured("specificHeat")),
    "Acceptance: χ² per point": agreement(acceptances),
    "Error of E/N: median of ours ÷ theirs": errorRatio(measured("energy")),
    "Error of Cv/N: the same": errorRatio(measured("specificHeat")),
  };
}

function againstExactCurve(tables: Both<Table>): Column {
  const [{ n }] = tables;
  if (n > LARGEST_DENSITY) return {};
  const counts = densityOfStates(n);
  const scatter = (quantity: Quantity): string =>
    [0, 1]
      .map((side) =>
        readablePoints(tables, quantity).map((pair) =>
          zScore(pair[side][quantity] as Measured, exactState(counts, n, pair[side].temperature)[quantity]),
        ),
      )
      .map((scores) => (scores.length === 0 ? "" : chiSquare(scores).perPoint.toFixed(2)))
      .join(", ");
  return {
    "E/N against the exact curve: χ² per point, ours and theirs": scatter("energy"),
    "Cv/N: the same": scatter("specificHeat"),
  };
}

function entropies(tables: Both<Table>): Column {
  const [{ n }] = tables;
  const estimates = (estimator: "gamma" | "gammaTrapezoid"): Measured[] =>
    tables
      .flatMap((table) => integrate(table)[estimator] ?? [])
      .map(({ value, error }) => ({ value: ln(n) - value, error }));
  const sideBySide = ([a, b]: Measured[]): string =>
    b ? `${formatMeasured(a)} against ${formatMeasured(b)}, ${formatSigned(zScore(a, b))}σ` : "";
  const solutions = readReference().known.counts.solutions.at(n - 1);
  const gamma = solutions && exactGamma(n, solutions);
  const fromEnergy = estimates("gamma");
  return {
    "s0 by the paper's rule: ours against theirs": sideBySide(estimates("gammaTrapezoid")),
    "s0 from the energy": sideBySide(fromEnergy),
    ...(gamma &&
      fromEnergy.length === 2 && {
        "Exact s0": (ln(n) - gamma).toFixed(6),
        "s0 from the energy less the exact: ours and theirs": fromEnergy
          .map((entropy) => `${formatSigned(zScore(entropy, ln(n) - gamma))}σ`)
          .join(", "),
      }),
  };
}

function markdown(run: string, folder: string): string {
  const tables = openRun(run).all(Table, "jackknife");
  if (tables.length === 0) throw new InputError(`${run} holds no jackknife; run queens reproduce at least that far`);
  const columns = tables.map((ours): Column => {
    const path = join(folder, `data_N${ours.n}.dat`);
    const [theirs] = tablesOf(readFile(readUserFile(path, MOST_BYTES), path, "", ours.n));
    const both: Both<Table> = [ours, { ...theirs, judgement: judgeOutside(theirs) }];
    return { ...pointByPoint(both), ...againstExactCurve(both), ...entropies(both) };
  });
  const names = new Set(columns.flatMap((column) => Object.keys(column)));
  const rows = [
    ["", ...tables.map(({ n }) => `N = ${n}`)],
    new Array(tables.length + 1).fill("---"),
    ...[...names].map((name) => [name, ...columns.map((column) => column[name] ?? "")]),
  ];
  return rows.map((row) => `| ${row.join(" | ")} |`).join("\n");
}

try {
  const [run, folder] = process.argv.slice(2);
  if (!folder) throw new InputError("give the run's folder, and then the folder of the authors' tables");
  console.log(markdown(run, folder));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
