// Functions of a board, measured along a chain. A name and a value go in, and one jackknife serves them all,
// as in Carlo.jl (L. Weber, github.com/lukas-weber/Carlo.jl).
import type { Execution, Measured, Observed } from "../../../schemas/source/common.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { square } from "../math.ts";
import { integratedTime } from "../statistics/autocorrelation.ts";
import { binCount, jackknife, shortBinFactor } from "../statistics/jackknife.ts";
import { mean, range, sum } from "../statistics/sums.ts";
import { Lattice } from "./lattice.ts";
import { FEWEST_TAUS, fewExcitations } from "./measure.ts";
import { type Board, FAMILIES, lineCounts } from "./placement.ts";

export interface Observable {
  name: string;
  value(board: Board): number;
}

/** A function of the observables' means, such as a Binder ratio. */
export interface Evaluable {
  name: string;
  value(means: Record<string, number>): number;
}

/** τ is in sweeps. */
export type Estimate = Observed & Pick<Point, "flag"> & { tau: Measured | null; reason?: string };

const occupancies = new WeakMap<Board, Record<string, number[]>>();

/** For each family, its lines with 0, 1, 2 and more queens. Counted once for each board. */
function occupancyOf(board: Board): Record<string, number[]> {
  const known = occupancies.get(board);
  if (known) return known;
  const found = Object.fromEntries(
    Object.entries(lineCounts(board)).map(([family, counts]) => {
      const lines = [0, 0, 0, 0];
      for (const queens of counts) lines[Math.min(3, queens)]++;
      return [family, lines];
    }),
  );
  occupancies.set(board, found);
  return found;
}

/** All are totals for the board. */
export const BUILT_IN: Observable[] = [
  { name: "energy", value: ({ energy }) => energy },
  ...FAMILIES.map(
    (family): Observable => ({ name: `conflicts.${family}`, value: ({ conflicts }) => conflicts[family] }),
  ),
  ...["0", "1", "2", "more"].flatMap((queens, at): Observable[] => [
    { name: `lines.${queens}`, value: (board) => sum(FAMILIES.map((family) => occupancyOf(board)[family][at])) },
    ...FAMILIES.map(
      (family): Observable => ({ name: `${family}.${queens}`, value: (board) => occupancyOf(board)[family][at] }),
    ),
  ]),
];

/** A lattice that stops after each interval of attempts, so that a chain can be looked at without knowing of it. */
export class WatchedLattice extends Lattice {
  watch?: { interval: number; isOn(): boolean; look(): void };
  private since = 0;

  override advance(execution: Execution, attempts: number, limits?: Parameters<Lattice["advance"]>[2]): number {
    if (!this.watch?.isOn()) return super.advance(execution, attempts, limits);
    const made = super.advance(execution, Math.min(attempts, this.watch.interval - this.since), limits);
    this.since = (this.since + made) % this.watch.interval;
    if (this.since === 0) this.watch.look();
    return made;
  }
}

const MOST_BLOCKS = 6400;

/** One chain's looks, summed in blocks about the first look. */
export class Series {
  readonly looksInBlock: number;
  readonly blocks: number[][] = [];
  first: number[] = [];
  squares: number[] = [];
  looks = 0;

  constructor(expectedLooks: number) {
    this.looksInBlock = Math.ceil(expectedLooks / MOST_BLOCKS);
  }

  add(values: number[]): void {
    if (this.looks === 0) [this.first, this.squares] = [values, values.map(() => 0)];
    if (this.looks++ % this.looksInBlock === 0) this.blocks.push(values.map(() => 0));
    const block = this.blocks[this.blocks.length - 1];
    values.forEach((value, k) => {
      block[k] += value - this.first[k];
      this.squares[k] += square(value - this.first[k]);
    });
  }

  /** The mean of each observable in each whole block. */
  get means(): number[][] {
    const whole = this.blocks.slice(0, Math.floor(this.looks / this.looksInBlock));
    return whole.map((block) => block.map((total, k) => this.first[k] + total / this.looksInBlock));
  }

