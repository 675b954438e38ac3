import type { Command } from "commander";
import type { AnalyzeOptions } from "../api/analyze.ts";
import { type Flags, number, path, verb, withCache } from "./options.ts";
import { print } from "./print.ts";
import { working } from "./progress.ts";
import { resultsText, warnOfGaps } from "./results.ts";

export function addAnalyze(program: Command): void {
  withCache(verb(program, "analyze", "integrate, fit and publish tables in the authors' format"))
    .argument("<files...>", "tables, or folders of them; - is standard input")
    .option("--size <n>", "N, if a table does not say", number)
    .option("--out <dir>", "where the results go (default: data/runs/analyze)", path)
    .option("--no-site", "do not build the site")
    .option("--verbose", "show each command that it starts")
    .action(async (files: string[], flags: Flags<AnalyzeOptions>) => {
      const result = await working(flags, async (options) =>
        (await import("../api/analyze.ts")).analyze(files, options),
      );
      warnOfGaps(result);
      print(flags.json, result.summary, () => resultsText(result));
    });
}
