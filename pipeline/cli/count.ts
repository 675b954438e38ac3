import type { Command } from "commander";
import type { CountOptions } from "../api/count.ts";
import { LARGEST_SIZE } from "../science/counting/methods.ts";
import { type Flags, number, verb, withCache, withExecutor } from "./options.ts";
import { print } from "./print.ts";
import { working } from "./progress.ts";

export function addCount(program: Command): void {
  const methods = Object.entries(LARGEST_SIZE).map(([method, largest]) => `${method} (N ≤ ${largest})`);
  const command = verb(program, "count", "count the solutions Q(N) exactly")
    .argument("<n>", "the side of the board", number)
    .option("--method <name>", methods.join(", "));
  withExecutor(withCache(command)).action(async (n: number, flags: Flags<CountOptions>) => {
    const result = await working(flags, async (options) => (await import("../api/count.ts")).count(n, options));
    const { solutions, method, states, bondDimensions } = result;
    const details = [
      states && `states after each row: ${states.join(" ")}`,
      bondDimensions && `bond dimension after each row: ${bondDimensions.join(" ")}`,
    ];
    print(flags.json, result, () => [`Q(${n}) = ${solutions}, by ${method}`, ...details.filter(Boolean)].join("\n"));
  });
}
