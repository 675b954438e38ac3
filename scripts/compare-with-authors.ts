// Sets a run of the profile paper beside the authors' tables, as Markdown:
// npx tsx scripts/compare-with-authors.ts RUN FOLDER
import { join } from "node:path";
import { readUserFile } from "../pipeline/api/arguments.ts";
import { InputError } from "../pipeline/errors.ts";
import { formatMeasured, formatSigned } from "../pipeline/formats/numbers.ts";
import { MOST_BYTES, readTable } from "../pipeline/formats/read-table.ts";
import { openRun } from "../pipeline/runs/run.ts";
import { chiSquare, zScore } from "../pipeline/statistics/scores.ts";
import { integrate } from "../pipeline/thermodynamics/integrate.ts";
import type { Measured } from "../schemas/source/common.ts";
import { Table } from "../schemas/source/table.ts";

/** Colder chains see too few excitations for normal errors. */
const COLDEST = 0.1;
/** The authors print the acceptance to six decimals, and errors to eight. */
const ACCEPTANCE_ROUNDING = 1e-6 / Math.sqrt(12);
const SMALLEST_READABLE_ERROR = 1e-7;

function compare(ours: Table, theirs: Table): Record<string, string> {
  const pairs = ours.points.flatMap((point) =>
    theirs.points
      .filter(({ temperature }) => temperature === point.temperature && temperature >= COLDEST)
      .map((other) => [point, other]),
  );
  const measured = (quantity: "energy" | "specificHeat"): Measured[][] =>
    pairs
      .map((pair) => pair.map((point) => point[quantity] as Measured))
      .filter((pair) => pair.every(({ error }) => error >= SMALLEST_READABLE_ERROR));
  const scatter = (scores: number[]): string => `${chiSquare(scores).perPoint.toFixed(2)} (${scores.length})`;
  const agreement = (both: Measured[][]): string => scatter(both.map(([a, b]) => zScore(a, b)));
  const errorRatio = (both: Measured[][]): string =>
    both
      .map(([a, b]) => a.error / b.error)
      .sort((a, b) => a - b)
      [both.length >> 1].toFixed(2);
  // They give the acceptance no error. The protocol is the same, so ours serves for both.
  const acceptances = pairs.map(([a, b]) => [
    a.acceptance as Measured,
    { value: b.acceptance?.value ?? 0, error: Math.hypot(a.acceptance?.error ?? 0, ACCEPTANCE_ROUNDING) },
  ]);
  const entropies = (estimator: "gamma" | "gammaTrapezoid"): string => {
    const [a, b] = [ours, theirs]
      .map((table) => integrate(table)[estimator] as Measured)
      .map(({ value, error }) => ({ value: Math.log(ours.n) - value, error }));
    return `${formatMeasured(a)} against ${formatMeasured(b)}, ${formatSigned(zScore(a, b))}σ`;
  };
  return {
    "E/N: χ² per point (points)": agreement(measured("energy")),
    "Cv/N: χ² per point": agreement(measured("specificHeat")),
    "Acceptance: χ² per point": agreement(acceptances),
    "Error of E/N: median of ours ÷ theirs": errorRatio(measured("energy")),
    "Error of Cv/N: the same": errorRatio(measured("specificHeat")),
    "s0 by the paper's rule: ours against theirs": entropies("gammaTrapezoid"),
    "s0 from the energy": entropies("gamma"),
  };
}

try {
  const [run, folder] = process.argv.slice(2);
  if (!folder) throw new InputError("give the run's folder, and then the folder of the authors' tables");
  const tables = openRun(run).all(Table, "jackknife");
  const columns = tables.map((ours) => {
    const path = join(folder, `data_N${ours.n}.dat`);
    return compare(ours, readTable(readUserFile(path, MOST_BYTES), path, "", ours.n));
  });
  const rows = [
    ["", ...tables.map(({ n }) => `N = ${n}`)],
    new Array(tables.length + 1).fill("---"),
    ...Object.keys(columns[0]).map((name) => [name, ...columns.map((column) => column[name])]),
  ];
  console.log(rows.map((row) => `| ${row.join(" | ")} |`).join("\n"));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
