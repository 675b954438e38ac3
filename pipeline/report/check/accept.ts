// What a run has lost against its profile and its baseline. A new value may replace the old one, but
// --accept must not make an absence the new standard unless the user names it.
import type { Check, Difference } from "../../../schemas/source/check.ts";
import type { Run } from "../../files/runs/run.ts";
import { describeMoves, type Move, movedStages } from "../moves.ts";

/** The lists whose length follows from the profile or the code, and not from the noise. */
const RESULT_LISTS =
  /(^|\.)(points|sizes|counts|estimates|entropies|energies|integrators|variants|tables|rows|methods)\.length$|^claims\.length$/;

function isLoss({ path, before, after }: Move): boolean {
  if (path.endsWith(".length")) return RESULT_LISTS.test(path) && (after as number) < (before as number);
  if (after === "absent" || after === "not tested") return true;
  // A note or a flag may go, but not a number or a record of them.
  return (after === null || after === undefined) && before !== null && typeof before !== "string";
}

/** These only show the other stages, so they lose whatever those lose. */
const SHOWING = /^(summary|comparison|tables|claims)$/;
/** These hold nothing but results that have checks of their own. */
const CHECKED = /^(integrate|peak|estimate|fit|simulate)\b/;

export function lostChecks(checks: Check[], passedBefore: string[]): Difference[] {
  const now = new Map(checks.map((check) => [check.id, check]));
  const ids = new Set([...checks.filter((check) => check.absent).map(({ id }) => id), ...passedBefore]);
  return [...ids].flatMap((id) => {
    const check = now.get(id);
    if (!check) return { id, detail: "the baseline passed this check, and it is no longer made" };
    return check.absent || check.outcome === "not decided" ? { id, detail: `${check.name}: ${check.detail}` } : [];
  });
}

/** The lost checks, and then any loss in an artifact that those do not account for. */
export function lossesOf(run: Run, baseline: Run | undefined, lost: Difference[]): Difference[] {
  const inArtifacts = (baseline ? movedStages(run, baseline) : []).flatMap(({ id, moves }) => {
    const gone = moves.filter(isLoss);
    const isExplained = lost.length > 0 && (SHOWING.test(id) || CHECKED.test(id));
    return gone.length > 0 && !isExplained ? { id, detail: describeMoves(gone) } : [];
  });
  return [...lost, ...inArtifacts.filter(({ id }) => !lost.some((loss) => loss.id === id))];
}

/** A name is an id, or the part of one before its colon, which names it for every size. */
export function isNamedBy(name: string, id: string): boolean {
  return id === name || id.startsWith(`${name}:`);
}
