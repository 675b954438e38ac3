import type { Measured } from "../../../schemas/source/common.ts";
import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { Cell, Sheet } from "../../../schemas/source/sheets.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import { formatMeasured, formatPrinted, formatSigned } from "../../files/numbers.ts";
import { zScore } from "../../science/statistics/scores.ts";

/** The artifacts that the sheets show. Any later one must be optional, since the oldest runs make their sheets on opening. */
export type Shown = {
  summary: Summary;
  comparison: Comparison;
};

type Maybe<Value> = Value | null | undefined;
/** Its name for terminals and CSV, its heading, its cell in a row, the heading that it shares with its neighbours, and its unit. */
export type Column<Row> = [
  name: string,
  label: string,
  cell: (row: Row) => Maybe<Cell | string>,
  group?: string,
  unit?: string,
];

const BLANK: Cell = { text: "" };

export function sheetOf<Row>(
  about: Pick<Sheet, "id" | "title" | "caption">,
  rows: Row[],
  ...columns: Column<Row>[]
): Sheet {
  const cellOf = (cell: Maybe<Cell | string>): Cell => (typeof cell === "string" ? { text: cell } : (cell ?? BLANK));
  return {
    ...about,
    columns: columns.map(([name, label, , group, unit]) => ({
      name,
      label,
      ...(group ? { group } : {}),
      ...(unit ? { unit } : {}),
    })),
    rows: rows.map((row) => columns.map(([, , cell]) => cellOf(cell(row)))),
  };
}

export const SIZE: Column<{ n: number }> = ["N", "$N$", ({ n }) => (n === Infinity ? "$\\infty$" : numberCell(n))];
export const SIGMAS = "$\\Delta/\\sigma$";

export function measuredCell(measured: Maybe<Measured>): Cell {
  return measured ? { text: formatMeasured(measured), value: measured.value, error: measured.error } : BLANK;
}

export function printedCell(value: Maybe<number>, error: Maybe<number>, decimals: number): Cell {
  return typeof value === "number"
    ? { text: formatPrinted(value, error ?? 0, decimals), value, error: error ?? 0 }
    : BLANK;
}

export function numberCell(value: Maybe<number>, decimals = 0): Cell {
  return typeof value === "number" ? { text: value.toFixed(decimals), value } : BLANK;
}

export function distanceCell(value: Maybe<number>): Cell {
  return typeof value === "number" ? { text: formatSigned(value), value } : BLANK;
}

export function sigmaCell(ours: Maybe<Measured>, other: Maybe<Measured | number>): Cell {
  return distanceCell(ours && other !== null && other !== undefined ? zScore(ours, other) : null);
}
