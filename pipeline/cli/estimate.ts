import type { Command } from "commander";
import type { EstimateOptions, EstimateResult } from "../api/estimate.ts";
import { formatCount, formatMeasured } from "../files/numbers.ts";
import { plainText } from "../files/prose.ts";
import { type Flags, number, verb, withCache, withExecutor } from "./options.ts";
import { print, warn } from "./print.ts";
import { working } from "./progress.ts";

function estimateText({ n, logSolutions, gamma, solutions, populations, reason }: EstimateResult): string {
  if (solutions === "0") return `Q(${n}) = 0: ${reason}`;
  if (!logSolutions || !gamma) return `Q(${n}) was not measured: ${reason}`;
  const { value, error } = logSolutions;
  const texts =
    error && gamma.error
      ? [
          plainText(formatCount({ value, error })),
          formatMeasured({ value, error }),
          formatMeasured({ value: gamma.value, error: gamma.error }),
        ]
      : [`${solutions}, exactly`, value, gamma.value];
  const names = [`Q(${n})`, "ln Q", "γ_N"];
  const source = populations > 0 ? [`From ${populations.toLocaleString("en")} independent populations.`] : [];
  return [...texts.map((text, i) => `${names[i].padEnd(names[0].length)} = ${text}`), ...source].join("\n");
}

export function addEstimate(program: Command): void {
  const command = verb(program, "estimate", "estimate Q(N) for any board, by guided sampling")
    .argument("<n>", "the side of the board, 1 to 65536", number)
    .option("--error <e>", "the error to reach in ln Q, such as 0.001 (default: what some seconds give)", number)
    .option("--seed <k>", "the seed (default: 1)", number);
  withExecutor(withCache(command)).action(async (n: number, flags: Flags<EstimateOptions>) => {
    const result = await working(flags, async (options) => (await import("../api/estimate.ts")).estimate(n, options));
    if (result.flag) warn(`warning: ${result.reason}`);
    print(flags.json, result, () => estimateText(result));
  });
}
