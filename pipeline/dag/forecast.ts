import { existsSync } from "node:fs";
import type { EntryHeader } from "../../schemas/source/entry.ts";
import { origin, paramsHash, stageKey, unitKey } from "./keys.ts";
import type { Outcome } from "./run.ts";
import { neededStages, type Stage } from "./stage.ts";
import type { Store } from "./store.ts";

export interface Forecast {
  id: string;
  /** Why it would run; null if it is cached. */
  reason: string | null;
  /** On one core. */
  seconds: number;
}

function whyMissing(stage: Stage, earlier: EntryHeader[]): string {
  const sameId = earlier.filter(({ id }) => id === stage.id);
  if (sameId.length === 0) return "it is not in the cache";
  const sameParams = sameId.filter(({ params }) => params === paramsHash(stage));
  if (sameParams.length === 0) return "its parameters changed";
  return sameParams.some(({ code }) => code === origin(`stages/${stage.kind}`).code)
    ? "its inputs changed"
    : "its code changed";
}

/** What a run would do, without doing it, and what it would find in the cache. `stages` must come after their needs. */
export function forecast(
  stages: readonly Stage[],
  store: Store,
  force: boolean,
): { forecasts: Forecast[]; cached: Omit<Outcome, "ran">[] } {
  const cached = new Map<Stage, Omit<Outcome, "ran">>();
  let earlier: EntryHeader[] | undefined;
  const forecasts = stages.map((stage) => {
    const needs = neededStages(stage);
    const waitingOn = needs.find((need) => !cached.has(need));
    const key = stageKey(
      stage,
      needs.map((need) => cached.get(need)?.header.sha256 ?? ""),
    );
    const entry = force || waitingOn ? undefined : store.read("stages", key);
    if (entry) {
      cached.set(stage, { stage, key, ...entry });
      return { id: stage.id, reason: null, seconds: 0 };
    }
    earlier ??= store.keys("stages").flatMap((stored) => store.read("stages", stored)?.header ?? []);
    const units = stage.units();
    const left = units.filter((unit) => force || !store.read("units", unitKey(unit)));
    const cause = force
      ? "--force"
      : waitingOn
        ? `it needs ${waitingOn.id}`
        : existsSync(store.path("stages", key))
          ? "its cached copy is damaged"
          : whyMissing(stage, earlier);
    const reason =
      left.length < units.length ? `${cause}; ${units.length - left.length} of ${units.length} units are done` : cause;
    return { id: stage.id, reason, seconds: left.reduce((total, { seconds }) => total + seconds, stage.seconds) };
  });
  return { forecasts, cached: [...cached.values()] };
}
