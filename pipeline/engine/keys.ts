// A cache key is the hash of a record. Whatever can change an entry's bytes must be in one of its fields.
import { readFileSync } from "node:fs";
import type { TSchema } from "@sinclair/typebox";
import type { StageKey } from "../../schemas/source/entry.ts";
import { builtFile } from "../paths.ts";
import type { Job } from "./executor.ts";
import { sha256 } from "./files.ts";
import { mapNeeds, type Outcome, type Stage } from "./stage.ts";

let known: Record<string, string> | undefined;

function fingerprints(): Record<string, string> {
  known ??= JSON.parse(readFileSync(builtFile("fingerprints.json"), "utf8")) as Record<string, string>;
  return known;
}

/** The hash of all the code that a module, such as stages/fit or tasks/chain, can run. Undefined if there is none such. */
export function codeOf(module: string): string | undefined {
  return fingerprints()[module];
}

export function allCodes(): string[] {
  return Object.values(fingerprints());
}

export function origin(group: "stage" | "task", name: string): { module: string; code: string } {
  const module = `${group}s/${name}`;
  const code = codeOf(module);
  if (code) return { module, code };
  const wanted = `${name}${group === "stage" ? "Stage" : "Task"}`;
  throw new Error(`the build found no code for the ${group} ${name}; export it as ${wanted} from pipeline/stages/`);
}

export function hashOf(value: unknown): string {
  return sha256(JSON.stringify(value));
}

const schemaHashes = new WeakMap<TSchema, string>();

/** A schema's descriptions are its comments, so they are left out. */
function hashSchema(schema: TSchema): string {
  const rules = (name: string, item: unknown): unknown =>
    name === "description" && typeof item === "string" ? undefined : item;
  const hash = schemaHashes.get(schema) ?? sha256(codeOf("validation") + JSON.stringify(schema, rules));
  schemaHashes.set(schema, hash);
  return hash;
}

/** It leaves out the stage, so that another grid, size or number of replicas reuses the unit. */
export function unitKey(task: string, params: unknown): string {
  return hashOf({ code: origin("task", task).code, params });
}

/** The stage's units, each under its key. */
export function jobsOf({ task, units }: Stage): Job[] {
  if (!task) return [];
  return units().map(({ params, seconds }) => ({ task: task.name, params, seconds, key: unitKey(task.name, params) }));
}

/** `outcomeOf` must know every stage that this one needs or shows. */
export function stageKey(stage: Stage, outcomeOf: (earlier: Stage) => Outcome): StageKey {
  return {
    // Two stages of one kind can differ in nothing else, as count:rows and count:mps might.
    id: stage.id,
    // What the stage can run, after tree shaking and minifying: helpers, kernels and packages too,
    // and the engine's code that reads its inputs and encodes its artifact.
    code: origin("stage", stage.kind).code,
    // The same for its units. It is kept apart, so that a new way to gather units does not run them again.
    task: stage.task ? origin("task", stage.task.name).code : null,
    // What it takes from the profile, the user's tables or data/.
    params: hashOf(stage.params),
    // Its inputs by content, so that a stage that runs again to the same bytes leaves all later ones cached.
    inputs: hashOf(mapNeeds(stage, (need) => outcomeOf(need).header.sha256)),
    // The site shows how each stage was made, and that changes when a stage runs again.
    provenance: hashOf(stage.shows.map(outcomeOf).map(({ key, header }) => [key, header.seconds, header.commit])),
    // An artifact is validated only when it is made, so a new rule or validator must make it again.
    schema: hashSchema(stage.schema),
  };
}

/** Two words in a row. The build takes any text that has them for a sentence. */
export const SENTENCE = /[a-z] [a-z]/i;

/**
 * A hash of what decides a stage's numbers: its key, less the schema and the sentences in its code. A run
 * records it for work that is too heavy to repeat for a new wording. It vouches only for the key `beside` it.
 */
export function basisOf(stage: Stage, key: StageKey, beside: string): string {
  return hashOf([{ ...key, code: codeOf(`wordless/${stage.kind}`), schema: null }, beside]);
}
