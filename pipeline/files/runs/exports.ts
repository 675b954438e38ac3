// Other formats of a run's artifacts. They are views, made afresh from the JSON.

import { join } from "node:path";
import { Density } from "../../../schemas/source/density.ts";
import { Law } from "../../../schemas/source/law.ts";
import { Curves } from "../../../schemas/source/peak.ts";
import { Sheets } from "../../../schemas/source/sheets.ts";
import { Summary } from "../../../schemas/source/summary.ts";
import { Table } from "../../../schemas/source/table.ts";
import { Theory } from "../../../schemas/source/theory.ts";
import { readFolder } from "../../engine/files.ts";
import { toLatex, toTabular } from "../latex.ts";
import { recordsToCsv, sheetToCsv, toCsv, toDat } from "../tables/write.ts";
import { artifactPath, DAT_EXPORTS, type Files, isRaw, prefixed } from "./layout.ts";
import { toMacros } from "./macros.ts";
import type { Run } from "./run.ts";

export const NUMBER = /-?\d+(\.\d+)?(e[+-]?\d+)?/g;

export function exportFiles(run: Run): Files {
  const files: Files = new Map();
  const add = (name: string, text: string): void => void files.set(`exports/${name}`, Buffer.from(text));
  for (const table of run.all(Table, "jackknife", "import")) {
    files.set(`${DAT_EXPORTS}/data_N${table.n}.dat`, Buffer.from(toDat(table)));
    add(`csv/data_N${table.n}.csv`, toCsv(table));
  }
  for (const table of run.all(Table, "dynamics")) {
    add(`dynamics/dynamics_N${table.n}.dat`, toDat(table));
    add(`dynamics/dynamics_N${table.n}.csv`, toCsv(table));
  }
  for (const { n, points } of run.all(Curves, "peak"))
    if (points.length > 0) add(`curves/smooth_N${n}.csv`, recordsToCsv(points));
  for (const { n, points } of run.all(Density, "density")) add(`curves/exact_N${n}.csv`, recordsToCsv(points));
  for (const { points } of run.all(Theory, "theory")) add("curves/infinite_board.csv", recordsToCsv(points));
  for (const { n, points } of run.all(Law, "law").flatMap(({ boards }) => boards))
    add(`curves/law_N${n}.csv`, recordsToCsv(points));
  for (const sheet of run.all(Sheets, "tables").flatMap(({ tables }) => tables)) {
    add(`tables/${sheet.id}.tex`, toLatex(sheet));
    add(`tables/${sheet.id}.csv`, sheetToCsv(sheet));
    add(`tabular/${sheet.id}-tabular.tex`, toTabular(sheet));
  }
  const summary = run.all(Summary, "summary").at(0);
  add("numbers.tex", toMacros(summary, run.record));
  add("values.tex", toMacros(summary, run.record, true));
  return files;
}

/** The exports that a run's folder holds, by their paths. */
export function storedExports(folder: string): Files {
  const isExport = (name: string): boolean => /\.(tex|dat|csv)$/.test(name);
  return prefixed("exports", readFolder(join(folder, "exports"), isExport));
}

export function artifactFiles(run: Run, { raw }: { raw: boolean }): Files {
  return new Map(
    [...run.artifacts].filter(([id]) => raw || !isRaw(id)).map(([id, bytes]) => [artifactPath(id), bytes]),
  );
}

export function jsonFile(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}
