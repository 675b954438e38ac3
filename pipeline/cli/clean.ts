import type { Command } from "commander";
import { path, verb } from "./options.ts";
import { print } from "./print.ts";

export function addClean(program: Command): void {
  verb(program, "clean", "remove from the cache what no run of this code can use")
    .option("--cache <dir>", "the cache (default: data/cache)", path)
    .option("--all", "remove every entry")
    .option("--dry-run", "only say how much would go")
    .action(
      async ({
        cache,
        all = false,
        dryRun = false,
        json,
      }: {
        cache?: string;
        all?: boolean;
        dryRun?: boolean;
        json?: boolean;
      }) => {
        const [{ cleanCache }, { DEFAULT_CACHE, Store }] = await Promise.all([
          import("../dag/clean.ts"),
          import("../dag/store.ts"),
        ]);
        const result = cleanCache(new Store(cache ?? DEFAULT_CACHE), { all, dryRun });
        print(
          json,
          { ...result, dryRun },
          () => `${dryRun ? "Would remove" : "Removed"} ${result.files} files, ${(result.bytes / 1e6).toFixed(1)} MB.`,
        );
      },
    );
}
