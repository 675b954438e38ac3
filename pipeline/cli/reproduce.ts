import type { Command } from "commander";
import type { ReproduceOptions } from "../api/reproduce.ts";
import { type Flags, path, verb, withCache, withExecutor, withProfile } from "./options.ts";
import { print } from "./print.ts";
import { working } from "./progress.ts";
import { resultsText, warnOfGaps } from "./results.ts";

export function addReproduce(program: Command): void {
  const command = verb(program, "reproduce", "run the whole pipeline and build its site")
    .option("--out <dir>", "where the results go (default: data/runs/PROFILE)", path)
    .option("--verbose", "show each command that it starts");
  withExecutor(withCache(withProfile(command))).action(async (flags: Flags<ReproduceOptions>) => {
    const result = await working(flags, async (options) => (await import("../api/reproduce.ts")).reproduce(options));
    warnOfGaps(result);
    const { ran, cached, out, site } = result;
    print(flags.json, { ran, cached, out, site }, () => resultsText(result));
  });
}
