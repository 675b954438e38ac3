import type { Command } from "commander";
import type { ReproduceOptions } from "../api/reproduce.ts";
import { formatDuration } from "../files/numbers.ts";
import { path, verb, withCache, withProfile } from "./options.ts";
import { align, print } from "./print.ts";

export function addStatus(program: Command): void {
  withCache(withProfile(verb(program, "status", "say what reproduce would run, why, and for how long")))
    .option("--out <dir>", "accepted as by reproduce; only the cache decides what runs", path)
    .action(async (flags: ReproduceOptions & { json?: boolean }) => {
      const { describeCost, status } = await import("../api/plan.ts");
      const result = status(flags);
      print(flags.json, result, () => {
        if (result.run.length === 0) return `Nothing would run: all ${result.cached.length} stages are cached.`;
        const rows = result.stages.flatMap(({ id, reason, seconds }) =>
          reason ? [[id, formatDuration(seconds), reason]] : [],
        );
        const total = `${result.run.length} stages would run and ${result.cached.length} are cached: ${describeCost(result, flags)}.`;
        return `${align([["stage", "one core", "why"], ...rows], [0, 2])}\n\n${total}`;
      });
    });
}
