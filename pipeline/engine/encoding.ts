// How stored text becomes an input, and a result becomes text. Every key covers this file, and no other part of
// the runner or the workers: those only move the text, and its hash shows any damage.
import { RunError } from "../errors.ts";
import { mapNeeds, type Stage, type StageContext, type Task, type TaskContext } from "./stage.ts";

/** Small artifacts are indented, for people and for diffs. */
const LONGEST_INDENTED = 16000;

export function decode<Value = unknown>(content: Buffer | string): Value {
  return JSON.parse(content.toString());
}

function refuseNonFinite(item: unknown, key: string, source: string): void {
  if (typeof item === "number" && !Number.isFinite(item)) throw new RunError(`${source} produced ${item} for "${key}"`);
  if (Array.isArray(item)) for (const member of item) refuseNonFinite(member, key, source);
  else if (typeof item === "object" && item !== null)
    for (const [name, member] of Object.entries(item)) refuseNonFinite(member, name, source);
}

/** A NaN would be saved as null, which a schema may allow, so it is refused first. */
export function encode(saved: unknown, source: string): string {
  refuseNonFinite(saved, "", source);
  const text = JSON.stringify(saved);
  return `${text.length < LONGEST_INDENTED ? JSON.stringify(saved, null, 2) : text}\n`;
}

/** The text of a stage's artifact. */
export async function evaluate(
  stage: Stage,
  contentOf: (need: Stage) => Buffer | string,
  units: Buffer[],
  context: Omit<StageContext, "results">,
): Promise<string> {
  const inputs = mapNeeds(stage, (need) => decode(contentOf(need)));
  return encode(await stage.run(inputs, { ...context, results: units.map(decode) }), stage.id);
}

/** The text of a unit's result. It goes on from `saved`, and offers the text of each state to `checkpoint`. */
export function evaluateUnit(
  task: Task,
  params: unknown,
  saved: Buffer | undefined,
  report: TaskContext["report"],
  checkpoint: (text: () => string) => void,
): string {
  const result = task.run(params, {
    resumed: saved && decode(saved),
    report,
    checkpoint: (state) => checkpoint(() => JSON.stringify(state())),
  });
  return JSON.stringify(result);
}
