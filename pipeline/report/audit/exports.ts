// The exports in a run's folder, against those that its artifacts give.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { AuditedUnit } from "../../../schemas/source/audit.ts";
import { readIfPresent } from "../../engine/files.ts";
import { exportFiles, NUMBER, storedExports } from "../../files/runs/exports.ts";
import { isRaw, placeIn } from "../../files/runs/layout.ts";
import { CRLF_FAULT, withLineFeeds } from "../../files/runs/line-ends.ts";
import type { Run } from "../../files/runs/run.ts";
import { exportsDue } from "../due.ts";

export const EXPORTS = "exports";
const numbersIn = (bytes: Buffer): string[] => bytes.toString().match(NUMBER) ?? [];

/** A later release may add a column or change a word, but it keeps the numbers and their order. */
function keepsNumbers(stored: Buffer, made: Buffer): boolean {
  const wanted = numbersIn(stored);
  let found = 0;
  for (const number of numbersIn(made)) if (number === wanted[found]) found++;
  return found === wanted.length;
}

/** `isOurs` says that this code wrote them. There are none in an archive of a release before 0.6.0, which kept no exports. */
export function auditExports(run: Run, isOurs: boolean): AuditedUnit[] {
  const folder = join(run.folder, EXPORTS);
  const pathOf = (name: string): string => join(run.folder, placeIn(run.folder, name));
  if (
    exportsDue(run.record) !== true &&
    !isOurs &&
    !existsSync(folder) &&
    !existsSync(pathOf(`${EXPORTS}/tables/table-3.tex`)) &&
    ![...run.artifacts.keys()].some(isRaw)
  )
    return [];
  const unit = (name: string, matches: boolean, decided: boolean): AuditedUnit => ({
    stage: EXPORTS,
    kind: "export",
    name,
    matches,
    decided,
  });
  const made = exportFiles(run);
  const compared = [...made].map(([name, content]) => {
    const stored = readIfPresent(pathOf(name));
    if (!stored) return unit(`${name}, which is missing`, false, isOurs);
    if (!stored.equals(content) && withLineFeeds(stored).equals(content))
      return unit(`${name}, which ${CRLF_FAULT}`, false, true);
    return unit(name, stored.equals(content), isOurs || stored.equals(content) || !keepsNumbers(stored, content));
  });
  // It may be the user's own file, but a reader could take it for ours.
  const strays = [...storedExports(run.folder).keys()].filter((name) => !made.has(name));
  return [...compared, ...strays.map((name) => unit(`${name}, which no artifact gives`, false, false))];
}
