import type { ChainRecord } from "../../../schemas/source/chain.ts";
import type { Execution } from "../../../schemas/source/common.ts";
import { exp, pow } from "../math.ts";
import { integratedTime } from "../statistics/autocorrelation.ts";
import { dot, mean, mergeBins, sum } from "../statistics/sums.ts";
import { randomBoard, recountEnergy, sharedSites } from "./board.ts";
import type { Lattice } from "./lattice.ts";
import { type ChainSpec, chainTemperature } from "./spec.ts";
import { countTrapped } from "./traps.ts";
import { chooseExecution, startWarmUp, stepWarmUp, type WarmUp } from "./warm-up.ts";

const BINS = 200;
/** τ comes from blocks that are finer than the bins. */
const MOST_BLOCKS_PER_BIN = 32;
const SHORTEST_BLOCK = 128;
const PLACEMENTS_COMPARED = 20;

interface Measurement {
  execution: Execution;
  shift: number;
  /** Attempts made in the unfinished block. */
  attempts: number;
  blocks: { energy: number[]; energySquared: number[]; accepted: number[] };
  reweighted: { weight: number[]; energy: number[]; energySquared: number[] };
  placement: number[];
  sharedSites: number[];
}

export interface ChainSnapshot {
  memory: Uint8Array;
  warmUp: WarmUp;
  measurement: Measurement | null;
}

/** One Markov chain, run in short steps. Resuming from a snapshot changes no bit of its record. */
export class Chain {
  private readonly warmUp: WarmUp;
  private measurement: Measurement | null;
  private readonly binCount: number;
  private readonly blockCount: number;
  private readonly blockAttempts: number;
  /** For each energy level: its weight w, and wE and wE². */
  private readonly reweighting: Float64Array[] | undefined;

  constructor(
    private readonly spec: ChainSpec,
    snapshot?: ChainSnapshot,
    private readonly lattice: Lattice = randomBoard(spec),
  ) {
    if (snapshot) lattice.memory.set(snapshot.memory);
    this.warmUp = snapshot?.warmUp ?? startWarmUp();
    this.measurement = snapshot?.measurement ?? null;
    const attempts = spec.sweeps * spec.queens;
    this.binCount = Math.min(BINS, attempts);
    this.blockCount =
      this.binCount * Math.max(1, Math.min(MOST_BLOCKS_PER_BIN, Math.floor(attempts / (BINS * SHORTEST_BLOCK))));
    this.blockAttempts = Math.ceil(attempts / this.blockCount);
    const gap = 1 / spec.temperature - 1 / chainTemperature(spec);
    const moment = (power: number): Float64Array =>
      lattice.histogram.map((_, level) => pow(level, power) * exp(-gap * level));
    this.reweighting = spec.sampledAt === undefined ? undefined : [0, 1, 2].map(moment);
  }

  /** From 0 to 1. */
  get progress(): number {
    return (this.measurement?.blocks.energy.length ?? 0) / this.blockCount;
  }

  /** Shares its data with the chain: store it before the next step. */
  get snapshot(): ChainSnapshot {
    return { memory: this.lattice.memory, warmUp: this.warmUp, measurement: this.measurement };
  }

  /** Does at most about 10 ms of work. Returns the record once the chain has ended. */
  step(): ChainRecord | undefined {
    const { lattice, spec, measurement } = this;
    if (!measurement) {
      if (!stepWarmUp(lattice, spec, this.warmUp)) this.measurement = this.startMeasuring();
      return undefined;
    }
    const byLevel = spec.sampledAt !== undefined;
    measurement.attempts += lattice.advance(measurement.execution, this.blockAttempts - measurement.attempts, {
      byLevel,
    });
    if (measurement.attempts >= this.blockAttempts) this.closeBlock(measurement);
    return this.progress === 1 ? this.record(measurement) : undefined;
  }

  private placement(): number[] {
    return Array.from(this.lattice.sites.toSorted());
  }

  private startMeasuring(): Measurement {
    const { lattice, spec } = this;
    const execution = chooseExecution(spec, this.warmUp);
    // A reweighted mean can be tiny, and must not come out as a difference of large sums.
    const shift = spec.sampledAt === undefined ? lattice.energy : 0;
    lattice.prepare(execution, chainTemperature(spec));
    lattice.resetTally(shift);
    return {
      execution,
      shift,
      attempts: 0,
      blocks: { energy: [], energySquared: [], accepted: [] },
      reweighted: { weight: [], energy: [], energySquared: [] },
      placement: this.placement(),
      sharedSites: [],
    };
  }

  private closeBlock(measurement: Measurement): void {
    const { lattice } = this;
    const { blocks, reweighted, shift } = measurement;
    const { energy, energySquared, accepted } = lattice.tally;
    blocks.energy.push(energy);
    blocks.energySquared.push(energySquared);
    blocks.accepted.push(accepted);
    if (this.reweighting) {
      const [weight, first, second] = this.reweighting.map((factors) => dot(factors, lattice.histogram));
      reweighted.weight.push(weight);
      reweighted.energy.push(first);
      reweighted.energySquared.push(second);
    }
    if (this.progress * PLACEMENTS_COMPARED >= measurement.sharedSites.length + 1) {
      const placement = this.placement();
      measurement.sharedSites.push(sharedSites(measurement.placement, placement));
      measurement.placement = placement;
    }
    measurement.attempts = 0;
    lattice.resetTally(shift);
  }

  private record({ execution, shift, blocks, reweighted, sharedSites }: Measurement): ChainRecord {
    const { lattice, spec, blockAttempts, binCount } = this;
    const attempts = blockAttempts * this.blockCount;
    const means = blocks.energy.map((energy) => energy / blockAttempts);
    const variance = sum(blocks.energySquared) / attempts - mean(means) * mean(means);
    const autocorrelation = integratedTime(means, blockAttempts / spec.queens, variance);
    const sums = spec.sampledAt === undefined ? { ...blocks, weight: means.map(() => blockAttempts) } : reweighted;
    const chance = spec.queens / (spec.size * spec.size);
    const record: ChainRecord = {
      schemaVersion: 1,
      n: spec.size,
      queens: spec.queens,
      temperature: spec.temperature,
      sampledAt: chainTemperature(spec),
      sampler: execution,
      sweeps: attempts / spec.queens,
      thermalize: this.warmUp.settled.attempts / spec.queens,
      shift,
      bins: {
        weight: mergeBins(sums.weight, binCount),
        energy: mergeBins(sums.energy, binCount),
        energySquared: mergeBins(sums.energySquared, binCount),
        accepted: mergeBins(blocks.accepted, binCount),
      },
      tau: autocorrelation?.tau ?? null,
      window: autocorrelation?.window ?? 0,
      overlap: (mean(sharedSites) / spec.queens - chance) / (1 - chance),
      trackedEnergy: lattice.energy,
      recountedEnergy: recountEnergy(lattice.sites, spec.size),
    };
    const trapped = countTrapped(lattice, spec, record.tau?.value);
    return trapped > 0 ? { ...record, trapped } : record;
  }
}

export function runToEnd(chain: Chain): ChainRecord {
  for (;;) {
    const record = chain.step();
    if (record) return record;
  }
}
