import { randomInt } from "node:crypto";
import type { Audit, AuditedStage, AuditedUnit } from "../../schemas/source/audit.ts";
import type { Manifest } from "../../schemas/source/manifest.ts";
import { inScratch } from "../engine/files.ts";
import type { Runner } from "../engine/runner.ts";
import { neededStages, type Stage } from "../engine/stage.ts";
import { InputError } from "../errors.ts";
import { artifactPath } from "../files/runs/layout.ts";
import { openRun, type Run } from "../files/runs/run.ts";
import { summaryDepartures } from "../report/checks/copies.ts";
import { auditExports, EXPORTS } from "../report/checks/exports.ts";
import { missingStages } from "../report/checks/inventory.ts";
import type { Piece } from "../stages/pieces.ts";
import { finderIn, graphOf, hasSameKey, holds, isHeavy } from "../stages/stored.ts";
import { requireSeed, shown } from "./arguments.ts";
import { choosePieces, shareOf } from "./audit-sample.ts";
import { WORKER_OPTIONS, warnOfUnknown } from "./options.ts";
import { statusOf } from "./plan.ts";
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

/** What holds for a run of any code: it has every stage of its profile, and each artifact matches its hash. */
function damageOf(run: Run<Manifest>): AuditedUnit[] {
  const fault = { matches: false, decided: true };
  return [
    ...missingStages(run.record).map(
      (id): AuditedUnit => ({ stage: id, kind: "list", name: `${id}, which the manifest lacks`, ...fault }),
    ),
    ...run.damaged().map(
      (id): AuditedUnit => ({
        stage: id,
        kind: "file",
        name: `${artifactPath(id)}, which ${run.damageTo(id)}`,
        ...fault,
      }),
    ),
  ];
}

/**
 * The stages that this code made. A key holds the code, the seed, the budgets and the hashes of the inputs. So where
 * it matches, any difference is a fault.
 */
function madeByUs(graph: Stage[], matching: Stage[], run: Run, isOurCode: boolean): Set<string> {
  const sameKey = matching.filter((stage) => hasSameKey(stage, run));
  // A stage with no parameters has the same code for every board. So one matching key vouches for that code.
  const isVouchedFor = ({ kind, params }: Stage): boolean =>
    params === null && sameKey.some((other) => other.kind === kind);
  const ours = isOurCode ? [...graph, ...run.record.stages] : [...matching, ...graph.filter(isVouchedFor)];
  return new Set(ours.map(({ id }) => id));
}

/** The summary and the exports, which follow from the artifacts without any heavy work. */
function compareCopies(run: Run<Manifest>, ours: Set<string>): AuditedUnit[] {
  const summary = { stage: "summary", kind: "stage", decided: true } as const;
  try {
    return [
      ...summaryDepartures(run).map((place) => ({
        ...summary,
        name: `summary.json at ${place}, against the other artifacts`,
        matches: false,
      })),
      ...(auditExports(run, ours.has("tables")) ?? []),
    ];
  } catch (error) {
    const cause = error instanceof InputError ? error.message : "an artifact is not of its stage's form";
    return [{ ...summary, name: `summary.json and the exports, since ${cause}`, matches: false }];
  }
}

/** A whole stage stands by its bytes, whatever code made it. Any other result decides only what this code made. */
async function redo(
  { jobs, matches, alsoRuns, ...unit }: Piece,
  runner: Runner,
  ours: Set<string>,
): Promise<AuditedUnit> {
  const results = await runner.results(jobs);
  // It throws where what was stored is not even of the form that the stage takes.
  const isEqual = await (async () => matches(results))().catch(() => false);
  const isOurs = ours.has(unit.stage) && ours.has(alsoRuns ?? unit.stage);
  return { ...unit, matches: isEqual, decided: isOurs || (isEqual && unit.name === unit.stage) };
}

/** What `refresh` would have to do, with an empty cache. */
function remedyFor(run: Run, graph: Stage[], cache: string): Audit["remedy"] {
  const { run: due, coreSeconds } = statusOf(graph, { cache }, finderIn(run, graph));
  const heavy = graph.filter((stage) => due.includes(stage.id) && isHeavy(stage, run)).map(({ id }) => id);
  return { command: ["refresh", ...(run.folder === PUBLISHED ? [] : [run.folder])], heavy, coreSeconds };
}

