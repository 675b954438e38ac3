// Which pieces of a run an audit computes again, and how much of the run they are.
import type { Provenance } from "../../../schemas/source/manifest.ts";
import { hashOf, jobsOf } from "../../engine/keys.ts";
import type { Stage } from "../../engine/stage.ts";
import type { Run } from "../../files/runs/run.ts";
import { isHeavy } from "../../files/runs/standing.ts";
import { sum } from "../../science/statistics/sums.ts";
import { type Piece, piecesOf, wholeStage } from "./pieces.ts";

/** Of the budget. Without this limit one long chain could be the whole sample. */
const LARGEST_SHARE = 0.25;

export interface Sampling {
  seed: number;
  seconds: number;
  signal: AbortSignal;
}

const secondsOf = ({ jobs }: Pick<Piece, "jobs">): number => sum(jobs.map(({ seconds }) => seconds));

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

/** Every piece of these stages, and those to compute again. `ours` are the stages that this code made. */
export function choosePieces(
  run: Run,
  stages: Stage[],
  ours: Set<string>,
  { seed, seconds, signal }: Sampling,
): { pieces: Piece[]; chosen: Piece[] } {
  const changed = stages.filter(({ id }) => !ours.has(id));
  const heavyJobs = changed
    .filter((stage) => isHeavy(stage, run))
    .flatMap((stage) => wholeStage(stage, run, signal).jobs);
  const heavySeconds = secondsOf({ jobs: [...new Map(heavyJobs.map((job) => [job.key, job])).values()] });
  // Part of the heavy stages would decide nothing, so they are computed in whole only if all of them fit.
  const fits = heavySeconds <= seconds;
  const inWhole = changed.filter((stage) => fits || !isHeavy(stage, run));
  const whole = inWhole.map((stage) => wholeStage(stage, run, signal));
  const isVerified = (id: string | undefined): boolean => inWhole.some((stage) => stage.id === id);
  const rest = stages
    .flatMap((stage) => (inWhole.includes(stage) ? [] : piecesOf(stage, run, signal)))
    .filter(({ alsoRuns }) => !isVerified(alsoRuns));
  const [free, costly] = [true, false].map((isFree) => rest.filter(({ jobs }) => (jobs.length === 0) === isFree));
  const sample = drawSample(costly, seed, fits ? seconds - heavySeconds : seconds);
  return { pieces: [...whole, ...rest], chosen: [...whole, ...sample, ...free] };
}

/** Each stage's recorded time, shared among its units as the forecast would share it. */
export function shareOf(done: Piece[], graph: Stage[], { stages }: Provenance): number {
  const covered = stages.map(({ id, seconds }) => {
    const [stage, pieces] = [graph.find((each) => each.id === id), done.filter((piece) => piece.stage === id)];
    const whole = stage ? secondsOf({ jobs: jobsOf(stage) }) : 0;
    return seconds * (whole > 0 ? sum(pieces.map(secondsOf)) / whole : Math.min(1, pieces.length));
  });
  return Math.min(1, sum(covered) / sum(stages.map(({ seconds }) => seconds)) || 0);
}
