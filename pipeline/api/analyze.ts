import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Table } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { formatList } from "../files/numbers.ts";
import { exportFiles } from "../files/runs/exports.ts";
import { DAT_EXPORTS, MANIFEST } from "../files/runs/layout.ts";
import { OutputFolder } from "../files/runs/output-folder.ts";
import { openRun } from "../files/runs/run.ts";
import { readReference } from "../files/runs/stored.ts";
import { MOST_BYTES, readTable } from "../files/tables/read.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import { mergeTables } from "../science/thermodynamics/merge.ts";
import { outsideAnalysis } from "../stages/graph.ts";
import { readUserFile, requireInteger, requireList } from "./arguments.ts";
import type { PipelineOptions, PipelineResult } from "./publish.ts";
import { runAndPublish } from "./reproduce.ts";

export interface AnalyzeOptions extends Omit<PipelineOptions, "until" | "executor" | "slurm"> {
  /** N, for tables that do not say. */
  size?: number;
}

const MOST_FILES = 200;

/** A table, and how to get its bytes. */
interface Source {
  file: string;
  /** The file on disk that it comes from. */
  stored: string;
  read(): Buffer;
}

const onDisk = (file: string): Source => ({ file, stored: file, read: () => readUserFile(file, MOST_BYTES) });

/** An archive keeps no exports, so they are made again from its artifacts. */
function tablesOfRun(folder: string): Source[] {
  const run = openRun(folder);
  run.requireIntact();
  return [...exportFiles(run)]
    .filter(([name]) => name.startsWith(`${DAT_EXPORTS}/`))
    .map(([name, content]) => ({ file: join(folder, name), stored: join(folder, MANIFEST), read: () => content }));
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

type Read = Source & { table: Table };

function readTables(paths: string[], size?: number): Read[] {
  const files = [...new Map(paths.flatMap(tablesIn).map((source) => [resolve(source.file), source])).values()];
  if (files.length === 0) throw new InputError("no table is given; name a file or a folder");
  if (files.length > MOST_FILES)
    throw new InputError(`there are ${files.length} tables, and the limit is ${MOST_FILES}; join some of them`);
  return files
    .map((source) => ({ ...source, table: readTable(source.read(), source.file, basename(source.file), size) }))
    .sort((a, b) => a.table.n - b.table.n);
}

function onePerSize(read: Read[], note: (line: string) => void): Table[] {
  return [...new Set(read.map(({ table }) => table.n))].map((n) => {
    const group = read.filter(({ table }) => table.n === n);
    const names = group.map(({ file }) => file);
    const { table, copies, clash } = mergeTables(group.map((each) => each.table));
    if (clash)
      throw new InputError(
        `${names[clash.index]} contradicts ${formatList(names.slice(0, clash.index))}, and both are for N = ${n}: ${clash.reason}; leave one of them out`,
      );
    for (const index of copies) note(`warning: ${names[index]} repeats rows of another table, and those count once`);
    if (group.length > 1) note(`Merged ${formatList(names)} into ${table.points.length} temperatures for N = ${n}.`);
    return table;
  });
}

/**
 * Takes tables in the authors' format through the stages after the jackknife.
 *
 * @param paths Tables, folders of tables, or the folders of runs. Tables for one N are merged.
 * @param options The flags of `queens analyze`, by name.
 * @returns As `reproduce` does. A size whose table gives no γ_N has `gamma: null` and a `reason`.
 * @example
 * const { summary } = await analyze(["data_N16.dat"], { site: false });
 * console.log(summary.sizes[0].peak?.temperature); // { value: 0.22…, error: 0.000… }
 */
export async function analyze(
  paths: string[],
  options: AnalyzeOptions = {},
): Promise<PipelineResult & { summary: Summary }> {
  const { size, out = "data/runs/analyze" } = options;
  const read = readTables(
    requireList("the list of tables", paths, "string"),
    size === undefined ? undefined : requireInteger("--size", size, 4, MAX_SIZE),
  );
  new OutputFolder(out).protect(read.map(({ stored }) => stored));
  const files = read.map(({ file }) => basename(file));
  const command = [
    "analyze",
    ...files.map((file) => (file.startsWith("-") ? `./${file}` : file)),
    ...(size ? ["--size", String(size)] : []),
  ];
  const origin = { profile: null, files, command };
  const graph = outsideAnalysis(
    onePerSize(read, (line) => options.progress?.note(line)),
    readReference(),
    origin,
  );
  const result = await runAndPublish(graph, origin, { ...options, out, until: undefined });
  return { ...result, summary: result.summary as Summary };
}
