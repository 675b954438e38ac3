import { randomInt } from "node:crypto";
import type { Audit } from "../../schemas/source/audit.ts";
import { inScratch } from "../engine/files.ts";
import { InputError } from "../errors.ts";
import { openRun } from "../files/runs/run.ts";
import { readReference } from "../files/runs/stored.ts";
import { auditFiles, auditStages, type Findings, outcomeOf } from "../report/audit/index.ts";
import { graphOf } from "../stages/graph.ts";
import { requireSeed, shown } from "./arguments.ts";
import { WORKER_OPTIONS, warnOfUnknown } from "./options.ts";
import { refreshCost } from "./plan.ts";
import { codeOfResults } from "./publish.ts";
import { PUBLISHED } from "./runs.ts";
import { type SessionOptions, withSession } from "./session.ts";

export interface AuditOptions extends Pick<SessionOptions, "workers" | "signal" | "progress"> {
  /** Of the sample. By default it is new each time, so that nobody can know beforehand what will be tested. */
  seed?: number;
  /** The work to sample, in rough seconds of one core. */
  seconds?: number;
}

const DEFAULT_SECONDS = 40;

/**
 * Computes a random sample of a run's chains and populations again, and all of its derived stages. A stage whose
 * key has changed is computed again in whole, if it is cheap or fits into `seconds`.
 *
 * @param folder A run or an archive. By default, the published run.
 * @param options The flags of `queens audit`, by name.
 * @returns `passed`, each of the `stages` with its outcome, the `units` that were compared, and their `share` of
 *   the run's work. If none failed and other code made some, `passed` is null, `otherCode` names its commit,
 *   and `remedy` says what `refresh` would take.
 * @example
 * const { passed, share } = await audit("data/runs/smoke", { seconds: 10 }); // true, 0.4…
 */
export async function audit(folder: string = PUBLISHED, options: AuditOptions = {}): Promise<Audit> {
  warnOfUnknown("audit", options, [...WORKER_OPTIONS, "seed", "seconds"]);
  const { seconds = DEFAULT_SECONDS, workers, progress, signal = new AbortController().signal } = options;
  const seed = requireSeed(options.seed ?? randomInt(1e9));
  if (!(typeof seconds === "number" && seconds > 0))
    throw new InputError(`--seconds is ${shown(seconds)}; give a number above 0`);
  const run = openRun(folder);
  run.requireFinished();
  const { code, commit, release } = run.record;
  const isOurCode = code === codeOfResults();
  const report = (findings: Findings): Audit => {
    const outcome = outcomeOf(findings.units);
    const passed = outcome === "not decided" ? null : outcome === "passed";
    return { schemaVersion: 1, seed, otherCode: isOurCode || passed ? null : { commit, release }, passed, ...findings };
  };
  const damage = auditFiles(run);
  if (damage.units.length > 0) return report(damage);

  const graph = graphOf(run, readReference());
  // Never the user's cache, which could hold the very results that are in doubt.
  return inScratch(async (cache) => {
    const { heavy, coreSeconds } = refreshCost(run, graph, { cache });
    const result = await withSession({ workers, signal, progress, cache }, async ({ runner }) =>
      report(await auditStages(run, graph, isOurCode, { seed, seconds, signal }, runner)),
    );
    const command = ["refresh", ...(folder === PUBLISHED ? [] : [folder])];
    return result.otherCode ? { ...result, remedy: { command, heavy, coreSeconds } } : result;
  });
}
