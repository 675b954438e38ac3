import type { Static, TSchema } from "@sinclair/typebox";
import type { StageKey } from "../../schemas/source/entry.ts";
import type { Entry } from "./store.ts";

export interface TaskContext {
  /** From 0 to 1. Cheap enough to call in a loop. */
  report(fraction: number): void;
  /** What an interrupted run of this unit last saved. */
  resumed: unknown;
  /** Saves the state if it is time to. Cheap otherwise. */
  checkpoint(state: () => unknown): void;
}

/** Heavy work, for a worker thread or a cluster node. Export it as `NAMETask`: the build finds its code by that name. */
export interface Task<Params = unknown, Result = unknown> {
  name: string;
  /** The result must depend on `params` alone. */
  run(params: Params, context: TaskContext): Result;
}

/** One call of a task. */
export interface Unit<Params = unknown> {
  params: Params;
  /** A rough time on one core. */
  seconds: number;
}

type Output<Need> =
  Need extends Stage<infer Value> ? Value : Need extends readonly Stage<infer Value>[] ? Value[] : undefined;
export type Needs = Record<string, Stage | readonly Stage[] | undefined>;
export type Inputs<N extends Needs> = { [Name in keyof N]: Output<N[Name]> };

/** A stage with its artifact. */
export interface Outcome extends Entry {
  stage: Stage;
  key: string;
  /** The record whose hash is the key. */
  fields: StageKey;
  /** False if it came from the cache, or from a stored run. */
  ran: boolean;
}

/** Finds a stage's artifact elsewhere than in the cache. */
export type Finder = (stage: Stage, key: StageKey) => Entry | undefined;

export interface StageContext<Result = unknown> {
  /** What its units returned, in order. */
  results: Result[];
  /** The outcomes of the stages that it `shows`. */
  shown: Outcome[];
  signal: AbortSignal;
}

export interface Stage<Value = unknown> {
  /** Export the function that makes the stage as `KINDStage`: the build finds its code by that name. */
  kind: string;
  /** The kind, and after a colon what sets it apart from others of that kind. */
  id: string;
  /** Everything that `units` and `run` take from outside, other than the needs. */
  params: unknown;
  needs: Needs;
  /** Earlier stages whose provenance it shows: key, time and commit. Only the site has any. */
  shows: readonly Stage[];
  schema: TSchema;
  task: Task | undefined;
  units(): Unit[];
  /** A rough time for `run` itself. */
  seconds: number;
  run(inputs: Record<string, unknown>, context: StageContext): Value | Promise<Value>;
}

interface Definition<S extends TSchema, N extends Needs, Params, Result>
  extends Partial<Pick<Stage, "params" | "shows" | "seconds">> {
  kind: string;
  of?: string | number;
  needs?: N;
  schema: S;
  task?: Task<Params, Result>;
  units?(): Unit<Params>[];
  run(inputs: Inputs<N>, context: StageContext<Result>): Static<S> | Promise<Static<S>>;
}

export function defineStage<S extends TSchema, N extends Needs, Params = never, Result = never>({
  of,
  ...given
}: Definition<S, N, Params, Result>): Stage<Static<S>> {
  const usual = { params: null, needs: {}, shows: [], task: undefined, units: () => [], seconds: 0.05 };
  return { ...usual, ...given, id: of === undefined ? given.kind : `${given.kind}:${of}` } as Stage<Static<S>>;
}

export function neededStages(stage: Stage): Stage[] {
  return Object.values(stage.needs).flatMap((need) => need ?? []);
}

/** The stage's needs in their own shape, with `convert` applied to each. */
export function mapNeeds(stage: Stage, convert: (need: Stage) => unknown): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(stage.needs).map(([name, need]) => [
      name,
      need && ("id" in need ? convert(need) : need.map(convert)),
    ]),
  );
}
