// The user's observables: their checks, and their looks at a chain.
import type { Point } from "../../schemas/source/table.ts";
import { InputError } from "../errors.ts";
import { formatSome } from "../files/numbers.ts";
import type { Chain } from "../science/sampling/chain.ts";
import {
  BUILT_IN,
  type Estimate,
  type Evaluable,
  evaluate,
  type Observable,
  Series,
  type WatchedLattice,
} from "../science/sampling/observables.ts";
import { boardOf } from "../science/sampling/placement.ts";
import { SAMPLERS } from "../science/sampling/samplers.ts";
import type { ChainSpec } from "../science/sampling/spec.ts";
import { requireInteger, shown } from "./arguments.ts";

export interface ObserveOptions {
  /** Built-in names, such as "conflicts.rows" or the whole group "conflicts", and functions of a board. */
  observables?: (string | Observable)[];
  /** Functions of the observables' means. */
  evaluables?: Evaluable[];
  /** Sweeps between looks at the board. The default is near the energy's τ. */
  every?: number;
  /** Called at each look, with each observable's value. */
  series?(values: Record<string, number>, when: { replica: number; sweep: number }): void;
}

/** The jackknife needs this many. */
const FEWEST_LOOKS = 10;
/** By default even a short run has so many. */
const USUAL_LOOKS = 1000;

function named<Item extends Observable | Evaluable>(item: Item, kind: string): Item {
  if (typeof item?.name === "string" && item.name && typeof item.value === "function") return item;
  throw new InputError(`an ${kind} is ${shown(item)}; give { name, value }, where value is a function`);
}

function builtIn(wanted: string): Observable[] {
  const found = BUILT_IN.filter(({ name }) => name === wanted || name.startsWith(`${wanted}.`));
  if (found.length > 0) return found;
  const groups = [...new Set(BUILT_IN.map(({ name }) => name.split(".")[0]))];
  throw new InputError(
    `there is no observable ${JSON.stringify(wanted)}; use one of ${groups.join(", ")}, or a part such as conflicts.rows or lines.2`,
  );
}

function finite(name: string, value: number, hint = ""): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`${JSON.stringify(name)} gave ${shown(value)}; make it return a finite number${hint}`);
}

export class Observer {
  private readonly observables: Observable[];
  private readonly evaluables: Evaluable[];
  private readonly names: string[];
  private readonly every: number;
  private readonly replicas: Series[] = [];

  /** Undefined if nothing is asked for. */
  static of(options: ObserveOptions, spec: ChainSpec): Observer | undefined {
    const { observables = [], evaluables = [], every, series } = options;
    if (![observables, evaluables].every(Array.isArray))
      throw new InputError('observables and evaluables must be arrays, such as ["conflicts"]');
    if (observables.length > 0) return new Observer(options, spec);
    if (evaluables.length === 0 && every === undefined && !series) return undefined;
    throw new InputError("an interval, a series or an evaluable needs observables; name some, such as conflicts");
  }

  private constructor(
    private readonly options: ObserveOptions,
    private readonly spec: ChainSpec,
  ) {
    const given = (options.observables ?? []).flatMap((item) =>
      typeof item === "string" ? builtIn(item) : named(item, "observable"),
    );
    this.observables = [...new Set(given)];
    this.names = this.observables.map(({ name }) => name);
    this.evaluables = (options.evaluables ?? []).map((item) => named(item, "evaluable"));
    const twice = [...this.names, ...this.evaluables.map(({ name }) => name)].find(
      (name, i, all) => all.indexOf(name) < i,
    );
    if (twice) throw new InputError(`two observables are named ${JSON.stringify(twice)}; give each a name of its own`);
    const { sweeps, sampler, temperature } = spec;
    if (sweeps < FEWEST_LOOKS) throw new InputError(`observables need ${FEWEST_LOOKS} sweeps or more; give more`);
    const usual = Math.max(1, Math.floor(Math.min(SAMPLERS[sampler].tau(temperature), sweeps / USUAL_LOOKS)));
    this.every = requireInteger("the interval in sweeps", options.every ?? usual, 1, Math.floor(sweeps / FEWEST_LOOKS));
  }

  /** Looks at this chain while it measures. */
  watch(chain: Chain, lattice: WatchedLattice): void {
    const { every, names, spec, options } = this;
    const [series, replica] = [new Series(spec.sweeps / every), this.replicas.length];
    this.replicas.push(series);
    lattice.watch = {
      interval: every * spec.queens,
      isOn: () => chain.snapshot.measurement !== null && chain.progress < 1,
      look: () => {
        const board = boardOf(spec.size, lattice.sites, series.looks * every);
        // A test, such as row === column, counts as 1 or 0.
        const values = this.observables
          .map(({ value }) => value(board))
          .map((value, k) => finite(names[k], typeof value === "boolean" ? Number(value) : value));
        series.add(values);
        options.series?.(Object.fromEntries(names.map((name, k) => [name, values[k]])), {
          replica,
          sweep: board.sweep,
        });
      },
    };
  }

  estimates(chain: Point): { every: number; observables: Record<string, Estimate> } {
    const hint = `, from the means of ${formatSome(this.names)}`;
    const checked = this.evaluables.map(
      ({ name, value }): Evaluable => ({ name, value: (means) => finite(name, value(means), hint) }),
    );
    return { every: this.every, observables: evaluate(this.replicas, this.every, this.names, checked, chain) };
  }
}
