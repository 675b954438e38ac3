import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { requireInteger } from "../api/arguments.ts";
import { number, path, verb } from "./options.ts";
import { print, shortPath, warn } from "./print.ts";
import { interruption } from "./signals.ts";

interface SiteFlags {
  base: string;
  port: number;
  out?: string;
  serve?: boolean;
  dev?: boolean;
  json?: boolean;
}

export function addSite(program: Command): void {
  verb(program, "site", "make a run's pages, and serve them if asked")
    .argument("[dir]", "the run (default: the published one)")
    .option("--base <path>", "the path to serve it under; its links are relative, so one build works under any", "/")
    .option("--out <dir>", "write DIR/site here instead of into the run", path)
    .option("--serve", "serve it on this machine")
    .option("--dev", "serve it with live reload, from a checkout")
    .option("--port <p>", "0 for any free port", number, 4321)
    .action(async (given: string | undefined, flags: SiteFlags) => {
      const signal = interruption();
      const { develop, PUBLISHED, site } = await import("../api/site.ts");
      const { normalizeBase, requireFreePort, serveFolder } = await import("../website/serve.ts");
      const [base, port] = [normalizeBase(flags.base), requireInteger("the port", flags.port, 0, 65535)];
      if (flags.dev) return develop(given ?? PUBLISHED, port, signal);
      if (flags.serve) await requireFreePort(port);
      const folder = await site(given ?? PUBLISHED, flags.out, signal);
      if (!flags.serve) return print(flags.json, { site: folder }, () => `Site: ${shortPath(folder)}/index.html`);
      const server = await serveFolder(folder, base, port);
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`;
      print(flags.json, { site: folder, url }, () => `Serving ${shortPath(folder)} at ${url}`);
      warn("Press Ctrl-C to stop.");
      if (!signal.aborted) await once(signal, "abort");
      server.close().closeAllConnections();
    });
}
