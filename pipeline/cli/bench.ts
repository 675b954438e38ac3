import type { Command } from "commander";
import type { Benchmark } from "../../schemas/source/bench.ts";
import type { BenchOptions } from "../api/bench.ts";
import { path, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";

function rowOf({ name, value, unit, better, target, baseline, regressed }: Benchmark): string[] {
  const met = better === "higher" ? value >= (target ?? 0) : value <= (target ?? 0);
  const goal = target ? `${better === "higher" ? "≥" : "≤"} ${target} ${met ? "met" : "MISSED"}` : "";
  return [name, String(value), unit, goal, baseline === undefined ? "" : `${baseline}${regressed ? " REGRESSED" : ""}`];
}

export function addBench(program: Command): void {
  verb(program, "bench", "time the kernels and the pipeline; run nothing else meanwhile")
    .option(
      "--only <groups>",
      "some of chains, executions, scaling, samplers, precision, estimates, workers, boards, counts",
      (text) => text.split(","),
    )
    .option("--peer <path>", "a built copy of the authors' mc_canonical, to time in the same run", path)
    .option("--long", "also race backtracking at N = 18, which takes minutes")
    .option("--compare [file]", "fail if a ratio is much worse than in a stored report (default: the committed one)")
    .option("--save <file>", "store this report", path)
    .action(async (flags: BenchOptions & { json?: boolean }) => {
      const report = await (await import("../api/bench.ts")).bench(flags, warn);
      print(flags.json, report, () =>
        align(
          [["benchmark", "value", "", "target", flags.compare ? "baseline" : ""], ...report.figures.map(rowOf)],
          [0, 2, 3, 4],
        ),
      );
      if (report.figures.some(({ regressed }) => regressed)) process.exitCode = 1;
    });
}
