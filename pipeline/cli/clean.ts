import type { Command } from "commander";
import type { CleanOptions } from "../api/runs.ts";
import { path, verb } from "./options.ts";
import { print } from "./print.ts";

export function addClean(program: Command): void {
  verb(program, "clean", "remove from the cache what no run of this code can use")
    .option("--cache <dir>", "the cache (default: data/cache)", path)
    .option("--all", "remove every entry")
    .option("--dry-run", "only say how much would go")
    .action(async (flags: CleanOptions & { json?: boolean }) => {
      const result = (await import("../api/runs.ts")).clean(flags);
      const amount = `${result.files} files, ${(result.bytes / 1e6).toFixed(1)} MB`;
      print(flags.json, result, () => `${result.dryRun ? "Would remove" : "Removed"} ${amount}.`);
    });
}
