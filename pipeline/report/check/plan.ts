// A check is planned from the profile first, and only then looks at the run. It ends as passed, failed or not decided.
import type { Check } from "../../../schemas/source/check.ts";
import type { Due } from "../due.ts";

/** A deviation that is normal for an honest run. */
export interface Score {
  sigma: number;
  detail: string;
  /** Where only an excess is a fault. */
  oneSided?: boolean;
}

export interface Verdict {
  holds: boolean;
  detail: string;
}

export interface Planned {
  id: string;
  name: string;
  /** By default it is always due. */
  due?: Due;
  /** Nothing, or a text that says what is lacking, if the run does not have what the check needs. */
  found: Score | Verdict | string | null | undefined;
}

export const verdict = (holds: boolean, detail: string): Verdict => ({ holds, detail });

export const isScore = (found: Planned["found"]): found is Score =>
  typeof found === "object" && found !== null && "sigma" in found;

/** What is absent fails if it is due, and never passes. A score fails beyond `threshold`. */
export function settle({ id, name, due = true, found }: Planned, group: Check["group"], threshold = 0): Check {
  const ending = (outcome: Check["outcome"], detail: string): Check => {
    const [passed, applies] = [outcome !== "failed", outcome !== "not decided"];
    return { id, group, name, outcome, passed, applies, sigma: isScore(found) ? found.sigma : null, detail };
  };
  if (!found || typeof found === "string")
    return due === true
      ? { ...ending("failed", found ?? "this check is due, but the run lacks what it compares"), absent: true }
      : ending("not decided", due);
  const holds = isScore(found) ? (found.oneSided ? found.sigma : Math.abs(found.sigma)) <= threshold : found.holds;
  return ending(holds ? "passed" : "failed", found.detail);
}
