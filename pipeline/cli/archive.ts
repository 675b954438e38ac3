import type { Command } from "commander";
import { path, verb } from "./options.ts";
import { print, warn } from "./print.ts";

export function addArchive(program: Command): void {
  verb(program, "archive", "copy a run without its raw bins, with checksums and RO-Crate metadata")
    .argument("<dir>", "the run")
    .requiredOption("--out <dir>", "where the copy goes, such as data/published", path)
    .action(async (folder: string, { out, json }: { out: string; json?: boolean }) => {
      const result = await (await import("../api/runs.ts")).archive(folder, out);
      if (!result.address)
        warn(
          'warning: RO-Crate 1.1 asks for the address of the code, and none is known; set "repository" in package.json',
        );
      print(json, result, () => `Archived in ${out}`);
    });
}
