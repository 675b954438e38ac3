import type { Command } from "commander";
import type { SiteOptions } from "../api/site.ts";
import { number, path, verb } from "./options.ts";
import { print, shortPath, warn } from "./print.ts";
import { interruption } from "./signals.ts";

export function addSite(program: Command): void {
  verb(program, "site", "make a run's pages, and serve them if asked")
    .argument("[dir]", "the run (default: the published one)")
    .option("--base <path>", "the path to serve it under; its links are relative, so one build works under any", "/")
    .option("--out <dir>", "write DIR/site here instead of into the run", path)
    .option("--serve", "serve it on this machine")
    .option("--dev", "serve it with live reload, from a checkout")
    .option("--port <p>", "0 for any free port", number, 4321)
    .action(async (folder: string | undefined, flags: SiteOptions & { dev?: boolean; json?: boolean }) => {
      const options = { ...flags, signal: interruption() };
      const { develop, site } = await import("../api/site.ts");
      if (flags.dev) return develop(folder, options);
      const result = await site(folder, options);
      const place = shortPath(result.site);
      print(flags.json, result, () => (result.url ? `Serving ${place} at ${result.url}` : `Site: ${place}/index.html`));
      if (result.url) warn("Press Ctrl-C to stop.");
    });
}
