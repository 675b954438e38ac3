// Outside tables that the tests make for themselves.
import { tablesOf } from "../../pipeline/files/tables/boards.ts";
import { testedTable } from "../../pipeline/files/tables/judge.ts";
import { readFile } from "../../pipeline/files/tables/read.ts";
import { recycledBoard } from "../../pipeline/science/sampling/board.ts";
import { readJson } from "./cli.ts";
import { root } from "./machine.ts";
import { LAW_SERIES } from "./stored.ts";

/** A published board's T, E/N, its error, Cv/N and its error. */
export const publishedRows = (n) =>
  readJson(root, `data/published/artifacts/jackknife-${n}.json`).points.map(({ temperature, energy, specificHeat }) => [
    temperature,
    energy.value,
    energy.error,
    specificHeat.value,
    specificHeat.error,
  ]);

/** `print` takes a value and its column. With `axis` "beta", the first column is 1/T. */
export const textOf = (rows, print = String, axis = "T") =>
  `# ${axis} E/N err_E/N Cv/N err_Cv/N\n${rows
    .map(
      ([first, ...rest]) =>
        `${[axis === "T" ? first : 1 / first, ...rest].map((value, at) => print(value, at)).join(" ")}\n`,
    )
    .join("")}`;

/** The one board of one file. */
export const readTable = (bytes, source, name, size, warn) =>
  tablesOf(readFile(bytes, source, name, size, warn), warn)[0];
/** The one board of several files, named by their numbers. */
export const mergedTable = (n, texts, warn) =>
  tablesOf(
    texts.flatMap((text, i) => readFile(Buffer.from(text), `file-${i}`, "", n, warn)),
    warn,
  )[0];
/** As the stage import leaves it. */
export const tested = (table) => testedTable(table, LAW_SERIES);
export const tableOf = (n, text, warn) => readTable(Buffer.from(text), "table", "table", n, warn);

const BINS = 20;
const COOLING = [
  100, 20, 8, 4, 2.5, 1.7, 1.3, 1, 0.85, 0.7, 0.6, 0.5, 0.45, 0.4, 0.36, 0.33, 0.3, 0.28, 0.26, 0.24, 0.22, 0.2, 0.18,
  0.16, 0.14, 0.125, 0.11, 0.1,
];

/** The rows of a plain program: one board cooled through a grid, with errors from 20 bins and no thought for τ. */
export function coolingRun(seed, sweeps, size = 8) {
  const lattice = recycledBoard({ seed, size, queens: size, temperature: 1, replica: 0 });
  return COOLING.map((temperature) => {
    const execution = temperature < 0.28 ? "rejection-free" : "metropolis";
    lattice.prepare(execution, temperature);
    const attempts = (size * sweeps) / BINS;
    const bins = Array.from({ length: BINS + 2 }, () => {
      lattice.resetTally();
      for (let left = attempts; left > 0; ) left -= lattice.advance(execution, left);
      return lattice.tally;
    }).slice(2);
    const moments = ["energy", "energySquared"].map((name) => bins.map((bin) => bin[name] / attempts));
    const errorOf = (estimate) => {
      const totals = moments.map((series) => series.reduce((a, b) => a + b));
      const left = bins.map((_, bin) =>
        estimate(...moments.map((series, k) => (totals[k] - series[bin]) / (BINS - 1))),
      );
      const centre = left.reduce((a, b) => a + b) / BINS;
      const squares = left.reduce((total, each) => total + (each - centre) ** 2, 0);
      return [estimate(...totals.map((total) => total / BINS)), Math.sqrt((squares * (BINS - 1)) / BINS)];
    };
    return [
      temperature,
      ...errorOf((first) => first / size),
      ...errorOf((first, second) => (second - first ** 2) / (size * temperature ** 2)),
    ];
  }).reverse();
}
