// A run of smoke against the stored one: its artifacts, its exports and the checks that it passed.
import type { Check, Difference } from "../../../schemas/source/check.ts";
import { formatSome } from "../../files/numbers.ts";
import { exportFiles, NUMBER, storedExports } from "../../files/runs/exports.ts";
import type { Files } from "../../files/runs/layout.ts";
import type { Run } from "../../files/runs/run.ts";
import { exportsDue } from "../due.ts";
import { changedFiles, describeMoves, largestOf, movedStages } from "../moves.ts";
import { lostChecks } from "./accept.ts";
import { type Planned, settle, verdict } from "./plan.ts";

export const baselineCheck = (plan: Pick<Planned, "due" | "found">): Check =>
  settle({ id: "baseline", name: "results equal the baseline", ...plan }, "baseline");

/**
 * The artifacts may differ in their last digits, and an export may then round the other way. So the digits are those that
 * today's code exports from the baseline's own artifacts. The rest of the text is also compared with the run's.
 */
function changedExports(run: Run, baseline: Run): Difference[] {
  const stored = storedExports(baseline.folder);
  const withoutNumbers = (files: Files): Files =>
    new Map([...files].map(([name, text]) => [name, Buffer.from(String(text).replaceAll(NUMBER, "#"))]));
  const byDigits = changedFiles(stored, exportFiles(baseline));
  return byDigits.length > 0 ? byDigits : changedFiles(withoutNumbers(stored), withoutNumbers(exportFiles(run)));
}

/** Names the first thing that moved. `checks` are the run's other checks, and `passedBefore` the baseline's. */
export function compareWithBaseline(run: Run, baseline: Run, checks: Check[] = [], passedBefore: string[] = []): Check {
  const failed = (what: string): Check =>
    baselineCheck({ found: verdict(false, `${what}; if that is meant, pass --accept`) });
  const moved = movedStages(run, baseline);
  if (moved.length > 0) {
    const [{ id, moves }] = moved;
    const place = moved.length === 1 ? "only stage" : `first of ${moved.length} stages`;
    return {
      ...failed(`${id} is the ${place} to differ: ${describeMoves(moves)}`),
      sigma: largestOf(moves).sigma,
      stage: id,
    };
  }
  const [first, ...others] = exportsDue(baseline.record) === true ? changedExports(run, baseline) : [];
  if (first)
    return failed(
      `${first.id} differs${others.length > 0 ? `, with ${others.length} more exports` : ""}: ${first.detail}`,
    );
  const lost = lostChecks(checks, passedBefore).flatMap(({ id }) => (passedBefore.includes(id) ? id : []));
  if (lost.length > 0) return failed(`the baseline passed ${formatSome(lost)}, which this run no longer decides`);
  return baselineCheck({ found: verdict(true, `all ${run.record.stages.length} stages and their exports agree`) });
}
