import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Table } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { MOST_BYTES, readTable } from "../formats/read-table.ts";
import { MAX_SIZE } from "../kernels/lattice.ts";
import { exportFiles } from "../runs/exports.ts";
import { MANIFEST } from "../runs/layout.ts";
import { openRun } from "../runs/run.ts";
import { readReference } from "../runs/stored.ts";
import { outsideAnalysis } from "../stages/wiring.ts";
import { readUserFile, requireInteger, requireList } from "./arguments.ts";
import { type PipelineOptions, type PipelineResult, runPipeline } from "./pipeline.ts";

export interface AnalyzeOptions extends Omit<PipelineOptions, "until" | "executor" | "slurm"> {
  /** N, for tables that do not say. */
  size?: number;
}

const MOST_FILES = 200;
const DAT_EXPORTS = "exports/dat";

/** A table, and how to get its bytes. */
interface Source {
  file: string;
  read(): Buffer;
}

const onDisk = (file: string): Source => ({ file, read: () => readUserFile(file, MOST_BYTES) });

/** An archive keeps no exports, so they are made again from its artifacts. */
function tablesOfRun(folder: string): Source[] {
  const run = openRun(folder);
  run.requireIntact();
  return [...exportFiles(run)]
    .filter(([name]) => name.startsWith(`${DAT_EXPORTS}/`))
    .map(([name, content]) => ({ file: join(folder, name), read: () => content }));
}

/** A folder's tables. A run's folder stands for its own export. */
function tablesIn(path: string): Source[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [onDisk(path)];
  const names = readdirSync(path)
    .filter((name) => !/^[.~]/.test(name))
    .sort();
  const tables = names.filter((name) => /\.(dat|csv|tsv)$|\d.*\.txt$/i.test(name));
  if (tables.length > 0) return tables.map((name) => onDisk(join(path, name)));
  if (existsSync(join(path, DAT_EXPORTS))) return tablesIn(join(path, DAT_EXPORTS));
  if (names.includes(MANIFEST)) return tablesOfRun(path);
  throw new InputError(`${path} holds no .dat, .csv or .tsv file; name the tables themselves`);
}

/** A folder holds one run, so an analysis of a simulation must not be written over it. */
function protectSimulation(files: string[], out: string): void {
  const exports = resolve(out, "exports") + sep;
  if (
    files.some((file) => resolve(file).startsWith(exports)) &&
    existsSync(join(out, MANIFEST)) &&
    openRun(out).record.profile
  )
    throw new InputError(
      `${out} holds the run that these tables come from, which the analysis would replace; choose another --out`,
    );
}

function readTables(paths: string[], size?: number): { file: string; table: Table }[] {
  const files = [...new Map(paths.flatMap(tablesIn).map((source) => [resolve(source.file), source])).values()];
  if (files.length === 0) throw new InputError("no table is given; name a file or a folder");
  if (files.length > MOST_FILES)
    throw new InputError(
      `there are ${files.length} tables, and the limit is ${MOST_FILES}; give one for each board size`,
    );
  const read = files
    .map(({ file, read }) => ({ file, table: readTable(read(), file, basename(file), size) }))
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
  const read = readTables(
    requireList("the list of tables", paths, "string"),
    size === undefined ? undefined : requireInteger("--size", size, 4, MAX_SIZE),
  );
  protectSimulation(
    read.map(({ file }) => file),
    out,
  );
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
