// Every result that is due is there, unflagged, and about as precise as the profile promises.
import { isDeepStrictEqual } from "node:util";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Method } from "../../../schemas/source/count.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { formatMeasured, formatSome } from "../../files/numbers.ts";
import { forSize } from "../../science/sampling/effort.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { range } from "../../science/statistics/sums.ts";
import { flaggedShare, NOTABLE_FLAGGED_SHARE } from "../../science/thermodynamics/consistency.ts";
import { bySize } from "../../science/thermodynamics/finite-size.ts";
import { summaryDepartures } from "../audit/summary.ts";
import { type Due, fitsDue, missingStages, powerLawDue } from "../due.ts";
import type { Board, Facts } from "./facts.ts";
import { type Planned, verdict } from "./plan.ts";

/** A budget in moves gives γ_N to about this over √moves. */
const GAMMA_NOISE = 6;
/** An error so many times the promised one would let any value pass its comparisons. */
const MOST_ERROR_RATIO = 4;

/** `flaw` says what is wrong with a result that is there. */
function present(value: Measured | null | undefined, reason?: string, flaw?: string | false): Planned["found"] {
  return value
    ? verdict(!flaw, flaw || formatMeasured(value))
    : `it is due, but it is null${reason ? `: ${reason}` : ""}`;
}

const tooRough = (error: number, promised: number): string | false =>
  error > MOST_ERROR_RATIO * promised &&
  `its error is ${error.toPrecision(2)}, where the profile should give about ${promised.toPrecision(2)}`;

function onGrid(points: Point[], grid: number[]): Planned["found"] {
  const temperatures = points.map(({ temperature }) => temperature);
  return isDeepStrictEqual(temperatures, grid)
    ? verdict(true, `${grid.length} temperatures`)
    : `its ${points.length} temperatures are not the ${grid.length} of the profile`;
}

function gammaFlaw({ n, points, results, due }: Board, { profile }: Facts): string | false {
  if (profile && flaggedShare({ points }) > NOTABLE_FLAGGED_SHARE)
    return "it rests on flagged chains; give them more sweeps, or use the sampler best";
  const moves =
    profile?.thermodynamics.sampler === "best" && due.gamma === true ? forSize(profile.thermodynamics.moves, n) : 0;
  return tooRough(results?.gammaErrors?.statistical ?? 0, GAMMA_NOISE / Math.sqrt(moves));
}

function planBoard(board: Board, facts: Facts): Planned[] {
  const [{ n, due, results, curves }, { profile }] = [board, facts];
  const plan = (id: string, name: string, due: Due, found: Planned["found"]): Planned => ({
    id: `${id}:${n}`,
    name: `${name}, N = ${n}`,
    due,
    found,
  });
  const smooth = curves?.points.filter(({ entropy }) => entropy).length;
  const slowGrid = profile?.dynamics && expandGrid(profile.dynamics.temperatures);
  return [
    ...(profile ? [plan("points", "the points", true, onGrid(board.points, board.grid))] : []),
    ...(slowGrid ? [plan("dynamics", "the paper's chain", true, onGrid(board.dynamics, slowGrid))] : []),
    plan("gamma", "γ_N", due.gamma, present(results?.gamma, results?.reason, gammaFlaw(board, facts))),
    plan(
      "gammaTrapezoid",
      "γ_N by the paper's rule",
      due.gammaTrapezoid,
      present(results?.gammaTrapezoid, results?.reason),
    ),
    plan("curves", "the smooth curves", due.gamma, smooth ? verdict(true, `${smooth} temperatures`) : "they are empty"),
    plan("peak", "the peak", due.peak, present(results?.peak?.specificHeat, curves?.reason)),
    plan(
      "peakQuartic",
      "the quartic's peak",
      due.peakQuartic,
      present(results?.peakQuartic?.specificHeat, results?.quarticReason),
    ),
  ];
}

function foundEstimate(n: number, { profile, summary }: Facts): Planned["found"] {
  const found = summary.estimates?.find((estimate) => estimate.n === n);
  if (n < 4 && found?.solutions) return verdict(found.solutions === (n === 1 ? "1" : "0"), `Q = ${found.solutions}`);
  if (found?.flag) return `it is flagged: ${found.reason}`;
  const { value = 0, error } = found?.logSolutions ?? {};
  return present(
    error ? { value, error } : null,
    found?.reason,
    tooRough(error ?? 0, forSize(profile?.estimates?.error, n)),
  );
}

function planCounts({ profile, summary: { counts } }: Facts): Planned[] {
  const asked = Object.entries(profile?.counts ?? {}).filter(([, largest]) => largest > 0) as [Method, number][];
  return asked.map(([method, largest]) => {
    const lacking = range(1, largest).find(
      (n) => !counts.some((count) => count.n === n && count.methods.includes(method)),
    );
    const found = lacking ? `Q(${lacking}) is not there` : verdict(true, `N = 1 to ${largest}`);
    return { id: `count:${method}`, name: `the counts by ${method}`, found };
  });
}

function planFits({ run, boards, summary: { fits, sizes } }: Facts): Planned[] {
  const due = {
    ...fitsDue(run.record, boards),
    powerLaw: powerLawDue(bySize(sizes, (size) => size.gammaTrapezoid)),
    powerLawOnEnergy: powerLawDue(bySize(sizes, (size) => size.gamma)),
  };
  const plan = (id: keyof typeof due, name: string, value: Measured | undefined): Planned => {
    return {
      id: `fits.${id}`,
      name,
      due: due[id],
      found: present(value, id === "direct" ? fits.directReason : fits.reason),
    };
  };
  return [
    plan("asymptotic", "γ∞ by integration", fits.asymptotic?.gamma),
    plan("direct", "γ∞ by guided sampling", fits.direct?.gamma),
    plan("powerLaw", "the paper's power law", fits.powerLaw?.gamma),
    plan("powerLawOnEnergy", "the power law on our γ_N", fits.powerLawOnEnergy?.gamma),
    plan("peakGrowth", "the growth of the peak", fits.peakGrowth?.perDoubling),
  ];
}

function planSummary({ run }: Facts): Planned {
  const places = summaryDepartures(run);
  const found = verdict(
    places.length === 0,
    places.length === 0 ? "it copies them all" : `it departs at ${formatSome(places)}`,
  );
  return { id: "summary", name: "summary.json against the other artifacts", found };
}

export function planResults(facts: Facts): Planned[] {
  const { run, boards, profile } = facts;
  const estimated = profile?.estimates?.sizes ?? [];
  return [
    // Damaged files have failed their own check.
    ...(run.damaged().length + missingStages(run.record).length === 0 ? [planSummary(facts)] : []),
    ...boards.flatMap((board) => planBoard(board, facts)),
    ...estimated.map((n) => ({ id: `estimate:${n}`, name: `the estimate, N = ${n}`, found: foundEstimate(n, facts) })),
    ...planCounts(facts),
    ...planFits(facts),
  ];
}
