import { basename } from "node:path";
import type { Summary } from "../../schemas/source/summary.ts";
import { OutputFolder } from "../files/runs/output-folder.ts";
import { readReference } from "../files/runs/stored.ts";
import { tablesOf } from "../files/tables/boards.ts";
import type { BoardRow } from "../files/tables/points.ts";
import { readFile } from "../files/tables/read.ts";
import { MAX_SIZE } from "../science/sampling/lattice.ts";
import { sum } from "../science/statistics/sums.ts";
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

const MOST_ALIKE = 3;

async function readRows(sources: Source[], size: number | undefined, options: AnalyzeOptions): Promise<BoardRow[]> {
  const warn = warnerOf(options);
  const read: BoardRow[][] = [];
  // A hundred files of one program have one quirk, so each kind of warning is given in full only a few times.
  const kinds = new Map<string, number>();
  try {
    for (const source of sources) {
      const warnOnce = (line: string): void => {
        const kind = line.replace(source.file, "").replaceAll(/[\d.]+/g, "");
        kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
        if ((kinds.get(kind) ?? 0) <= MOST_ALIKE) warn(line);
      };
      const bytes = await source.read(options.signal);
      read.push(readFile(bytes, source.file, basename(source.file), size, warnOnce));
    }
  } finally {
    const unsaid = sum([...kinds.values()].map((times) => Math.max(0, times - MOST_ALIKE)));
    if (unsaid > 0) warn(`${unsaid} more warnings like these, about other tables, are left out`);
  }
  return read.flat();
}

/**
 * Takes tables in the authors' format through the stages after the jackknife.
 *
 * @param paths Tables, folders of tables, or the folders of runs. The rows for one N are merged.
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
  warnOfUnknown("analyze", options, [...PIPELINE_OPTIONS, "size"]);
  const { size, out = "data/runs/analyze" } = options;
  if (size !== undefined) requireInteger("--size", size, 4, MAX_SIZE);
  const sources = sourcesOf(requireList("the list of tables", paths, "string"), warnerOf(options));
  const rows = await readRows(sources, size, options);
  new OutputFolder(out).protect(sources.map(({ stored }) => stored));
  const tables = tablesOf(rows, warnerOf(options));
  for (const { n, points } of sources.length > tables.length ||
  rows.length > sum(tables.map(({ points }) => points.length))
    ? tables
    : [])
    options.progress?.note(`Merged the rows for N = ${n} into ${points.length} temperatures.`);
  const files = sources.map(({ file }) => basename(file));
  const command = [
    "analyze",
    ...files.map((file) => (file.startsWith("-") ? `./${file}` : file)),
    ...(size ? ["--size", String(size)] : []),
  ];
  const origin = { profile: null, files, command };
  const graph = outsideAnalysis(tables, readReference(), origin);
  const result = await runAndPublish(graph, origin, { ...options, out, until: undefined });
  return { ...result, summary: result.summary as Summary };
}
