// `queens check`: a run against its profile, and against what is known independently of it. These hold for any seed.
import type { Check } from "../../../schemas/source/check.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import { formatSome } from "../../files/numbers.ts";
import type { Run } from "../../files/runs/run.ts";
import { threshold as thresholdFor } from "../../science/statistics/scores.ts";
import { missingStages } from "../due.ts";
import { planBoards } from "./boards.ts";
import { planEstimates } from "./estimates.ts";
import { planExact } from "./exact.ts";
import { factsOf } from "./facts.ts";
import { isScore, settle, verdict } from "./plan.ts";
import { planPlane } from "./plane.ts";
import { planResults } from "./results.ts";
import { planTheories } from "./theories.ts";

export const FALSE_ALARM_RATE = 1e-3;

/** The run's files against its manifest, and its manifest against its profile. */
export function checkFiles(run: Run): Check {
  const missing = missingStages(run.record);
  const fault =
    run.damageReport() ??
    (missing.length > 0 &&
      `the manifest lacks ${formatSome(missing)}, which its profile calls for; run the pipeline again`);
  const found = verdict(
    !fault,
    fault || `every stage is there, and ${run.artifacts.size} artifacts match their hashes`,
  );
  return settle({ id: "files", name: "artifacts match the manifest", found }, "files");
}

export function checkResults(run: Run, known: Known): { checks: Check[]; threshold: number } {
  const facts = factsOf(run, known);
  const truths = [planExact, planTheories, planBoards, planEstimates, planPlane].flatMap((plan) => plan(facts));
  const threshold = thresholdFor(Math.max(1, truths.filter(({ found }) => isScore(found)).length), FALSE_ALARM_RATE);
  const results = planResults(facts).map((planned) => settle(planned, "results"));
  return { checks: [...results, ...truths.map((planned) => settle(planned, "truth", threshold))], threshold };
}
