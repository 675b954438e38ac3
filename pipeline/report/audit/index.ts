// `queens audit`: which stages this code must give again bit for bit, and how each of them ends.
import type { AuditedStage, AuditedUnit } from "../../../schemas/source/audit.ts";
import type { Runner } from "../../engine/runner.ts";
import { neededStages, type Stage } from "../../engine/stage.ts";
import { InputError } from "../../errors.ts";
import { artifactPath } from "../../files/runs/layout.ts";
import type { Run } from "../../files/runs/run.ts";
import { hasSameKey, holds } from "../../files/runs/standing.ts";
import { missingStages } from "../due.ts";
import { auditExports, EXPORTS } from "./exports.ts";
import type { Piece } from "./pieces.ts";
import { choosePieces, type Sampling, shareOf } from "./sample.ts";
import { summaryDepartures } from "./summary.ts";

export interface Findings {
  share: number;
  stages: AuditedStage[];
  units: AuditedUnit[];
}

const mismatch = (stage: string, kind: AuditedUnit["kind"], name: string, decided = true): AuditedUnit => {
  return { stage, kind, name, matches: false, decided };
};

export function outcomeOf(units: AuditedUnit[]): AuditedStage["outcome"] {
  if (units.some(({ matches, decided }) => decided && !matches)) return "failed";
  return units.every(({ decided }) => decided) ? "passed" : "not decided";
}

/** One entry for each stage of the run, and one for its exports. */
function stagesOf({ record: { stages } }: Run, units: AuditedUnit[], pieces: Piece[], chosen: Piece[]): AuditedStage[] {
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

/** What holds for a run of any code: it has every stage of its profile, and each artifact matches its hash. */
export function auditFiles(run: Run): Findings {
  const units = [
    ...missingStages(run.record).map((id) => mismatch(id, "list", `${id}, which the manifest lacks`)),
    ...run.damaged().map((id) => mismatch(id, "file", `${artifactPath(id)}, which ${run.damageTo(id)}`)),
  ];
  const stages = stagesOf(run, units, [], []).map(
    (stage): AuditedStage => (stage.outcome === "failed" ? stage : { ...stage, outcome: "not decided" }),
  );
  return { share: 0, stages, units };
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
function compareCopies(run: Run, ours: Set<string>): AuditedUnit[] {
  try {
    const places = summaryDepartures(run).map((place) => `summary.json at ${place}, against the other artifacts`);
    return [...places.map((name) => mismatch("summary", "stage", name)), ...auditExports(run, ours.has("tables"))];
  } catch (error) {
    const cause = error instanceof InputError ? error.message : "an artifact is not of its stage's form";
    return [mismatch("summary", "stage", `summary.json and the exports, since ${cause}`)];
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

/** `isOurCode` says that the manifest names this very code, so that even a changed key is a fault. */
export async function auditStages(
  run: Run,
  graph: Stage[],
  isOurCode: boolean,
  sampling: Sampling,
  runner: Runner,
): Promise<Findings> {
  const matching = graph.filter((stage) => holds(stage, run));
  const ours = madeByUs(graph, matching, run, isOurCode);
  const recorded = graph.filter((stage) => [stage, ...neededStages(stage)].every(({ id }) => run.stage(id)));
  const { pieces, chosen } = choosePieces(run, recorded, ours, sampling);
  const redone = await Promise.all(chosen.map((piece) => redo(piece, runner, ours)));
  const isVerified = (id: string): boolean =>
    !ours.has(id) && redone.some(({ name, matches }) => name === id && matches);
  const keys = [...new Set([...(isOurCode ? graph : []), ...run.record.stages].map(({ id }) => id))]
    .filter((id) => !matching.some((stage) => stage.id === id) && !isVerified(id))
    .map((id) => mismatch(id, "key", `${id}, against the profile, seed and inputs in the manifest`, ours.has(id)));
  const units = [...keys, ...redone, ...compareCopies(run, ours)];
  return { share: shareOf(chosen, graph, run.record), stages: stagesOf(run, units, pieces, chosen), units };
}
