import { relative } from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors.ts";
import { path, verb } from "./options.ts";
import { print } from "./print.ts";

export function addArchive(program: Command): void {
  verb(program, "archive", "copy a run without its raw bins, small enough to commit")
    .argument("<dir>", "the run")
    .requiredOption("--out <dir>", "where the copy goes, such as data/published", path)
    .action(async (folder: string, { out, json }: { out: string; json?: boolean }) => {
      if (relative(folder, out) === "")
        throw new InputError("--out is the run itself, which would lose its raw bins; choose another folder");
      const [{ archiveRun }, { openRun }] = await Promise.all([import("../runs/archive.ts"), import("../runs/run.ts")]);
      await archiveRun(openRun(folder), out);
      print(json, { out }, () => `Archived in ${out}`);
    });
}
