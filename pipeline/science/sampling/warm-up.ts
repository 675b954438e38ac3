// Annealing and thermalization. The energy of the paper's chain decorrelates in two to four accepted moves
// for each queen, at any temperature, so its warm-up counts moves and not sweeps.

import type { Execution } from "../../../schemas/source/common.ts";
import { ln } from "../math.ts";
import { type Lattice, STEP_MOVES } from "./lattice.ts";
import { SAMPLERS } from "./samplers.ts";
import { type ChainSpec, chainTemperature } from "./spec.ts";

/** Plain data, so that it can be checkpointed. */
export interface WarmUp {
  leg: number;
  attempts: number;
  accepted: number;
  /** Accepted moves. On a board that accepts none, a share of the attempts counts, so that the leg still ends. */
  moves: number;
  /** Totals over the legs at the chain's own temperature. */
  settled: { attempts: number; accepted: number; lowestDrawRate: number };
}

/** One part of the warm-up, at one temperature. It ends at either limit. */
interface Leg {
  temperature: number;
  attempts: number;
  moves: number;
}

// Where the two executions cost the same, as `queens bench` measures them.
const CROSSOVER_DRAW_RATE = 0.19;
const CROSSOVER_ACCEPTANCE = 0.027;

/** So many refused attempts count as one move. */
const JAMMED_ATTEMPTS = 200;
const ANNEALING_MOVES = 3;
const SETTLING_MOVES = 30;
/** Any other chain settles for this many of its τ. */
const SETTLING_TAUS = 30;
/** A small board warms up for as long as this one, since it may stay long in one state and costs little. */
const FEWEST_QUEENS_COUNTED = 128;

export function startWarmUp(): WarmUp {
  return { leg: 0, attempts: 0, accepted: 0, moves: 0, settled: { attempts: 0, accepted: 0, lowestDrawRate: 1 } };
}

/** β = 1, 2, 3, … up to where the board holds no conflict, and then the chain's own temperature. */
function ladder(spec: ChainSpec): number[] {
  const coldest = Math.min(1 / chainTemperature(spec), 2 * ln(spec.size) + 8);
  return [...Array.from({ length: Math.ceil(coldest) - 1 }, (_, rung) => 1 / (rung + 1)), chainTemperature(spec)];
}

function legs(spec: ChainSpec, state: WarmUp): Leg[] {
  const temperature = chainTemperature(spec);
  const queens = Math.max(spec.queens, FEWEST_QUEENS_COUNTED);
  const { isPapersChain, tau } = SAMPLERS[spec.sampler];
  const annealing = ladder(spec).map((rung) =>
    !isPapersChain
      ? { temperature: rung, attempts: ANNEALING_MOVES * queens, moves: Infinity }
      : { temperature: rung, attempts: Number.MAX_SAFE_INTEGER, moves: ANNEALING_MOVES * queens },
  );
  if (spec.thermalize !== undefined)
    return [...annealing, { temperature, attempts: spec.thermalize * spec.queens, moves: Infinity }];
  if (!isPapersChain)
    return [
      ...annealing,
      { temperature, attempts: Math.ceil(SETTLING_TAUS * tau(temperature)) * queens, moves: Infinity },
    ];
  // A leg that ends on a move favours the states that are left quickly. So a leg of fixed length follows it.
  const counted = { temperature, attempts: Number.MAX_SAFE_INTEGER, moves: SETTLING_MOVES * queens };
  return [...annealing, counted, { temperature, attempts: state.settled.attempts, moves: 20 * counted.moves }];
}

interface Step {
  attempts: number;
  moves: number;
  drawRate: number;
}

/** Both executions are the same Markov chain, so each step may take whichever suits the board as it stands. */
function stepKawasaki(lattice: Lattice, leg: Leg, state: WarmUp): Step {
  lattice.prepare("rejection-free", leg.temperature);
  const { drawRate } = lattice;
  const left = leg.attempts - state.attempts;
  if (drawRate < CROSSOVER_DRAW_RATE) {
    const moves = Math.ceil(Math.min(STEP_MOVES, leg.moves - state.moves));
    return { drawRate, moves, attempts: lattice.advance("rejection-free", left, { moves }) };
  }
  const attempts = lattice.advance("metropolis", Math.min(left, 8 * lattice.sites.length + 4096));
  return { drawRate, attempts, moves: Math.max(lattice.tally.accepted, attempts / JAMMED_ATTEMPTS) };
}

function stepPlainly(lattice: Lattice, execution: Execution, leg: Leg, state: WarmUp): Step {
  if (state.attempts === 0) lattice.prepare(execution, leg.temperature);
  return { drawRate: 1, moves: 0, attempts: lattice.advance(execution, leg.attempts - state.attempts) };
}

/** Does a bounded amount of work. Returns false once the warm-up is over. */
export function stepWarmUp(lattice: Lattice, spec: ChainSpec, state: WarmUp): boolean {
  const leg = legs(spec, state).at(state.leg);
  if (!leg) return false;
  lattice.resetTally();
  const { attempts, moves, drawRate } = SAMPLERS[spec.sampler].isPapersChain
    ? stepKawasaki(lattice, leg, state)
    : stepPlainly(lattice, chooseExecution(spec, state), leg, state);
  state.attempts += attempts;
  state.moves += moves;
  state.accepted += lattice.tally.accepted;
  const settling = leg.temperature === chainTemperature(spec);
  if (settling) state.settled.lowestDrawRate = Math.min(state.settled.lowestDrawRate, drawRate);
  if (state.attempts < leg.attempts && state.moves < leg.moves) return true;
  if (settling) {
    state.settled.attempts += state.attempts;
    state.settled.accepted += state.accepted;
  }
  Object.assign(state, { leg: state.leg + 1, attempts: 0, accepted: 0, moves: 0 });
  return true;
}

/** The execution for the measurement, from what the warm-up saw. It never depends on a clock. */
export function chooseExecution(spec: ChainSpec, { settled }: WarmUp): Execution {
  if (spec.sampler !== "kawasaki") return spec.sampler;
  const mostlyRejects = settled.accepted < CROSSOVER_ACCEPTANCE * settled.attempts;
  return mostlyRejects && settled.lowestDrawRate < CROSSOVER_DRAW_RATE ? "rejection-free" : "metropolis";
}
