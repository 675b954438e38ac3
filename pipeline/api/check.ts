import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Check, CheckReport } from "../../schemas/source/check.ts";
import type { Settings } from "../../schemas/source/profile.ts";
import { InputError } from "../errors.ts";
import { archiveRun } from "../files/runs/archive.ts";
import { artifactPath, MANIFEST } from "../files/runs/layout.ts";
import { openRun, type Run } from "../files/runs/run.ts";
import { readReference } from "../files/runs/stored.ts";
import { isCheckout, packageRoot } from "../paths.ts";
import { compareWithBaseline } from "../report/checks/baseline.ts";
import { checkAgainstTruth, FALSE_ALARM_RATE } from "../report/checks/truth.ts";
import { migrate } from "../report/migrate.ts";
import { resolveProfile } from "./profile.ts";

export interface CheckOptions {
  baseline?: string;
  /** Make this run the baseline, if it passes against the truth. */
  accept?: boolean;
}

function isSmokeAtDefaultSeed({ record: { profile } }: Run): boolean {
  const work = ({ name: _, description: __, ...rest }: Settings): object => rest;
  return profile !== null && isDeepStrictEqual(work(profile), work(resolveProfile({ profile: "smoke" })));
}

function baselineCheck(run: Run, folder: string): Check {
  const check = { group: "baseline", name: "results equal the baseline", sigma: null } as const;
  if (!isSmokeAtDefaultSeed(run))
    return {
      ...check,
      passed: true,
      applies: false,
      detail: "does not apply: only a run of smoke with its own seed has a baseline",
    };
  if (!existsSync(join(folder, MANIFEST)))
    return {
      ...check,
      passed: false,
      applies: true,
      detail: `the baseline is missing from ${folder}; restore it, or pass --accept`,
    };
  return compareWithBaseline(run, openRun(folder));
}

function filesCheck(run: Run): Check {
  const damaged = run.damaged().map(artifactPath);
  const detail =
    damaged.length === 0
      ? `${run.artifacts.size} artifacts match their hashes`
      : `missing or altered: ${damaged.join(", ")}; run the pipeline again`;
  return {
    group: "files",
    name: "artifacts match the manifest",
    passed: damaged.length === 0,
    applies: true,
    sigma: null,
    detail,
  };
}

/** Judges a run against its own hashes, the baseline and the truth. */
export async function check(folder: string, { baseline, accept = false }: CheckOptions = {}): Promise<CheckReport> {
  const run = openRun(folder);
  run.requireFinished();
  if (accept && !isSmokeAtDefaultSeed(run))
    throw new InputError(
      "only smoke at the default seed can be the baseline; run queens reproduce --profile smoke first",
    );
  if (accept && !baseline && !isCheckout())
    throw new InputError("--accept would write into the installation; name a folder of your own with --baseline");
  const baselineFolder = baseline ?? join(packageRoot, "data/baseline");
  const report = (checks: Check[], threshold: number): CheckReport => ({
    schemaVersion: 1,
    passed: checks.every(({ passed }) => passed),
    threshold,
    falseAlarmRate: FALSE_ALARM_RATE,
    checks,
  });
  const files = filesCheck(run);
  try {
    const reference = readReference();
    migrate(run, reference);
    const truth = checkAgainstTruth(run, reference.known);
    if (accept && files.passed && truth.checks.every(({ passed }) => passed)) await archiveRun(run, baselineFolder);
    return report([files, baselineCheck(run, baselineFolder), ...truth.checks], truth.threshold);
  } catch (error) {
    // Artifacts too damaged to read are a failed check, not a misuse.
    if (files.passed) throw error;
    return report([files], 0);
  }
}
