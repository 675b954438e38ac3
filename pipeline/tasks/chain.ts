import { deflateSync, inflateSync } from "node:zlib";
import type { ChainRecord } from "../../schemas/source/chain.ts";
import type { TaskContext, Unit } from "../dag/stage.ts";
import { recycledBoard } from "../sampling/board.ts";
import { Chain, type ChainSnapshot } from "../sampling/chain.ts";
import { chainSeconds } from "../sampling/cost.ts";
import type { ChainSpec } from "../sampling/spec.ts";

/** The kernel's memory is nearly all zeros, so it is stored deflated. */
type Checkpoint = Omit<ChainSnapshot, "memory"> & { schemaVersion: 1; memory: string };

export function chainUnit(spec: ChainSpec): Unit {
  return { task: "chain", params: spec, seconds: chainSeconds(spec) };
}

export function toCheckpoint(snapshot: ChainSnapshot): Checkpoint {
  return { schemaVersion: 1, ...snapshot, memory: deflateSync(snapshot.memory, { level: 1 }).toString("base64") };
}

export function fromCheckpoint({ warmUp, measurement, memory }: Checkpoint): ChainSnapshot {
  return { warmUp, measurement, memory: inflateSync(Buffer.from(memory, "base64")) };
}

export function runChain(spec: ChainSpec, { resumed, report, checkpoint }: TaskContext): ChainRecord {
  const chain = new Chain(spec, resumed ? fromCheckpoint(resumed as Checkpoint) : undefined, recycledBoard(spec));
  const save = (): Checkpoint => toCheckpoint(chain.snapshot);
  for (;;) {
    const record = chain.step();
    if (record) return record;
    report(chain.progress);
    checkpoint(save);
  }
}
