// The simulated boards against exact curves, the finite-board law, exact counts, closed forms and each other.

import type { Measured } from "../../../schemas/source/common.ts";
import type { LawSeries } from "../../../schemas/source/law.ts";
import { exactState } from "../../science/counting/density.ts";
import { hypot, ln } from "../../science/math.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { FiniteBoard, peakRemainderOf, remainderOf, SMALLEST_TESTED } from "../../science/theory/finite-board.ts";
import { highTemperatureEnergy } from "../../science/thermodynamics/high-temperature.ts";
import { logByCount } from "../law.ts";
import type { Board, Facts } from "./facts.ts";
import { allDue, type Due } from "./outcome.ts";
import { against, commonShift, FEWEST_SCATTERED, type Planned, pointScore, type Score, scatter } from "./scores.ts";
import { gammaByTrapezoid, trapezoid } from "./trapezoid.ts";

/** Below it the paper's chain sees so few excitations that its errors are far from normal. */
const COLDEST_CROSS_CHECK = 0.1;
/** With so many accepted moves for each queen, that chain is far too long to be flagged. */
const AMPLE_MOVES = 700;
const HOT = 20;
/** Where the smooth entropy is compared. */
const COOL = 0.2;

/** A quartic is not the true curve. On exact curves its top is off by up to this much, which its error leaves out. */
export const QUARTIC_BIAS = { temperature: 4e-4, specificHeat: 2.5e-4 };

/** What a board's results should be. An error stands for what the truth itself leaves open. */
export interface TrueBoard {
  id: string;
  name: string;
  stateAt(temperature: number): Record<"energy" | "specificHeat" | "entropy", Measured> | undefined;
  peak: Record<"temperature" | "specificHeat", Measured> | undefined;
}

const exactly = (value: number): Measured => ({ value, error: 0 });

function enumerated({ n, density }: Board): TrueBoard {
  return {
    id: "exact",
    name: "the exact curve",
    stateAt(temperature) {
      if (!density) return undefined;
      const { energy, specificHeat, entropy } = exactState(density.counts, n, temperature);
      return { energy: exactly(energy), specificHeat: exactly(specificHeat), entropy: exactly(entropy) };
    },
    peak: density?.peak
      ? { temperature: exactly(density.peak.temperature), specificHeat: exactly(density.peak.specificHeat) }
      : undefined,
  };
}

function againstLaw(board: Board, series: LawSeries): Planned[] {
  const { n, due, results } = board;
  const law = new FiniteBoard(series, n);
  const within = <Name extends string>(
    values: Record<Name, number>,
    remainders: Record<Name, number>,
    name: Name,
  ): Measured => ({
    value: values[name],
    error: remainders[name],
  });
  const [peak, open] = [law.peak, peakRemainderOf(n)];
  const truth: TrueBoard = {
    id: "law",
    name: "the finite-board law",
    stateAt(temperature) {
      const [state, remainder] = [law.at(temperature), remainderOf(n, temperature)];
      return {
        energy: within(state, remainder, "energy"),
        specificHeat: within(state, remainder, "specificHeat"),
        entropy: within(state, remainder, "entropy"),
      };
    },
    peak: { temperature: within(peak, open, "temperature"), specificHeat: within(peak, open, "specificHeat") },
  };
  const score = against(results?.gamma, { value: law.gamma, error: remainderOf(n, 0).entropy });
  return [
    { id: `law-gamma:${n}`, name: `γ_${n} against ${truth.name}`, due: due.gamma, score },
    ...againstTrueBoard(board, truth),
  ];
}

function trueTrapezoid({ n, grid }: Board, truth: TrueBoard): Measured {
  const heat = (temperature: number): Measured => truth.stateAt(temperature)?.specificHeat ?? exactly(0);
  return {
    value: gammaByTrapezoid(n, grid, (temperature) => heat(temperature).value),
    error: trapezoid(grid, (temperature) => heat(temperature).error),
  };
}

