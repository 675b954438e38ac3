// The one table of samplers. It is typed by the schema's list of names, so a name with no row here does not compile.
// The figures are rough. They share out effort and predict run times, so an error in them biases nothing.

import type { Execution, Sampler } from "../../../schemas/source/common.ts";
import { exp } from "../math.ts";
import type { LatticeExports } from "./kernel.ts";

interface Traits {
  /** Whether it is the Markov chain of the paper's Sec. II, whose acceptance and τ are in its Fig. 2. */
  isPapersChain: boolean;
  /** A rough τ of the energy, in sweeps. */
  tau(temperature: number): number;
  /** What an attempt takes from a profile's budget. It does not fall as the kernels get faster, so that a profile keeps its sweeps. */
  price(temperature: number): number;
  /** The time for one attempt, as `queens bench` measures it. */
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

const papersExecutions = (): Traits[] => [SAMPLERS.metropolis, SAMPLERS["rejection-free"]];

export const SAMPLERS: { [Name in Sampler]: Name extends Execution ? Loop : Traits } = {
  // Whichever of the next two is faster. The warm-up decides.
  kawasaki: {
    isPapersChain: true,
    tau: papersTau,
    price: (temperature): number => Math.min(...papersExecutions().map(({ price }) => price(temperature))),
    nanoseconds: (temperature): number =>
      Math.min(...papersExecutions().map(({ nanoseconds }) => nanoseconds(temperature))),
  },
  metropolis: {
    isPapersChain: true,
    tau: papersTau,
    price: () => 11,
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
    price: (temperature) => 500 * exp(-1 / temperature),
    nanoseconds: (temperature) => 340 * exp(-1 / temperature),
    prepare: (kernel) => kernel.prepareRejectionFree(),
    advance: (kernel, attempts, { moves }) => kernel.runRejectionFree(attempts, moves),
  },
  "heat-bath": {
    isPapersChain: false,
    // On boards from about N = 64. Smaller ones reach 13.
    tau: (temperature) => Math.min(0.6 + 0.5 / temperature, 5),
    price: () => 22,
    nanoseconds: (temperature) => 11 + 27 * exp(-0.45 / temperature),
    prepare: (kernel) => kernel.prepareHeatBath(),
    advance(kernel, attempts, { byLevel }) {
      const step = Math.min(attempts, STEP_ATTEMPTS);
      kernel.runHeatBath(step, byLevel);
      return step;
    },
  },
  gibbs: {
    isPapersChain: false,
    // Where a board has three or more empty rows. Colder, it is that of the heat-bath.
    tau: () => 0.5,
    price: (temperature) => Math.min(22 + 18 / temperature, 110),
    nanoseconds: (temperature) => Math.min(40 + 6 / temperature, 80),
    prepare: (kernel) => kernel.weighLines(),
    advance(kernel, attempts) {
      const step = Math.min(attempts, STEP_ATTEMPTS / 4);
      kernel.runGibbs(step);
      return step;
    },
  },
};

export const SAMPLER_NAMES = Object.keys(SAMPLERS) as Sampler[];

/** An outside table is in the authors' format, so it is taken to come from their chain unless it names another. */
export function isPapersChain(sampler: Sampler | "outside"): boolean {
  return sampler === "outside" || SAMPLERS[sampler].isPapersChain;
}
