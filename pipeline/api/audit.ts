import { randomInt } from "node:crypto";
import type { Audit, AuditedUnit } from "../../schemas/source/audit.ts";
import type { Manifest } from "../../schemas/source/manifest.ts";
import { Table } from "../../schemas/source/table.ts";
import { inScratch } from "../engine/files.ts";
import { hashOf, jobsOf, stageKey } from "../engine/keys.ts";
import type { Runner } from "../engine/runner.ts";
import { neededStages, type Outcome, type Stage } from "../engine/stage.ts";
import { InputError } from "../errors.ts";
import { artifactPath } from "../files/runs/layout.ts";
import { openRun, type Run } from "../files/runs/run.ts";
import { readReference } from "../files/runs/stored.ts";
import { sum } from "../science/statistics/sums.ts";
import { outsideAnalysis, reproduction } from "../stages/graph.ts";
import { type Piece, piecesOf } from "../stages/pieces.ts";
import { requireSeed, shown } from "./arguments.ts";
import { WORKER_OPTIONS, warnOfUnknown } from "./options.ts";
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
/** Of the budget. Without this limit one long chain could be the whole sample. */
const LARGEST_SHARE = 0.25;

const secondsOf = ({ jobs }: Pick<Piece, "jobs">): number => sum(jobs.map(({ seconds }) => seconds));

function graphOf(run: Run<Manifest>): Stage[] {
  const { profile, files, command } = run.record;
  const origin = { profile, files, command };
  const graph = profile
    ? reproduction(profile, readReference(), origin)
    : outsideAnalysis(run.all(Table, "import"), readReference(), origin);
  return graph.filter(({ id }) => id !== "site");
}

/** A key holds the seed, the budgets and the hashes of the inputs. So this finds a manifest that does not describe its run. */
function keyUnits(graph: Stage[], { record }: Run<Manifest>): AuditedUnit[] {
  const recorded = new Map(record.stages.map((stage) => [stage.id, stage]));
  const outcomeOf = ({ id }: Stage) => ({ header: { sha256: recorded.get(id)?.sha256 } }) as Outcome;
  const keys = new Map(graph.map((stage) => [stage.id, hashOf(stageKey(stage, outcomeOf))]));
  return [...new Set([...keys.keys(), ...recorded.keys()])]
    .filter((id) => keys.get(id) !== recorded.get(id)?.key)
    .map((id) => ({
      stage: id,
      kind: "key",
      name: `${id}, against the profile, seed and inputs in the manifest`,
      matches: false,
    }));
}

/** In a random order, but with the kinds taking turns, so that the many short chains cannot crowd out the rest. */
function drawSample(pieces: Piece[], seed: number, budget: number): Piece[] {
  if (sum(pieces.map(secondsOf)) <= budget) return pieces;
  const turns = new Map<string, number>();
  const ordered = pieces
    .map((piece) => ({ piece, lot: hashOf([seed, piece.name]) }))
    .sort((a, b) => (a.lot < b.lot ? -1 : 1))
    .map(({ piece }) => {
      turns.set(piece.kind, (turns.get(piece.kind) ?? 0) + secondsOf(piece));
      return { piece, turn: turns.get(piece.kind) as number };
    })
    .sort((a, b) => a.turn - b.turn);
  let left = budget;
  return ordered.flatMap(({ piece }) => {
    if (secondsOf(piece) > Math.min(left, LARGEST_SHARE * budget)) return [];
    left -= secondsOf(piece);
    return [piece];
  });
}

async function redo({ jobs, matches, ...unit }: Piece, runner: Runner): Promise<AuditedUnit> {
  const results = await runner.results(jobs);
  try {
    return { ...unit, matches: await matches(results) };
  } catch {
    // What was stored is not even of the form that the stage takes.
    return { ...unit, matches: false };
  }
}

/** Each stage's recorded time, shared among its units as the forecast would share it. */
function shareOf(done: Piece[], graph: Stage[], { stages }: Manifest): number {
  const covered = stages.map(({ id, seconds }) => {
    const [stage, pieces] = [graph.find((each) => each.id === id), done.filter((piece) => piece.stage === id)];
    const whole = stage ? secondsOf({ jobs: jobsOf(stage) }) : 0;
    return seconds * (whole > 0 ? sum(pieces.map(secondsOf)) / whole : Math.min(1, pieces.length));
  });
  return Math.min(1, sum(covered) / sum(stages.map(({ seconds }) => seconds)) || 0);
}

/**
 * Computes a random sample of a run's chains and populations again, and all of its derived stages.
 *
 * @param folder A run or an archive. By default, the published run.
 * @param options The flags of `queens audit`, by name.
 * @returns `passed`, the `units` that were compared, and their `share` of the run's work. Where something differs
 *   and the run came from other code, `passed` is null and `otherCode` names the commit to check out.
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
  const otherCode = code === codeOfResults() ? null : { commit, release };
  const report = { schemaVersion: 1 as const, seed, otherCode };
  const damaged = run
    .damaged()
    .map(
      (id): AuditedUnit => ({ stage: id, kind: "file", name: `${artifactPath(id)}, against its hash`, matches: false }),
    );
  if (damaged.length > 0) return { ...report, passed: false, share: 0, units: damaged };

  const graph = graphOf(run);
  const isRecorded = ({ id }: Stage): boolean => run.record.stages.some((stage) => stage.id === id);
  const pieces = graph
    .filter((stage) => [stage, ...neededStages(stage)].every(isRecorded))
    .flatMap((stage) => piecesOf(stage, run, signal));
  const chosen = [
    ...drawSample(
      pieces.filter(({ jobs }) => jobs.length > 0),
      seed,
      seconds,
    ),
    ...pieces.filter(({ jobs }) => jobs.length === 0),
  ];
  // Never the user's cache, which could hold the very results that are in doubt.
  const redone = await inScratch((cache) =>
    withSession({ workers, signal, progress, cache }, ({ runner }) =>
      Promise.all(chosen.map((piece) => redo(piece, runner))),
    ),
  );
  const units = [...(otherCode ? [] : keyUnits(graph, run)), ...redone];
  const passed = units.every(({ matches }) => matches) || (otherCode ? null : false);
  return { ...report, passed, share: shareOf(chosen, graph, run.record), units };
}
