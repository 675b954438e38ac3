import { existsSync } from "node:fs";
import type { EntryHeader, StageKey } from "../../schemas/source/entry.ts";
import { hashOf, jobsOf, stageKey } from "./keys.ts";
import { type Finder, neededStages, type Outcome, type Stage } from "./stage.ts";
import type { Store } from "./store.ts";

export interface Forecast {
  id: string;
  /** Why it would run; null if it is cached. */
  reason: string | null;
  /** On one core. */
  seconds: number;
}

/** In the order in which the fields are compared. */
const CHANGES: Record<keyof StageKey, string> = {
  id: "it is not in the cache",
  params: "its parameters changed",
  code: "its code changed",
  task: "its code changed",
  schema: "its schema changed",
  inputs: "its inputs changed",
  provenance: "a stage that it shows ran again",
};

/** Names the first field in which the key differs from the nearest stored one. */
function whyMissing(key: StageKey, stored: EntryHeader[]): string {
  let alike = stored.filter(({ id }) => id === key.id);
  // The first release did not store the fields of its keys.
  if (alike.length > 0 && alike.every((header) => !header.key)) return CHANGES.code;
  for (const field of Object.keys(CHANGES) as (keyof StageKey)[]) {
    alike = alike.filter((header) => header.key?.[field] === key[field]);
    if (alike.length === 0) return CHANGES[field];
  }
  return CHANGES.id;
}

/** What a run would do, without doing it. Each of `stages` must come after its needs. */
export function forecast(stages: readonly Stage[], store: Store, force: boolean, find?: Finder): Forecast[] {
  const cached = new Map<Stage, Outcome>();
  /** Two stages may share a unit, which runs once. */
  const counted = new Set<string>();
  let stored: EntryHeader[] | undefined;

  function causeOf(stage: Stage): string | null {
    if (force) return "--force";
    const waitingOn = [...neededStages(stage), ...stage.shows].find((need) => !cached.has(need));
    if (waitingOn) return `it needs ${waitingOn.id}`;
    const fields = stageKey(stage, (earlier) => cached.get(earlier) as Outcome);
    const key = hashOf(fields);
    const entry = find?.(stage, fields) ?? store.read("stages", key);
    if (entry) {
      cached.set(stage, { stage, key, fields, ran: false, ...entry });
      return null;
    }
    if (existsSync(store.path("stages", key))) return "its cached copy is damaged";
    stored ??= store.keys("stages").flatMap((other) => store.read("stages", other)?.header ?? []);
    return whyMissing(fields, stored);
  }

  return stages.map((stage) => {
    const cause = causeOf(stage);
    if (!cause) return { id: stage.id, reason: null, seconds: 0 };
    const jobs = jobsOf(stage);
    const left = jobs.filter(({ key }) => force || !store.read("units", key));
    const unshared = left.filter(({ key }) => !counted.has(key));
    for (const { key } of left) counted.add(key);
    const reason =
      left.length < jobs.length ? `${cause}; ${jobs.length - left.length} of ${jobs.length} units are done` : cause;
    return { id: stage.id, reason, seconds: unshared.reduce((total, { seconds }) => total + seconds, stage.seconds) };
  });
}
