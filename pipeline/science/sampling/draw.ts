// Boards in equilibrium. A chain is looked at after fixed intervals, so each look is a fair sample.
// A frozen board would hardly move. So its chain runs at the freezing temperature, and a look is kept with the
// chance e^(−Δβ·E). At T = 0 that keeps the solutions, and keeps each as often as any other.
// To stop at the first solution would favour those that are easy to reach.
import latticeKernel from "#kernels/lattice";
import { instantiateKernel } from "../kernels/instantiate.ts";
import { exp, ln } from "../math.ts";
import { range } from "../statistics/sums.ts";
import { randomBoard } from "./board.ts";
import { crowdedExports, isCrowded } from "./filling.ts";
import { freezingTemperature } from "./grid.ts";
import type { LatticeExports } from "./kernel.ts";
import type { Lattice } from "./lattice.ts";
import { type Board, boardOf } from "./placement.ts";
import { type ChainSpec, chainTemperature } from "./spec.ts";
import { startWarmUp, stepWarmUp } from "./warm-up.ts";

export interface DrawSpec extends Pick<ChainSpec, "size" | "queens" | "temperature" | "seed"> {
  /** Sweeps between looks. By default, enough to forget the last board. */
  every?: number;
}

/** Work that pauses about every 10 ms, so that its caller can report progress or stop. */
type Work<Result> = Generator<undefined, Result>;

export class NoEquilibrium extends Error {}

/** The memory of a board is measured until this share of it is left. */
const LEFT = 0.1;
/** The queens that are compared at each lag, so that the noise is far below that share. */
const QUEENS_COMPARED = 2000;
/** A small board passes between some of its solutions only rarely, which the shared sites hardly show. */
const FEWEST_ATTEMPTS = 6000;
const RENUMBERED_SWEEPS = 32;
/** The longest lag that is tried: so many attempts in all, or so many sweeps of a large board. */
const [MOST_ATTEMPTS, MOST_SWEEPS] = [2e8, 1024];
/** One look in ten or more is kept, so an honest chain never comes near this. */
const MOST_LOOKS = 1000;
/** Apart from the streams of `simulate`. */
const FIRST_STREAM = 1000;

/** No placement has fewer conflicts, where M ≤ N. */
export const leastEnergy = (size: number, queens: number): number => Number(queens === size && size > 1 && size < 4);

class Walker {
  private readonly kernel: LatticeExports;
  readonly lattice: Lattice;
  private readonly execution: "metropolis" | "heat-bath";

  constructor(private readonly spec: ChainSpec & { sampler: Walker["execution"] }) {
    this.kernel = isCrowded(spec) ? crowdedExports() : instantiateKernel<LatticeExports>(latticeKernel);
    this.lattice = randomBoard(spec, this.kernel);
    this.execution = spec.sampler;
  }

  *warmUp(): Work<void> {
    for (const state = startWarmUp(); stepWarmUp(this.lattice, this.spec, state); ) yield;
    this.lattice.prepare(this.execution, chainTemperature(this.spec));
  }

  /**
   * The heat-bath takes the queens in turn, so an empty line passes to one with a nearby number. A row and a column
   * would then meet again far too often, for thousands of sweeps. Fresh numbers remove that memory.
   */
  *walk(sweeps: number): Work<void> {
    const { queens } = this.spec;
    for (let left = sweeps * queens; left > 0; ) {
      if (this.execution === "heat-bath") this.kernel.renumberQueens();
      const end = Math.max(0, left - Math.max(RENUMBERED_SWEEPS * queens, FEWEST_ATTEMPTS));
      while (left > end) {
        left -= this.lattice.advance(this.execution, left - end);
        yield;
      }
    }
  }

  /** Uniform in [0, 1), to 53 bits. */
  chance(): number {
    return ((this.kernel.drawWord() >>> 11) * 0x100000000 + (this.kernel.drawWord() >>> 0)) / 0x20000000000000;
  }
}

