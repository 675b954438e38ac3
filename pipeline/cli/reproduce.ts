import type { Command } from "commander";
import type { ReproduceOptions } from "../api/reproduce.ts";
import { path, type SessionFlags, sessionOptions, verb, withCache, withExecutor, withProfile } from "./options.ts";
import { print } from "./print.ts";
import { withProgress } from "./progress.ts";
import { resultsText, warnOfGaps } from "./results.ts";
import { interruption } from "./signals.ts";

export function addReproduce(program: Command): void {
  const command = verb(program, "reproduce", "run the whole pipeline and build its site")
    .option("--out <dir>", "where the results go (default: data/runs/PROFILE)", path)
    .option("--verbose", "show each command that it starts");
  withExecutor(withCache(withProfile(command))).action(async (flags: ReproduceOptions & SessionFlags) => {
    const signal = interruption();
    const { reproduce } = await import("../api/reproduce.ts");
    const { profile, sizes, seed, replicas, until, site, out, verbose } = flags;
    const result = await withProgress((progress) =>
      reproduce({
        profile,
        sizes,
        seed,
        replicas,
        until,
        site,
        out,
        verbose,
        ...sessionOptions(flags),
        signal,
        progress,
      }),
    );
    warnOfGaps(result);
    print(flags.json, { ran: result.ran, cached: result.cached, out: result.out, site: result.site }, () =>
      resultsText(result),
    );
  });
}
