import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Table } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { MOST_BYTES, readTable } from "../formats/read-table.ts";
import { MAX_SIZE } from "../kernels/lattice.ts";
import { readReference } from "../runs/stored.ts";
import { outsideAnalysis } from "../stages/wiring.ts";
import { readUserFile, requireInteger } from "./arguments.ts";
import { type PipelineOptions, type PipelineResult, runPipeline } from "./pipeline.ts";

export interface AnalyzeOptions extends Omit<PipelineOptions, "until" | "executor" | "slurm"> {
  /** N, for tables that do not say. */
  size?: number;
}

const MOST_FILES = 200;

/** A folder's tables. A run's folder stands for its own export. */
function tablesIn(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path)
    .filter((name) => !/^[.~]/.test(name))
    .sort();
  const tables = names.filter((name) => /\.(dat|csv|tsv)$|\d.*\.txt$/i.test(name));
  if (tables.length > 0) return tables.map((name) => join(path, name));
  if (existsSync(join(path, "exports/dat"))) return tablesIn(join(path, "exports/dat"));
  throw new InputError(`${path} holds no .dat, .csv or .tsv file; name the tables themselves`);
}

function readTables(paths: string[], size?: number): { file: string; table: Table }[] {
  const files = [...new Map(paths.flatMap(tablesIn).map((file) => [resolve(file), file])).values()];
  if (files.length === 0) throw new InputError("no table is given; name a file or a folder");
  if (files.length > MOST_FILES)
    throw new InputError(
      `there are ${files.length} tables, and the limit is ${MOST_FILES}; give one for each board size`,
    );
  const read = files
    .map((file) => ({ file, table: readTable(readUserFile(file, MOST_BYTES), file, basename(file), size) }))
    .sort((a, b) => a.table.n - b.table.n);
  read.forEach(({ file, table }, i) => {
    if (table.n === read[i - 1]?.table.n)
      throw new InputError(`${read[i - 1].file} and ${file} are both for N = ${table.n}; give one table for each size`);
  });
  return read;
}

/** Takes tables in the authors' format, or folders of them, through the stages after the jackknife. */
export async function analyze(
  paths: string[],
  options: AnalyzeOptions = {},
): Promise<PipelineResult & { summary: Summary }> {
  const { size, out = "data/runs/analyze" } = options;
  const read = readTables(paths, size === undefined ? undefined : requireInteger("--size", size, 4, MAX_SIZE));
  const files = read.map(({ file }) => basename(file));
  const command = [
    "analyze",
    ...files.map((file) => (file.startsWith("-") ? `./${file}` : file)),
    ...(size ? ["--size", String(size)] : []),
  ];
  const graph = outsideAnalysis(
    read.map(({ table }) => table),
    readReference(),
  );
  const result = await runPipeline(graph, { profile: null, files, command }, { ...options, out, until: undefined });
  return { ...result, summary: result.summary as Summary };
}
