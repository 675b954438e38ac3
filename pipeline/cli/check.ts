import { type Command, Option } from "commander";
import type { CheckReport } from "../../schemas/source/check.ts";
import type { CheckOptions } from "../api/check.ts";
import { formatSigned } from "../files/numbers.ts";
import { path, verb } from "./options.ts";
import { align, print, warn } from "./print.ts";

function rowsOf({ checks }: CheckReport): string[][] {
  const rows = checks.map(({ group, name, passed, applies, sigma, detail }) => [
    !applies ? "n/a" : passed ? "pass" : "FAIL",
    group,
    name,
    sigma === null ? "" : formatSigned(sigma),
    detail,
  ]);
  return [["result", "against", "check", "σ", "detail"], ...rows];
}

function verdict({ passed, checks, threshold, falseAlarmRate }: CheckReport): string {
  const outcome = passed
    ? "Passed."
    : `Failed ${checks.filter((check) => !check.passed).length} of ${checks.length} checks.`;
  return `${outcome} A comparison fails beyond ${threshold.toFixed(1)}σ, which an honest run does about once in ${1 / falseAlarmRate}.`;
}

function markdown(report: CheckReport): string {
  const [header, ...rows] = rowsOf(report).map(
    (row) => `| ${row.map((cell) => cell.replaceAll(/[\\|*_`<[\]]/g, "\\$&")).join(" | ")} |`,
  );
  return ["## queens check", "", verdict(report), "", header, "|---|---|---|--:|---|", ...rows].join("\n");
}

export function addCheck(program: Command): void {
  verb(program, "check", "judge a run against the baseline and against the truth")
    .argument("[dir]", "the run", "data/runs/smoke")
    .addOption(new Option("--markdown", "print Markdown, for a CI summary").conflicts("json"))
    .option("--accept", "make this run the baseline")
    .option("--baseline <dir>", "another baseline than the committed one", path)
    .action(async (folder: string, flags: CheckOptions & { json?: boolean; markdown?: boolean }) => {
      const report = await (await import("../api/check.ts")).check(folder, flags);
      print(flags.json, report, () =>
        flags.markdown ? markdown(report) : `${align(rowsOf(report), [0, 1, 2, 4])}\n\n${verdict(report)}`,
      );
      if (flags.accept)
        warn(
          report.passed
            ? "This run is now the baseline."
            : "The baseline is unchanged: a run that fails its other checks cannot become it.",
        );
      if (!report.passed) process.exitCode = 1;
    });
}
