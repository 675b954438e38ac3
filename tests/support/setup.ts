import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureBuilt } from "../../scripts/bootstrap.js";
import { authorsData, chromium, hasLatex, hasPoppler, hasRevtex, hasSlurm, python, root } from "./machine.ts";
import { seedOf } from "./seed.ts";

export default async function setup() {
  // Each tier calls this, and they share one folder. .ci/run names one, so that its two calls share their runs too.
  const given = process.env.QUEENS_TEST_SCRATCH;
  if (given && existsSync(join(given, "tiny.json"))) return undefined;
  await ensureBuilt();
  const missing = [
    !chromium && "Chromium is not on the PATH (or in CHROMIUM)",
    !hasSlurm && "Slurm's daemons are not installed, or this is not root",
    !hasLatex && "pdflatex is not installed",
    !hasRevtex && "REVTeX or siunitx is not installed",
    !python && "Python with pandas and Matplotlib is not installed",
    !hasPoppler && "pdftotext, from Poppler, is not installed",
    !authorsData && "the authors' tables are not in ../shared/authors-data (or in QUEENS_AUTHORS_DATA)",
  ].filter(Boolean);
  if (process.env.QUEENS_REQUIRE_ALL && missing.length > 0) throw new Error(missing.join("; "));
  for (const reason of missing) console.warn(`Skipping some tests: ${reason}.`);

  const scratch = given ?? mkdtempSync(join(tmpdir(), "queens-tests-"));
  process.env.QUEENS_TEST_SCRATCH = scratch;
  const tiny = JSON.parse(readFileSync(join(root, "tests/support/tiny.json"), "utf8"));
  writeFileSync(join(scratch, "tiny.json"), JSON.stringify({ ...tiny, seed: seedOf(1) }));
  return given ? undefined : () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
