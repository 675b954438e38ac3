// A claim as a question to a run: some values with errors, each with the range that the paper allows it.

import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { MethodCounts } from "../../../schemas/source/count.ts";
import type { Density } from "../../../schemas/source/density.ts";
import type { Curves } from "../../../schemas/source/peak.ts";
import type { Paper } from "../../../schemas/source/reference.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Table } from "../../../schemas/source/table.ts";
import type { Tensors } from "../../../schemas/source/tensors.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { formatList, formatMeasured, formatSigned } from "../../files/numbers.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { zScore } from "../../science/statistics/scores.ts";

export type Evidence = {
  summary: Summary;
  comparison: Comparison;
  tables: Table[];
  curves: Curves[];
  dynamics: Table[];
  byMethod: MethodCounts[];
  densities: Density[];
  theory: Theory;
  tensors: Tensors;
};

/** One value of ours. Its error is 0 if it is exact. */
export interface Reading extends Measured {
  n?: number;
  temperature?: number;
}

/** The value must lie in a range, or must agree with a printed value that has an error of its own. */
export type Test = Reading & ({ range: [low: number, high: number] } | { printed: Measured });

export interface Finding {
  ours: string;
  tests: Test[];
  /** Its one test only stands for true or false. */
  isFact?: boolean;
  /** What the claim covers and this run lacks. The claim can then differ, but cannot be reproduced. */
  lacks?: string;
}

export const CAUSES = {
  fluctuation: "The coldest points of the authors' largest board",
  trapezoid: "The bias of the trapezoid rule",
  "highest-point": "Peaks taken from the highest point",
  "finite-size": "Small boards that part from the limit",
  "tau-window": "The window of the estimator of $\\tau$",
  reading: "A temperature given only roughly",
  unexplained: "No known cause",
};

export interface Explanation {
  cause: keyof typeof CAUSES;
  text: string;
  /** Whether the cause gives a miss of this sign and size. It must hold for every test that fails. */
  earned(miss: Test): boolean;
}

export interface Question extends Required<Pick<Claim, "id" | "source" | "statement" | "printed" | "rule">> {
  needs: string;
  /** Says what our value is, where the statement does not. # stands for the value. */
  reads?: string;
  /** The sizes that it is about, if each must have a test. */
  covers?: number[];
  /** Null or undefined if the run has nothing to test it with. */
  finding: Finding | null | undefined;
  explanation?: Explanation;
  remark?: string;
}

export const AGREES = "It agrees with ours, and our error is no larger than the printed one.";

export function percent(value: number): string {
  return `${value.toLocaleString("en", { maximumSignificantDigits: 2 })}%`;
}

export const isBetween = (value: number, low: number, high: number): boolean => value >= low && value <= high;
export const around = (centre: number, width: number): number[] => [centre - width, centre + width];

export function placeOf({ n, temperature }: Reading): string {
  const parts = [n && `$N = ${n}$`, temperature && `$T = ${Number(temperature.toPrecision(3))}$`].filter(Boolean);
  return parts.length > 0 ? ` at ${parts.join(", ")}` : "";
}

/** Each reading beside its printed value, where there is both. */
export function agreeing(pairs: { n?: number; ours?: Measured | null; printed?: Measured }[]): Finding | null {
  const tests = pairs.flatMap(({ n, ours, printed }) => (ours && printed ? [{ ...ours, n, printed }] : []));
  if (tests.length === 0) return null;
  const distance = (test: (typeof tests)[number]): number => zScore(test, test.printed);
  const far = tests.reduce((a, b) => (Math.abs(distance(b)) > Math.abs(distance(a)) ? b : a));
  const sigmas = `$${formatSigned(distance(far))}\\sigma$`;
  const value = far.error > 0 ? formatMeasured(far) : `${far.value.toFixed(6)} exactly`;
  return {
    tests,
    ours: pairs.length > 1 ? `furthest of ${tests.length}: ${sigmas}${placeOf(far)}` : `${value}, ${sigmas} away`,
  };
}

/** Every reading in one range. With no `format`, there is one reading, and it is shown with its error. */
export function inRange(
  readings: Reading[],
  [low, high]: number[],
  format?: (value: number) => string,
): Finding | null {
  if (readings.length === 0) return null;
  const ends = [Math.min, Math.max].map((pick) => pick(...readings.map(({ value }) => value)));
  return {
    ours: format ? [...new Set(ends.map((end) => format(end)))].join(" to ") : formatMeasured(readings[0]),
    tests: readings.map((reading) => ({ ...reading, range: [low, high] })),
  };
}

/** Something that is exactly true or false. */
export function exactly(holds: boolean, ours: string): Finding {
  return { ours, isFact: true, tests: [{ value: holds ? 0 : 1, error: 0, range: [0, 0] }] };
}

/** Notes which of the claim's sizes the run lacks. By default it has those of the finding's tests. */
export function covering(sizes: number[], finding: Finding | null | undefined, has?: number[]): Finding | null {
  if (!finding) return null;
  const missing = sizes.filter((size) => !(has ?? finding.tests.map(({ n }) => n)).includes(size));
  return missing.length > 0 ? { ...finding, lacks: `sound data for $N$ = ${formatList(missing)}` } : finding;
}

/** The sizes of one of the paper's tables, from this one up. */
export function sizesFrom(smallest: number, rows: { n: number }[]): number[] {
  return rows.map(({ n }) => n).filter((n) => n >= smallest);
}

/** The sizes whose table has each of the paper's temperatures. On another grid the paper's rule has another bias. */
export function onPapersGrid({ tables }: Evidence, paper: Paper): number[] {
  const grid = expandGrid(paper.temperatures);
  const hasAll = ({ points }: Table): boolean =>
    points.reduce((found, { temperature }) => found + Number(Math.abs(temperature / grid[found] - 1) < 0.005), 0) ===
    grid.length;
  return tables.filter(hasAll).map(({ n }) => n);
}