function outcomeOf(units: AuditedUnit[]): AuditedStage["outcome"] {
  if (units.some(({ matches, decided }) => decided && !matches)) return "failed";
  return units.every(({ decided }) => decided) ? "passed" : "not decided";
}

/** One entry for each stage of the run, and one for its exports. */
function stagesOf({ stages }: Manifest, units: AuditedUnit[], pieces: Piece[], chosen: Piece[]): AuditedStage[] {
  return [...new Set([...stages.map(({ id }) => id), ...units.map(({ stage }) => stage)])].map((id) => {
    const own = units.filter(({ stage }) => stage === id);
    // In an archive the jackknife is computed again only together with its chains.
    const direct = pieces.filter(({ stage }) => stage === id);
    const all = direct.length > 0 ? direct : pieces.filter(({ alsoRuns }) => alsoRuns === id);
    const done = all.filter((piece) => chosen.includes(piece));
    const redone =
      id === EXPORTS || (all.length > 0 && done.length === all.length) ? "whole" : done.length > 0 ? "part" : "none";
    return { id, outcome: outcomeOf(own), redone };
  });
}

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
  warnOfUnknown("audit", options, { ...WORKER_OPTIONS, seed: true, seconds: true });
  const { seconds = DEFAULT_SECONDS, workers, progress, signal = new AbortController().signal } = options;
  const seed = requireSeed(options.seed ?? randomInt(1e9));
  if (!(typeof seconds === "number" && seconds > 0))
    throw new InputError(`--seconds is ${shown(seconds)}; give a number above 0`);
  const run = openRun(folder);
  run.requireFinished();
  const { code, commit, release } = run.record;
  const isOurCode = code === codeOfResults();
  const report = (units: AuditedUnit[], stages: AuditedStage[], share: number): Audit => {
    const outcome = outcomeOf(units);
    const passed = outcome === "not decided" ? null : outcome === "passed";
    const otherCode = isOurCode || passed ? null : { commit, release };
    return { schemaVersion: 1, seed, otherCode, passed, share, stages, units };
  };
  const damage = damageOf(run);
  if (damage.length > 0) {
    const stages = stagesOf(run.record, damage, [], []).map(
      (stage): AuditedStage => (stage.outcome === "failed" ? stage : { ...stage, outcome: "not decided" }),
    );
    return report(damage, stages, 0);
  }

  const graph = graphOf(run);
  const matching = graph.filter((stage) => holds(stage, run));
  const ours = madeByUs(graph, matching, run, isOurCode);
  const recorded = graph.filter((stage) => [stage, ...neededStages(stage)].every(({ id }) => run.stage(id)));
  const { pieces, chosen } = choosePieces(run, recorded, ours, { seed, seconds, signal });
  // Never the user's cache, which could hold the very results that are in doubt.
  return inScratch(async (cache) => {
    const remedy = remedyFor(run, graph, cache);
    const redone = await withSession({ workers, signal, progress, cache }, ({ runner }) =>
      Promise.all(chosen.map((piece) => redo(piece, runner, ours))),
    );
    const isVerified = (id: string): boolean =>
      !ours.has(id) && redone.some(({ name, matches }) => name === id && matches);
    const keys = [...new Set([...(isOurCode ? graph : []), ...run.record.stages].map(({ id }) => id))]
      .filter((id) => !matching.some((stage) => stage.id === id) && !isVerified(id))
      .map(
        (id): AuditedUnit => ({
          stage: id,
          kind: "key",
          name: `${id}, against the profile, seed and inputs in the manifest`,
          matches: false,
          decided: ours.has(id),
        }),
      );
    const units = [...keys, ...redone, ...compareCopies(run, ours)];
    const result = report(units, stagesOf(run.record, units, pieces, chosen), shareOf(chosen, graph, run.record));
    return result.otherCode ? { ...result, remedy } : result;
  });
}
