import { basename } from "node:path";
import type { Summary } from "../../schemas/source/summary.ts";
import type { Table } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { formatList } from "../files/numbers.ts";
import { OutputFolder } from "../files/runs/output-folder.ts";
import { readReference } from "../files/runs/stored.ts";
import { readTable } from "../files/tables/read.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import { mergeTables } from "../science/thermodynamics/merge.ts";
import { outsideAnalysis } from "../stages/graph.ts";
import { requireInteger, requireList } from "./arguments.ts";
import { PIPELINE_OPTIONS, warnerOf, warnOfUnknown } from "./options.ts";
import type { PipelineOptions, PipelineResult } from "./publish.ts";
import { runAndPublish } from "./reproduce.ts";
import { type Source, sourcesOf } from "./sources.ts";

export interface AnalyzeOptions extends Omit<PipelineOptions, "until" | "executor" | "slurm"> {
  /** N, for tables that do not say. */
  size?: number;
}

type Read = Source & { table: Table };

async function readTables(paths: string[], size: number | undefined, options: AnalyzeOptions): Promise<Read[]> {
  const warn = warnerOf(options);
  const read: Read[] = [];
  for (const source of sourcesOf(paths, warn))
    read.push({
      ...source,
      table: readTable(await source.read(options.signal), source.file, basename(source.file), size, warn),
    });
  return read.sort((a, b) => a.table.n - b.table.n);
}

function onePerSize(read: Read[], options: AnalyzeOptions): Table[] {
  return [...new Set(read.map(({ table }) => table.n))].map((n) => {
    const group = read.filter(({ table }) => table.n === n);
    const names = group.map(({ file }) => file);
    const { table, copies, clash } = mergeTables(group.map((each) => each.table));
    if (clash)
      throw new InputError(
        `${names[clash.index]} contradicts ${formatList(names.slice(0, clash.index))}, and both are for N = ${n}: ${clash.reason}; leave one of them out`,
      );
    for (const index of copies)
      warnerOf(options)(`${names[index]} repeats rows of another table, and those count once`);
    if (group.length > 1)
      options.progress?.note(`Merged ${formatList(names)} into ${table.points.length} temperatures for N = ${n}.`);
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
  warnOfUnknown("analyze", options, { ...PIPELINE_OPTIONS, size: true });
  const { size, out = "data/runs/analyze" } = options;
  const read = await readTables(
    requireList("the list of tables", paths, "string"),
    size === undefined ? undefined : requireInteger("--size", size, 4, MAX_SIZE),
    options,
  );
  new OutputFolder(out).protect(read.map(({ stored }) => stored));
  const files = read.map(({ file }) => basename(file));
  const command = [
    "analyze",
    ...files.map((file) => (file.startsWith("-") ? `./${file}` : file)),
    ...(size ? ["--size", String(size)] : []),
  ];
  const origin = { profile: null, files, command };
  const graph = outsideAnalysis(onePerSize(read, options), readReference(), origin);
  const result = await runAndPublish(graph, origin, { ...options, out, until: undefined });
  return { ...result, summary: result.summary as Summary };
}
