import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureBuilt } from "../../scripts/bootstrap.js";
import { queensJson } from "./cli.ts";
import { authorsData, chromium, hasLatex, hasSlurm } from "./machine.ts";

export default async function setup() {
  ensureBuilt();
  const missing = [
    !chromium && "Chromium is not on the PATH (or in CHROMIUM)",
    !hasSlurm && "Slurm's daemons are not installed, or this is not root",
    !hasLatex && "pdflatex is not installed",
  ].filter(Boolean);
  if (process.env.QUEENS_REQUIRE_ALL && missing.length > 0) throw new Error(missing.join("; "));
  if (!authorsData) missing.push("the authors' tables are not in ../shared/authors-data");
  for (const reason of missing) console.warn(`Skipping some tests: ${reason}.`);

  const scratch = mkdtempSync(join(tmpdir(), "queens-tests-"));
  process.env.QUEENS_TEST_SCRATCH = scratch;
  for (const stage of ["theory", "tensors"])
    await queensJson(["reproduce", "--until", stage, "--cache", join(scratch, "common")]);
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