function shared(left: Uint32Array, right: Uint32Array): number {
  const known = new Set(left);
  return right.reduce((count, site) => count + Number(known.has(site)), 0);
}

/**
 * A board remembers its sites far longer than its energy. Each chain is compared with its own past, and with another
 * chain, which shows what independent boards share. The lag doubles until the two agree.
 */
function* intervalOf(walkers: Walker[], { size, queens, temperature }: DrawSpec): Work<number> {
  const rounds = Math.ceil(QUEENS_COMPARED / (queens * walkers.length));
  const longest = Math.max(MOST_SWEEPS, MOST_ATTEMPTS / (rounds * walkers.length * queens));
  for (let lag = 1; lag <= longest; lag *= 2) {
    let [own, other] = [0, 0];
    for (let round = 0; round < rounds; round++) {
      const before = walkers.map(({ lattice }) => lattice.sites.slice());
      for (const walker of walkers) yield* walker.walk(lag);
      for (const [i, { lattice }] of walkers.entries()) {
        own += shared(before[i], lattice.sites);
        other += shared(before[(i + 1) % walkers.length], lattice.sites);
      }
    }
    const memory = (own - other) / Math.max(1, rounds * walkers.length * queens - other);
    if (memory > LEFT) continue;
    // Carried on until a thirtieth of a queen is remembered. The tail decays about half as fast as the start.
    const decay = lag / -ln(Math.max(memory, LEFT / 3));
    return Math.ceil(Math.max(2 * decay * ln(30 * queens), FEWEST_ATTEMPTS / queens));
  }
  throw new NoEquilibrium(
    `a chain of ${queens} queens at N = ${size} and T = ${temperature} does not reach equilibrium: after ${Math.floor(longest / 2)} sweeps or more, they still keep their sites`,
  );
}

/** Without end. It yields a board, or nothing as a pause. At T = 0 a solution must exist. */
export function* drawBoards(spec: DrawSpec): Generator<Board | undefined> {
  const { size, queens, temperature, every } = spec;
  // A full board has one placement.
  for (let sweep = 0; queens === size * size; sweep += every ?? 1)
    yield boardOf(
      size,
      Uint32Array.from(range(0, queens - 1), (i) => (Math.floor(i / size) << 16) | (i % size)),
      sweep,
    );
  let sampledAt = queens <= size ? Math.max(temperature, freezingTemperature(size)) : temperature;
  const sampler = sampledAt > 1 || isCrowded({ ...spec, sampler: "metropolis" }) ? "metropolis" : "heat-bath";
  // Two chains of a small board may settle in the same place by chance.
  const walkers = range(1, queens < 256 ? 8 : 2).map(
    (i) =>
      new Walker({
        size,
        queens,
        seed: spec.seed,
        temperature,
        sampledAt,
        sampler,
        sweeps: 0,
        replica: FIRST_STREAM + i,
      }),
  );
  for (const walker of walkers) yield* walker.warmUp();
  let interval = yield* intervalOf(walkers, spec);
  const [walker] = walkers.splice(0);
  const { lattice } = walker;
  const isKept = (excess: number): boolean =>
    excess === 0 || sampledAt === temperature || walker.chance() < exp((1 / sampledAt - 1 / temperature) * excess);
  for (let sweep: number | undefined; ; ) {
    let looks = 0;
    do {
      if (++looks * interval > MOST_LOOKS * Math.max(interval, MOST_SWEEPS))
        throw new NoEquilibrium(
          `a chain of ${queens} queens at N = ${size} no longer finds a board that is cold enough`,
        );
      yield* walker.walk(interval);
    } while (!isKept(lattice.energy - leastEnergy(size, queens)));
    sweep = sweep === undefined ? 0 : sweep + looks * interval;
    yield boardOf(size, lattice.sites, sweep);
    if (every === undefined || sweep > 0) continue;
    // A series starts from this fair board, and then runs at its own temperature, so that it has no gaps.
    interval = every;
    sampledAt = temperature || sampledAt;
    lattice.prepare(sampler, sampledAt);
  }
}
