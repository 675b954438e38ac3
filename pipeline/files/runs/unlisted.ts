// CI artifacts and many uploads drop dotfiles, and the list of our files with them. A run's manifest then tells which they are.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readFolder, readIfPresent } from "../../engine/files.ts";
import { InputError } from "../../errors.ts";
import { exportFiles } from "./exports.ts";
import { artifactPath, CRATE, MANIFEST, PASSED_CHECKS, placeIn, prefixed } from "./layout.ts";
import { openRun } from "./run.ts";

/** What the site's build makes, beside its pages. */
const SITE_PART = /^site\/((assets|data|figures|schemas)\/.*\.\w+|lattice\.wasm|claims\.html)$/;
const SITE_MARK = /Made by queens/;

function siteFiles(folder: string): string[] {
  if (!SITE_MARK.test(String(readIfPresent(join(folder, "site/index.html"))))) return [];
  const isOurs = ([name, content]: [string, Buffer]): boolean =>
    SITE_PART.test(name) || (name.endsWith(".html") && SITE_MARK.test(String(content)));
  return [...prefixed("site", readFolder(join(folder, "site")))].filter(isOurs).map(([name]) => name);
}

function runFiles(folder: string): string[] {
  const names: string[] = [];
  try {
    const run = openRun(folder);
    const isCrate = readIfPresent(join(folder, CRATE))?.includes('"#queens"');
    names.push(MANIFEST, ...run.record.stages.map(({ id }) => artifactPath(id)));
    if (isCrate) names.push(CRATE, "SHA256SUMS");
    if (readIfPresent(join(folder, PASSED_CHECKS))?.includes('"schemaVersion"')) names.push(PASSED_CHECKS);
    names.push(...exportFiles(run).keys());
  } catch (error) {
    // With no manifest of ours, nothing here is ours. A damaged artifact hides only the exports.
    if (!(error instanceof InputError)) throw error;
  }
  return names.map((name) => placeIn(folder, name));
}

/** The files of ours in a folder that has no list of them. */
export function unlistedFiles(folder: string): string[] {
  return [...runFiles(folder), ...siteFiles(folder)].filter((name) => existsSync(join(folder, name)));
}
