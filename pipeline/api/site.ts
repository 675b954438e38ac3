import { join, relative, resolve } from "node:path";
import { InputError } from "../errors.ts";
import { isCheckout, packageRoot } from "../paths.ts";
import { type Files, OutputFolder } from "../runs/output-folder.ts";
import { openRun } from "../runs/run.ts";
import { buildSite, developSite, prefixed } from "../website/build.ts";
import { isSiteFile, siteInput } from "./pipeline.ts";

export const PUBLISHED = join(packageRoot, "data/published");

function inputOf(folder: string): Files {
  const run = openRun(folder);
  run.requireFinished();
  run.requireIntact();
  return siteInput(run);
}

/** Builds the site of a finished run, with no simulation. Returns its folder. */
export async function site(folder: string, out: string | undefined, signal: AbortSignal): Promise<string> {
  // The package's own runs are read-only.
  const isPackaged = ["published", "baseline"].find(
    (name) => relative(join(packageRoot, "data", name), resolve(folder)) === "",
  );
  const output = new OutputFolder(out ?? (isPackaged ? join("data/runs", isPackaged) : folder));
  const input = inputOf(folder);
  output.claim(["site/index.html"]);
  await output.replace(prefixed("site", await buildSite(input, signal)), (name) => !isSiteFile(name));
  return join(output.path, "site");
}

export function develop(folder: string, port: number, signal: AbortSignal): Promise<void> {
  if (!isCheckout()) throw new InputError("--dev edits the site's sources, which needs a checkout; use --serve");
  return developSite(inputOf(folder), port, signal);
}