export function againstTrueBoard(board: Board, truth: TrueBoard): Planned[] {
  const { n, grid, points, results, due, curves } = board;
  const plan = (id: string, name: string, isDue: Due, score: Score | undefined): Planned => ({
    id: `${truth.id}-${id}:${n}`,
    name: `${name} against ${truth.name}, N = ${n}`,
    due: isDue,
    score,
  });
  const states = points.flatMap((point) => {
    const state = truth.stateAt(point.temperature);
    return state ? { point, state } : [];
  });
  const curve = (quantity: "energy" | "specificHeat"): Score | undefined =>
    scatter(
      states.flatMap(({ point, state }) => pointScore(point, quantity, state[quantity])),
      states.flatMap(({ point, state }) => pointScore(point, quantity, exactly(state[quantity].value))),
    );
  const shift = commonShift(
    states.flatMap(({ point, state: { energy } }) =>
      pointScore(point, "energy", exactly(energy.value)).map((score) => ({
        score,
        allowed: energy.error / (point.energy.error as number),
      })),
    ),
  );
  const quartic = (part: "temperature" | "specificHeat"): Score | undefined =>
    against(
      results?.peakQuartic?.[part],
      truth.peak && { value: truth.peak[part].value, error: hypot(truth.peak[part].error, QUARTIC_BIAS[part]) },
    );
  const hasPoints =
    grid.filter((temperature) => temperature >= COOL).length >= FEWEST_SCATTERED || "it needs three warm points";
  const cool = curves?.points.find(({ temperature }) => temperature === COOL);
  return [
    plan("energy", "E(T)", hasPoints, curve("energy")),
    plan("shift", "the mean shift of E(T)", hasPoints, shift),
    plan("heat", "Cv(T)", hasPoints, curve("specificHeat")),
    plan("entropy", `S at T = ${COOL}`, due.gamma, against(cool?.entropy, truth.stateAt(COOL)?.entropy)),
    plan(
      "trapezoid",
      "the paper's rule",
      due.gammaTrapezoid,
      against(results?.gammaTrapezoid, trueTrapezoid(board, truth)),
    ),
    plan("height", "peak height", due.peak, against(results?.peak?.specificHeat, truth.peak?.specificHeat)),
    plan("position", "peak position", due.peak, against(results?.peak?.temperature, truth.peak?.temperature)),
    plan("quartic-height", "quartic height", due.peakQuartic, quartic("specificHeat")),
    plan("quartic-position", "quartic position", due.peakQuartic, quartic("temperature")),
  ];
}

function hotLimit({ n, grid, points }: Board): Planned {
  const hottest = points.at(-1);
  const { value, remainder } = highTemperatureEnergy(n, hottest?.temperature ?? HOT);
  const [sigma] =
    hottest && hottest.temperature >= HOT ? pointScore(hottest, "energy", { value, error: remainder }) : [];
  const hasError = hottest?.sampler !== "outside" || !hottest.flag || "the table's hottest row has no error";
  return {
    id: `hot-limit:${n}`,
    name: `high-temperature limit, N = ${n}`,
    due: allDue(grid[grid.length - 1] >= HOT || `the grid ends below T = ${HOT}`, hasError),
    score:
      hottest && sigma !== undefined
        ? {
            sigma,
            detail: `${hottest.energy.value.toFixed(5)} against ${value.toFixed(5)} at T = ${hottest.temperature}`,
          }
        : undefined,
  };
}

function crossCheck({ profile, boards }: Facts): Planned {
  const budget = profile?.dynamics;
  const shared = (budget ? expandGrid(budget.temperatures) : []).filter(
    (temperature) => temperature >= COLDEST_CROSS_CHECK,
  );
  // Smaller boards have traps, which flag their cold chains.
  const sure = boards
    .filter(({ n }) => budget && n >= 8 && Math.max(budget.movesPerQueen, budget.moves / n) >= AMPLE_MOVES)
    .flatMap(({ grid }) => shared.filter((temperature) => grid.includes(temperature)));
  const scores = boards.flatMap(({ dynamics, points }) =>
    dynamics.flatMap((point) => {
      const other = points.find(({ temperature }) => temperature === point.temperature);
      const comparable = other?.energy.error && !other.flag && point.temperature >= COLDEST_CROSS_CHECK;
      return comparable ? pointScore(point, "energy", other.energy as Measured) : [];
    }),
  );
  return {
    id: "samplers",
    name: "the paper's chain against the other samplers",
    due: sure.length >= FEWEST_SCATTERED || "it needs three points that both measure well",
    score: scatter(scores),
  };
}

export function planBoards(facts: Facts): Planned[] {
  const { boards, known, profile } = facts;
  const counted = boards.flatMap(({ n, due, results }): Planned[] => {
    const logSolutions = logByCount(n, known);
    if (logSolutions === null) return [];
    const score = against(results?.gamma, ln(n) - logSolutions / n);
    return [{ id: `exact-gamma:${n}`, name: `γ_${n} against the exact count`, due: due.gamma, score }];
  });
  const small = boards.filter(({ n }) => n <= (profile?.density ?? 0));
  const large = boards.filter(({ n }) => n >= SMALLEST_TESTED);
  const noLarge = {
    id: "law-curves",
    name: "the finite-board law",
    due: `it needs a size from N = ${SMALLEST_TESTED}`,
    score: undefined,
  };
  const none = { id: "exact-curves", name: "exact curves", due: "this run has no density of states", score: undefined };
  return [
    ...counted,
    ...(small.length > 0 ? small.flatMap((board) => againstTrueBoard(board, enumerated(board))) : [none]),
    ...(large.length > 0 ? large.flatMap((board) => againstLaw(board, facts.series())) : [noLarge]),
    ...boards.map(hotLimit),
    crossCheck(facts),
  ];
}
