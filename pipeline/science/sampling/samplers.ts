// The one table of samplers. It is typed by the schema's list of names, so a name with no row here does not compile.
// The times are rough, and read off `queens bench`. They share out effort and predict run times, so an
// error in them costs time or precision, and biases nothing.

import type { Execution, Sampler } from "../../../schemas/source/common.ts";
import { exp } from "../math.ts";
import type { LatticeExports } from "./lattice.ts";

interface Traits {
  /** Whether it is the Markov chain of the paper's Sec. II, whose acceptance and τ are in its Fig. 2. */
  isPapersChain: boolean;
  /** A rough τ of the energy, in sweeps. */
  tau(temperature: number): number;
  /** A rough time for one attempt. */
  nanoseconds(temperature: number): number;
}

/** A sampler that is one loop of the kernel. */
interface Loop extends Traits {
  /** Builds what the loop keeps beside the board. */
  prepare(kernel: LatticeExports): void;
  /** Makes up to `attempts` attempts in about 10 ms at most, and returns how many. */
  advance(kernel: LatticeExports, attempts: number, limits: { moves: number; byLevel: boolean }): number;
}

const STEP_ATTEMPTS = 1 << 19;

/** About two accepted moves for each queen, at an acceptance near exp(−1/T). */
const papersTau = (temperature: number): number => 2 * exp(1 / temperature);

export const SAMPLERS: { [Name in Sampler]: Name extends Execution ? Loop : Traits } = {
  // Whichever of the next two is faster. The warm-up decides.
  kawasaki: {
    isPapersChain: true,
    tau: papersTau,
    nanoseconds: (temperature): number =>
      Math.min(SAMPLERS.metropolis.nanoseconds(temperature), SAMPLERS["rejection-free"].nanoseconds(temperature)),
  },
  metropolis: {
    isPapersChain: true,
    tau: papersTau,
    nanoseconds: () => 11,
    prepare() {},
    advance(kernel, attempts) {
      const step = Math.min(attempts, STEP_ATTEMPTS);
      kernel.runMetropolis(step);
      return step;
    },
  },
  "rejection-free": {
    isPapersChain: true,
    tau: papersTau,
    nanoseconds: (temperature) => 500 * exp(-1 / temperature),
    prepare: (kernel) => kernel.prepareRejectionFree(),
    advance: (kernel, attempts, { moves }) => kernel.runRejectionFree(attempts, moves),
  },
  "heat-bath": {
    isPapersChain: false,
    // On boards from about N = 64. Smaller ones reach 13.
    tau: (temperature) => Math.min(0.6 + 0.5 / temperature, 5),
    nanoseconds: () => 22,
    prepare: (kernel) => kernel.prepareHeatBath(),
    advance(kernel, attempts, { byLevel }) {
      const step = Math.min(attempts, STEP_ATTEMPTS);
      kernel.runHeatBath(step, byLevel);
      return step;
    },
  },
};

export const SAMPLER_NAMES = Object.keys(SAMPLERS) as Sampler[];

/** An outside table is in the authors' format, so it is taken to come from their chain unless it names another. */
export function isPapersChain(sampler: Sampler | "outside"): boolean {
  return sampler === "outside" || SAMPLERS[sampler].isPapersChain;
}
