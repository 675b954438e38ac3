import type { Static, TSchema } from "@sinclair/typebox";

/** A piece of work for a worker thread or a cluster node. It depends on its parameters alone. */
export interface Unit {
  /** The file in tasks/ that does it. */
  task: string;
  params: unknown;
  /** A rough time on one core. */
  seconds: number;
}

export interface TaskContext {
  /** From 0 to 1. Cheap enough to call in a loop. */
  report(fraction: number): void;
  /** What an interrupted run of this unit last saved. */
  resumed: unknown;
  /** Saves the state if it is time to. Cheap otherwise. */
  checkpoint(state: () => unknown): void;
}

type Output<Need> =
  Need extends Stage<infer Value> ? Value : Need extends readonly Stage<infer Value>[] ? Value[] : undefined;
export type Needs = Record<string, Stage | readonly Stage[] | undefined>;
export type Inputs<N extends Needs> = { [Name in keyof N]: Output<N[Name]> };

export interface StageContext {
  /** What its units returned, in order. */
  results: unknown[];
  signal: AbortSignal;
}

export interface Stage<Value = unknown> {
  /** The file in stages/ that defines it, whose code enters its cache key. */
  kind: string;
  /** The kind, and after a colon what sets it apart from others of that kind. */
  id: string;
  params: unknown;
  needs: Needs;
  schema: TSchema;
  units(): Unit[];
  /** A rough time for `run` itself. */
  seconds: number;
  run(inputs: Record<string, unknown>, context: StageContext): Value | Promise<Value>;
}

interface Definition<S extends TSchema, N extends Needs> {
  kind: string;
  of?: string | number;
  /** Everything that `units` and `run` take from outside, other than the needs. */
  params?: unknown;
  needs?: N;
  schema: S;
  units?(): Unit[];
  seconds?: number;
  run(inputs: Inputs<N>, context: StageContext): Static<S> | Promise<Static<S>>;
}

export function defineStage<S extends TSchema, N extends Needs>(definition: Definition<S, N>): Stage<Static<S>> {
  const { kind, of, params = null, needs = {}, schema, units = () => [], seconds = 0.05, run } = definition;
  return {
    kind,
    id: of === undefined ? kind : `${kind}:${of}`,
    params,
    needs,
    schema,
    units,
    seconds,
    run: run as Stage<Static<S>>["run"],
  };
}

export function neededStages(stage: Stage): Stage[] {
  return Object.values(stage.needs).flatMap((need) => need ?? []);
}
