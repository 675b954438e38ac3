// The simulated boards against exact curves, the finite-board law, exact counts, closed forms and each other.
import type { Measured } from "../../../schemas/source/common.ts";
import { hypot, ln } from "../../science/math.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { SMALLEST_TESTED } from "../../science/theory/finite-board.ts";
import { highTemperatureEnergy } from "../../science/thermodynamics/high-temperature.ts";
import { allDue, type Due } from "../due.ts";
import { exactly, logByCount, type TrueBoard, trueBoard, trueTrapezoid } from "../truth.ts";
import type { Board, Facts } from "./facts.ts";
import type { Planned, Score } from "./plan.ts";
import { against, commonShift, FEWEST_SCATTERED, pointScore, scatter } from "./scores.ts";

/** Below it the paper's chain sees so few excitations that its errors are far from normal. */
const COLDEST_CROSS_CHECK = 0.1;
/** With so many accepted moves for each queen, that chain is far too long to be flagged. */
const AMPLE_MOVES = 700;
const HOT = 20;
/** Where the smooth entropy is compared. */
const COOL = 0.2;

/** A quartic is not the true curve. On exact curves its top is off by up to this much, which its error leaves out. */
const QUARTIC_BIAS = { temperature: 4e-4, specificHeat: 2.5e-4 };

/** With no truth, as when a density of states is lost, every check is still planned. */
function againstTruth({ n, grid, points, results, due, curves }: Board, truth: TrueBoard | undefined): Planned[] {
  const plan = (id: string, name: string, due: Due, found: Score | undefined): Planned => ({
    id: `${truth?.id ?? "exact"}-${id}:${n}`,
    name: `${name} against ${truth?.name ?? "the exact curve"}, N = ${n}`,
    due,
    found,
  });
  const states = truth ? points.map((point) => ({ point, state: truth.stateAt(point.temperature) })) : [];
  const curve = (quantity: "energy" | "specificHeat"): Score | undefined =>
    scatter(
      states.flatMap(({ point, state }) => pointScore(point, quantity, state[quantity])),
      states.flatMap(({ point, state }) => pointScore(point, quantity, exactly(state[quantity].value))),
      points.some(({ sampler }) => sampler === "outside"),
    );
  const shifts = states.flatMap(({ point, state: { energy } }) =>
    pointScore(point, "energy", exactly(energy.value)).map((score) => ({
      score,
      allowed: energy.error / (point.energy.error as number),
    })),
  );
  const peak = truth?.peak;
  const quartic = (part: "temperature" | "specificHeat"): Score | undefined =>
    against(
      results?.peakQuartic?.[part],
      peak && { ...peak[part], error: hypot(peak[part].error, QUARTIC_BIAS[part]) },
    );
  const isWarm =
    grid.filter((temperature) => temperature >= COOL).length >= FEWEST_SCATTERED || "it needs three warm points";
  const cool = curves?.points.find(({ temperature }) => temperature === COOL);
  const byRule = truth && trueTrapezoid(n, grid, truth);
  return [
    ...(truth?.id === "law" ? [plan("gamma", "γ_N", due.gamma, against(results?.gamma, truth.gamma))] : []),
    plan("energy", "E(T)", allDue(isWarm, due.energy), curve("energy")),
    plan("shift", "the mean shift of E(T)", allDue(isWarm, due.energy), commonShift(shifts)),
    plan("heat", "Cv(T)", allDue(isWarm, due.specificHeat), curve("specificHeat")),
    plan("entropy", `S at T = ${COOL}`, due.gamma, against(cool?.entropy, truth?.stateAt(COOL).entropy)),
    plan("trapezoid", "the paper's rule", due.gammaTrapezoid, against(results?.gammaTrapezoid, byRule)),
    plan("height", "peak height", due.peak, against(results?.peak?.specificHeat, peak?.specificHeat)),
    plan("position", "peak position", due.peak, against(results?.peak?.temperature, peak?.temperature)),
    plan("quartic-height", "quartic height", due.peakQuartic, quartic("specificHeat")),
    plan("quartic-position", "quartic position", due.peakQuartic, quartic("temperature")),
  ];
}

function hotLimit({ n, grid, points }: Board, { profile }: Facts): Planned {
  const hottest = points.findLast(({ temperature }, i) => temperature >= HOT && i === points.length - 1);
  const { value, remainder } = highTemperatureEnergy(n, hottest?.temperature ?? HOT);
  const [sigma] = hottest ? pointScore(hottest, "energy", { value, error: remainder }) : [];
  const hasError = profile !== null || !hottest?.flag || "the table's hottest row has no error";
  const detail = `${hottest?.energy.value.toFixed(5)} against ${value.toFixed(5)} at T = ${hottest?.temperature}`;
  return {
    id: `hot-limit:${n}`,
    name: `high-temperature limit, N = ${n}`,
    due: allDue(grid[grid.length - 1] >= HOT || `the grid ends below T = ${HOT}`, hasError),
    found: sigma === undefined ? null : { sigma, detail },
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
    found: scatter(scores),
  };
}

export function planBoards(facts: Facts): Planned[] {
  const { boards, known, profile, series } = facts;
  const counted = boards.flatMap(({ n, due, results }): Planned | [] => {
    const logSolutions = logByCount(n, known);
    if (logSolutions === null) return [];
    const found = against(results?.gamma, ln(n) - logSolutions / n);
    return { id: `exact-gamma:${n}`, name: `γ_${n} against the exact count`, due: due.gamma, found };
  });
  const onCurves = (isCovered: (n: number) => boolean, id: string, name: string, due: string): Planned[] => {
    const covered = boards.filter(({ n }) => isCovered(n));
    if (covered.length === 0) return [{ id, name, due, found: null }];
    return covered.flatMap((board) => againstTruth(board, trueBoard(board.n, series, board.density)));
  };
  return [
    ...counted,
    ...onCurves(
      (n) => n <= (profile?.density ?? 0),
      "exact-curves",
      "exact curves",
      "this run has no density of states",
    ),
    ...onCurves(
      (n) => n >= SMALLEST_TESTED,
      "law-curves",
      "the finite-board law",
      `it needs a size from N = ${SMALLEST_TESTED}`,
    ),
    ...boards.map((board) => hotLimit(board, facts)),
    crossCheck(facts),
  ];
}
