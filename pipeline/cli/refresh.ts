import type { Command } from "commander";
import { path, type SessionFlags, sessionOptions, verb, withCache, withExecutor } from "./options.ts";
import { differences, print, shortPath } from "./print.ts";
import { withProgress } from "./progress.ts";
import { interruption } from "./signals.ts";

export function addRefresh(program: Command): void {
  const command = verb(program, "refresh", "bring a stored run up to this code, running only what changed")
    .argument("[dir]", "the run or its archive (default: the published one)", path)
    .option("--out <dir>", "where the refreshed run goes (default: in the place of the stored one)", path);
  withExecutor(withCache(command)).action(
    async (folder: string | undefined, flags: SessionFlags & { out?: string }) => {
      const signal = interruption();
      const { refresh } = await import("../api/refresh.ts");
      const result = await withProgress((progress) =>
        refresh(folder, { ...sessionOptions(flags), out: flags.out, signal, progress }),
      );
      const { ran, cached, moved, out } = result;
      print(flags.json, result, () =>
        [
          `Ran ${ran.length} of ${ran.length + cached.length} stages.${moved.length === 0 ? " No result moved." : ""}`,
          ...differences("Moved:", moved),
          `Results: ${shortPath(out)}`,
        ].join("\n"),
      );
    },
  );
}
