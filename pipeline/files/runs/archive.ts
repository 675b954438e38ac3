import { join } from "node:path";
import type { Manifest } from "../../../schemas/source/manifest.ts";
import { artifactFiles, exportFiles, jsonFile } from "./exports.ts";
import { type Files, MANIFEST } from "./layout.ts";
import { OutputFolder } from "./output-folder.ts";
import type { Run } from "./run.ts";

/** All that a run's folder holds, but for its site. An archive leaves out the raw bins. */
export function runFiles(run: Run<Manifest>, { raw }: { raw: boolean }): Files {
  return new Map([...artifactFiles(run, { raw }), ...exportFiles(run), [MANIFEST, jsonFile(run.record)]]);
}

export async function archiveRun(run: Run<Manifest>, folder: string, wrap: (files: Files) => Files): Promise<void> {
  run.requireFinished();
  run.requireIntact();
  const output = new OutputFolder(folder);
  output.protect([join(run.folder, MANIFEST)]);
  await output.update(() => ({ files: wrap(runFiles(run, { raw: false })), keep: () => false }));
}
