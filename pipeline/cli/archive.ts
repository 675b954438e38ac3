import type { Command } from "commander";
import { path, verb } from "./options.ts";
import { print } from "./print.ts";

export function addArchive(program: Command): void {
  verb(program, "archive", "copy a run without its raw bins, with checksums and RO-Crate metadata")
    .argument("<dir>", "the run")
    .requiredOption("--out <dir>", "where the copy goes, such as data/published", path)
    .action(async (folder: string, { out, json }: { out: string; json?: boolean }) => {
      const result = await (await import("../api/runs.ts")).archive(folder, out);
      print(json, result, () => `Archived in ${out}`);
    });
}
