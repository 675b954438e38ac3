import type { Command } from "commander";
import type { RefreshOptions } from "../api/refresh.ts";
import { type Flags, path, verb, withCache, withExecutor } from "./options.ts";
import { differences, print, shortPath } from "./print.ts";
import { working } from "./progress.ts";

export function addRefresh(program: Command): void {
  const command = verb(program, "refresh", "bring a stored run up to this code, running only what changed")
    .argument("[dir]", "the run or its archive (default: the published one)", path)
    .option("--out <dir>", "where the refreshed run goes (default: in the place of the stored one)", path);
  withExecutor(withCache(command)).action(async (dir: string | undefined, flags: Flags<RefreshOptions>) => {
    const result = await working(flags, async (options) => (await import("../api/refresh.ts")).refresh(dir, options));
    const { ran, cached, moved, out } = result;
    const head = `Ran ${ran.length} of ${ran.length + cached.length} stages.${moved.length === 0 ? " No result moved." : ""}`;
    print(flags.json, result, () => [head, ...differences("Moved:", moved), `Results: ${shortPath(out)}`].join("\n"));
  });
}
