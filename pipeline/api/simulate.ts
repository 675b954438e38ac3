import type { ChainRecord } from "../../schemas/source/chain.ts";
import type { Sampler } from "../../schemas/source/common.ts";
import type { Point } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { randomBoard } from "../science/sampling/board.ts";
import { Chain } from "../science/sampling/chain.ts";
import { replicate } from "../science/sampling/effort.ts";
import { crowdedExports, isCrowded, LARGEST_FILLED, MOST_QUEENS, maxQueens } from "../science/sampling/filling.ts";
import { MAX_SIZE, MIN_SIZE } from "../science/sampling/lattice.ts";
import { measurePoint } from "../science/sampling/measure.ts";
import { type Estimate, WatchedLattice } from "../science/sampling/observables.ts";
import { SAMPLER_NAMES } from "../science/sampling/samplers.ts";
import { MOST_ATTEMPTS } from "../science/sampling/spec.ts";
import { requireRecount } from "../science/sampling/validate.ts";
import { requireChoice, requireInteger, requireReplicas, requireSeed, shown } from "./arguments.ts";
import { type BoardTheory, theory } from "./exact.ts";
import { type ObserveOptions, Observer } from "./observe.ts";
import { warnOfUnknown } from "./options.ts";
import { pacer } from "./pace.ts";

export interface SimulateOptions extends ObserveOptions {
  size: number;
  temperature: number;
  sweeps: number;
  thermalize?: number;
  queens?: number;
  seed?: number;
  sampler?: Sampler;
  /** Independent chains to merge. */
  replicas?: number;
  signal?: AbortSignal;
  /** Called now and then with the share that is done. */
  report?(fraction: number): void;
}

export interface SimulateResult extends Point {
  n: number;
  queens: number;
  seed: number;
  /** By name, if any were asked for, with the sweeps between looks. */
  observables?: Record<string, Estimate>;
  every?: number;
  /** If `queens` was given. It is for comparison, and enters no result. */
  theory?: BoardTheory | null;
  theoryReason?: string;
}

const CHAIN_OPTIONS = ["size", "temperature", "thermalize", "queens", "seed", "sampler", "signal", "report"] as const;
const OBSERVE_OPTIONS = ["observables", "evaluables", "every", "series"] as const;

function requireQueens(queens: number, size: number, sampler: Sampler): number {
  const limited = size * size > MOST_QUEENS ? ", which memory limits," : "";
  requireInteger(`the number of queens for N = ${size}${limited}`, queens, 1, maxQueens(size, "kawasaki"));
  if (queens <= maxQueens(size, sampler)) return queens;
  const limit =
    sampler === "gibbs"
      ? "the sampler gibbs takes at most N"
      : `above N = ${LARGEST_FILLED} the sampler ${sampler} takes at most 4N`;
  throw new InputError(`${limit} queens, here ${maxQueens(size, sampler)}; use --sampler kawasaki`);
}

/** The theory for this board, or why there is none. */
function theoryFor(size: number, queens: number, temperature: number): Pick<SimulateResult, "theory" | "theoryReason"> {
  try {
    return { theory: theory(temperature, { size, density: queens / size }) };
  } catch (error) {
    if (error instanceof InputError) return { theory: null, theoryReason: error.message.split(";")[0] };
    throw error;
  }
}

/**
 * Runs one Markov chain of the lattice gas.
 *
 * @param options The flags of `queens simulate`, by name. `size`, `temperature` and `sweeps` are required.
 * @returns `energy` and `specificHeat` for each queen, `acceptance`, and `tau` in sweeps, each as `{value, error}`.
 *   A chain whose errors cannot be trusted has a `flag` and a `reason`.
 * @example
 * const { energy } = await simulate({ size: 64, temperature: 0.25, sweeps: 1e5 });
 * const { observables } = await simulate({ size: 64, temperature: 0.25, sweeps: 1e5, observables: ["conflicts"] });
 */
export async function simulate(options: SimulateOptions): Promise<SimulateResult> {
  warnOfUnknown("simulate", options ?? {}, [...CHAIN_OPTIONS, ...OBSERVE_OPTIONS, "sweeps", "replicas"]);
  const size = requireInteger("the size", options?.size, MIN_SIZE, MAX_SIZE);
  const sampler = requireChoice("the sampler", options.sampler ?? "kawasaki", SAMPLER_NAMES);
  const queens = requireQueens(options.queens ?? size, size, sampler);
  const { temperature, signal, report } = options;
  if (!(temperature > 0 && Number.isFinite(temperature)))
    throw new InputError(`the temperature is ${shown(temperature)}; give a finite number above 0`);
  const sweeps = requireInteger("the number of sweeps", options.sweeps, 1, Math.floor(MOST_ATTEMPTS / queens));
  const thermalize =
    options.thermalize === undefined
      ? undefined
      : requireInteger("the thermalization", options.thermalize, 0, Math.floor(Number.MAX_SAFE_INTEGER / queens));
  const seed = requireSeed(options.seed ?? 1);
  const replicas = requireReplicas(options.replicas ?? 1);

  const specs = replicate([{ size, queens, temperature, sweeps, thermalize, seed, sampler, replica: 0 }], replicas);
  const observer = Observer.of(options, specs[0]);

  const records: ChainRecord[] = [];
  for (const spec of specs) {
    const lattice = randomBoard(spec, isCrowded(spec) ? crowdedExports() : undefined, observer && WatchedLattice);
    const chain = new Chain(spec, undefined, lattice);
    observer?.watch(chain, lattice as WatchedLattice);
    const pause = pacer(signal, () => report?.((records.length + chain.progress) / replicas));
    let record = chain.step();
    for (; !record; record = chain.step()) {
      const waiting = pause();
      if (waiting) await waiting;
    }
    records.push(record);
  }
  records.forEach(requireRecount);
  const point = measurePoint(records);
  const beside = options.queens === undefined ? {} : theoryFor(size, queens, temperature);
  return { n: size, queens, seed, ...point, ...observer?.estimates(point), ...beside };
}
