// Which stages of a stored run still hold under this code. `audit` and `refresh` both ask.
import type { StageKey } from "../../../schemas/source/entry.ts";
import type { StageRecord } from "../../../schemas/source/manifest.ts";
import { decode } from "../../engine/encoding.ts";
import { basisOf, hashOf, SENTENCE, stageKey } from "../../engine/keys.ts";
import { type Finder, neededStages, type Outcome, type Stage } from "../../engine/stage.ts";
import { schemaErrors } from "../../engine/validation.ts";
import { isRaw } from "./layout.ts";
import type { Run } from "./run.ts";

const HEAVY_KINDS = ["simulate", "dynamics", "estimate", "count"];

/** The simulation whose raw bins this stage needs, if the run has not kept them. */
export function lackingRaw(stage: Stage, run: Run): Stage | undefined {
  return neededStages(stage).find(({ id }) => isRaw(id) && !run.artifacts.has(id));
}

/** Whether it takes chains, populations or counts to compute this stage of the run again. */
export function isHeavy(stage: Stage, run: Run): boolean {
  return HEAVY_KINDS.includes(stage.kind) || lackingRaw(stage, run) !== undefined;
}

/** Today's key, with the inputs that the run stored. */
const keyIn = (stage: Stage, run: Run): StageKey =>
  stageKey(stage, ({ id }) => ({ header: { sha256: run.stage(id)?.sha256 } }) as Outcome);

export const hasSameKey = (stage: Stage, run: Run): boolean => hashOf(keyIn(stage, run)) === run.stage(stage.id)?.key;

/** Whether this code would store the same artifact. */
export function holds(stage: Stage, run: Run, key = keyIn(stage, run)): boolean {
  const record = run.stage(stage.id);
  if (!record || record.key === hashOf(key)) return record !== undefined;
  if (!isHeavy(stage, run) || record.basis !== basisOf(stage, key, record.key)) return false;
  // Only sentences or the schema have changed. That changes no valid artifact that has no sentence in it.
  const text = run.artifacts.get(stage.id)?.toString();
  return text === undefined || (!SENTENCE.test(text) && schemaErrors(stage.schema, decode(text)).length === 0);
}

/** Gives a runner the stages that hold, each with the time and the commit that made it. */
export function finderIn(run: Run, graph: Stage[]): Finder {
  const hasReader = (raw: Stage): boolean =>
    graph.some((stage) => lackingRaw(stage, run) === raw && !holds(stage, run));
  return (stage, key) => {
    if (!holds(stage, run, key) || hasReader(stage)) return undefined;
    const { sha256, seconds, commit } = run.stage(stage.id) as StageRecord;
    const header = { schemaVersion: 1 as const, sha256, seconds, commit, module: "", code: key.code };
    // Raw bins that are absent, and that no stage will read, count by their hash alone.
    return { header, content: run.artifacts.get(stage.id) ?? Buffer.alloc(0) };
  };
}