  varianceOf(k: number): number {
    return this.squares[k] / this.looks - square(sum(this.blocks.map((block) => block[k])) / this.looks);
  }
}

function timeOf(replicas: Series[], k: number, every: number): { tau: Measured | null; window: number } {
  const times = replicas.flatMap(
    (series) =>
      integratedTime(
        series.means.map((block) => block[k]),
        series.looksInBlock * every,
        series.varianceOf(k),
      ) ?? [],
  );
  if (times.length === 0) return { tau: null, window: 0 };
  const [value, error] = (["value", "error"] as const).map((part) => mean(times.map(({ tau }) => tau[part])));
  return {
    tau: { value, error: error / Math.sqrt(times.length) },
    window: Math.max(...times.map(({ window }) => window)),
  };
}

/** Each estimate's bins are long against the slowest observable that it uses. A flag of the `chain` is passed on. */
export function evaluate(
  replicas: Series[],
  every: number,
  names: string[],
  evaluables: Evaluable[],
  chain: Pick<Point, "flag" | "reason">,
): Record<string, Estimate> {
  const blocks = replicas.map(({ means }) => means);
  const [length, times] = [blocks[0].length, names.map((_, k) => timeOf(replicas, k, every))];
  const sweeps = replicas[0].looks * every;
  /** The number of blocks, and then each observable's sum of block means, in each bin. */
  const binned = (count: number): number[][] => {
    const edge = (bin: number): number => Math.floor((bin * length) / count);
    const bins = blocks.flatMap((own) => range(0, count - 1).map((bin) => own.slice(edge(bin), edge(bin + 1))));
    return [
      bins.map((bin) => bin.length),
      ...names.map((_, k) => bins.map((bin) => sum(bin.map((block) => block[k])))),
    ];
  };
  const finest = binned(Math.min(200, length));
  const own: Estimate[] = [];

  const estimate = ({ value: evaluated }: Evaluable, alone?: number): Estimate => {
    const used = new Set<number>();
    const estimator = ([weight, ...totals]: number[]): number => {
      const meanOf = (k: number) => ({ enumerable: true, get: () => used.add(k) && totals[k] / weight });
      return evaluated(Object.defineProperties({}, Object.fromEntries(names.map((name, k) => [name, meanOf(k)]))));
    };
    estimator(finest.map(sum));
    const [slowest] = [...used].map((k) => times[k]).sort((a, b) => (b.tau?.value ?? 0) - (a.tau?.value ?? 0));
    const [tau, window] = [slowest?.tau ?? null, Math.max(0, ...[...used].map((k) => times[k].window))];
    const count = Math.min(length, binCount(200, sweeps, tau?.value ?? 0, window));
    const found = jackknife(binned(count), estimator);
    const [value, error] = [found.value, found.error * shortBinFactor(sweeps / count, tau?.value ?? 0)];
    if (!tau || !(error > 0))
      return {
        value,
        error: null,
        tau: null,
        flag: "frozen",
        reason: "it never changed, so its error and τ are unknown",
      };
    const reason =
      (chain.flag === "under-sampled" && chain.reason) ||
      ((sweeps < FEWEST_TAUS * tau.value || sweeps < 10 * window) &&
        `the run is short against its τ ≈ ${Number(tau.value.toPrecision(2))} sweeps`) ||
      (alone === undefined
        ? [...used].map((k) => own[k].flag === "under-sampled" && own[k].reason).find(Boolean)
        : fewExcitations(
            finest[alone + 1].map((total, bin) => total / finest[0][bin]),
            { value, error },
          ));
    return { value, error, tau, ...(reason ? { flag: "under-sampled", reason } : { flag: null }) };
  };
  own.push(...names.map((name, k) => estimate({ name, value: (means) => means[name] }, k)));
  return Object.fromEntries([
    ...names.map((name, k) => [name, own[k]]),
    ...evaluables.map((each) => [each.name, estimate(each)]),
  ]);
}
