// A run against what is known independently of it. These hold for any seed.

import type { Check } from "../../../schemas/source/check.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import { Comparison } from "../../../schemas/source/comparison.ts";
import { Density } from "../../../schemas/source/density.ts";
import { Integral } from "../../../schemas/source/integrate.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import { Summary } from "../../../schemas/source/summary.ts";
import { type Point, Table } from "../../../schemas/source/table.ts";
import { formatMeasured } from "../../files/numbers.ts";
import type { Run } from "../../files/runs/run.ts";
import { exactState } from "../../science/counting/density.ts";
import {
  chiSquare,
  normalFromChiSquare,
  normalFromStudent,
  threshold,
  zScore,
} from "../../science/statistics/scores.ts";
import { highTemperatureEnergy } from "../../science/thermodynamics/high-temperature.ts";
import { knownGamma } from "../known.ts";

export const FALSE_ALARM_RATE = 1e-3;
/** Below it the paper's chain sees so few excitations that its errors are far from normal. */
const COLDEST_CROSS_CHECK = 0.1;
const AUTHORS_BINS = 200;

/** A deviation that is normal for an honest run. */
interface Score {
  name: string;
  sigma: number;
  detail: string;
  /** For χ², where only an excess is a fault. */
  oneSided?: boolean;
}

function against(name: string, ours: Measured, truth: number): Score {
  return {
    name,
    sigma: zScore(ours, truth),
    detail: `${formatMeasured(ours)} against ${Number(truth.toPrecision(8))}`,
  };
}

function scatter(name: string, scores: number[]): Score[] {
  if (scores.length < 3) return [];
  const { perPoint, excess } = chiSquare(scores);
  return [
    { name, sigma: excess, oneSided: true, detail: `χ² per point ${perPoint.toFixed(2)} over ${scores.length} points` },
  ];
}

/** The normal score of a trusted point, as a list of one or none. */
function pointScore(point: Point, quantity: "energy" | "specificHeat", truth: Measured): number[] {
  const { value, error } = point[quantity];
  return error && !point.flag
    ? [normalFromStudent(zScore({ value, error }, truth), (point.bins ?? AUTHORS_BINS) - 1)]
    : [];
}

function exactBoardScores(summary: Summary, tables: Table[], { n, counts, peak }: Density): Score[] {
  const points = tables.find((table) => table.n === n)?.points ?? [];
  const found = summary.sizes.find((size) => size.n === n)?.peak;
  const curve = (quantity: "energy" | "specificHeat"): number[] =>
    points.flatMap((point) =>
      pointScore(point, quantity, { value: exactState(counts, n, point.temperature)[quantity], error: 0 }),
    );
  return [
    ...scatter(`E(T) against the exact curve, N = ${n}`, curve("energy")),
    ...scatter(`Cv(T) against the exact curve, N = ${n}`, curve("specificHeat")),
    ...(found && peak
      ? [
          against(`peak height against the exact curve, N = ${n}`, found.specificHeat, peak.specificHeat),
          against(`peak position against the exact curve, N = ${n}`, found.temperature, peak.temperature),
        ]
      : []),
  ];
}

function hotScores({ n, points }: Table): Score[] {
  const hottest = points[points.length - 1];
  const { value, remainder } = highTemperatureEnergy(n, hottest.temperature);
  const scores = hottest.temperature >= 20 ? pointScore(hottest, "energy", { value, error: remainder }) : [];
  return scores.map((sigma) => ({
    name: `high-temperature limit, N = ${n}`,
    sigma,
    detail: `${hottest.energy.value.toFixed(5)} against ${value.toFixed(5)} at T = ${hottest.temperature}`,
  }));
}

function crossCheck(dynamics: Table[], tables: Table[]): Score[] {
  const scores = dynamics.flatMap(({ n, points }) =>
    points.flatMap((point) => {
      const other = tables
        .find((table) => table.n === n)
        ?.points.find(({ temperature }) => temperature === point.temperature);
      const comparable = other?.energy.error && !other.flag && point.temperature >= COLDEST_CROSS_CHECK;
      return comparable ? pointScore(point, "energy", other.energy as Measured) : [];
    }),
  );
  return scatter("the paper's chain against the other samplers", scores);
}

function estimateScores(
  { estimates = [], fits, theory }: Summary,
  { estimates: compared = [] }: Comparison,
  known: Known,
): Score[] {
  const scores = compared.flatMap(({ n, logLaw, logExact, fromExact, fromLaw, fromIntegration }, i) => {
    const { logSolutions, populations } = estimates[i];
    const score = (name: string, sigma: number | null, other = ""): Score[] =>
      sigma === null
        ? []
        : [
            {
              name: `the estimate against ${name}, N = ${n}`,
              sigma: normalFromStudent(sigma, populations - 1),
              detail: `ln Q = ${formatMeasured(logSolutions as Measured)}${other && ` against ${other}`}`,
            },
          ];
    return [
      ...score("the exact count", fromExact, logExact?.toFixed(5)),
      ...score("integration", fromIntegration),
      ...score("the law", fromLaw, logLaw.toFixed(5)),
    ];
  });
  if (!fits.direct) return scores;
  const { gamma, c, d, chi2, dof } = fits.direct;
  return [
    ...scores,
    against("the direct fit's γ against the known γ", gamma, knownGamma(known)),
    against("the direct fit's c against the theory", c, theory.constantTerm?.value ?? known.law.c),
    against("the direct fit's d against the published one", d, known.law.d),
    {
      name: "the direct fit's χ²",
      sigma: normalFromChiSquare(chi2, dof),
      oneSided: true,
      detail: `${chi2.toFixed(1)} for ${dof} degrees of freedom`,
    },
  ];
}

function constantTermCheck({ theory: { constantTerm } }: Summary, { law }: Known): Check {
  const name = "the theory's c against the published one";
  if (!constantTerm) return skipped(name, "the release that made this run did not compute c");
  // The published value has five decimals.
  return exactCheck(
    name,
    Math.abs(constantTerm.value - law.c) <= 1e-5,
    `${constantTerm.value.toFixed(7)} against ${law.c}`,
  );
}

function integratorChecks({ integrators = [] }: Comparison): Check[] {
  return integrators.map(({ n, miss, error }) =>
    exactCheck(
      `the integrator on the exact curve, N = ${n}`,
      Math.abs(miss) <= 1e-6 + 3 * error,
      `off by ${Math.abs(miss).toExponential(1)}, with a stated error of ${error.toExponential(1)}`,
    ),
  );
}

function exactCheck(name: string, passed: boolean, detail: string): Check {
  return { group: "truth", name, passed, applies: true, sigma: null, detail };
}

function skipped(name: string, detail: string): Check {
  return { ...exactCheck(name, true, detail), applies: false };
}

function countsCheck({ counts }: Summary, known: Known): Check {
  const name = `exact counts against ${known.counts.source}`;
  if (counts.length === 0) return skipped(name, "this run counted nothing");
  const wrong = counts.find(({ n, solutions }) => solutions !== known.counts.solutions[n - 1]);
  return exactCheck(
    name,
    !wrong,
    wrong
      ? `Q(${wrong.n}) is ${wrong.solutions}, not ${known.counts.solutions[wrong.n - 1]}`
      : `${counts.length} sizes agree`,
  );
}

function consistencyCheck(integrals: Integral[]): Check {
  const [fault] = integrals.flatMap(({ n, fault }) => (fault ? [`N = ${n}: ${fault}`] : []));
  return exactCheck("each board's points against each other", !fault, fault ?? "no table contradicts itself");
}

export function checkAgainstTruth(run: Run, known: Known): { checks: Check[]; threshold: number } {
  const [summary] = run.all(Summary, "summary");
  const [comparison] = run.all(Comparison, "comparison");
  const tables = run.all(Table, "jackknife", "import");
  const densities = run.all(Density, "density");
  const { entropies, energies, limit } = comparison;
  const scores = [
    ...entropies.flatMap(({ n, gamma, gammaExact }) =>
      gamma && gammaExact ? [against(`γ_${n} against the exact count`, gamma, gammaExact)] : [],
    ),
    ...densities.flatMap((density) => exactBoardScores(summary, tables, density)),
    ...tables.flatMap(hotScores),
    ...crossCheck(run.all(Table, "dynamics"), tables),
    ...energies.map(({ temperature, extrapolated, theory: truth }) =>
      against(`E/N against the infinite board, T = ${temperature}`, extrapolated, truth),
    ),
    ...estimateScores(summary, comparison, known),
    ...(limit ? [against("γ∞ against the known γ", limit.gamma, limit.known)] : []),
  ];
  const most = threshold(Math.max(1, scores.length), FALSE_ALARM_RATE);
  const { lower, upper } = known.gamma;
  const { value } = summary.theory.gamma;
  const checks = [
    countsCheck(summary, known),
    consistencyCheck(run.all(Integral, "integrate")),
    exactCheck(
      "the theory's γ inside the known interval",
      value >= lower && value <= upper,
      `${value.toFixed(9)} against [${lower}, ${upper}]`,
    ),
    constantTermCheck(summary, known),
    ...integratorChecks(comparison),
    ...scores.map(({ name, sigma, detail, oneSided }) => ({
      ...exactCheck(name, (oneSided ? sigma : Math.abs(sigma)) <= most, detail),
      sigma,
    })),
    ...(densities.length === 0 ? [skipped("exact curves", "this run has no density of states")] : []),
    ...(energies.length === 0 ? [skipped("the infinite board", "it needs three sizes from N = 32")] : []),
    ...(summary.fits.direct ? [] : [skipped("the direct fit", "this run has too few estimates")]),
    ...(limit ? [] : [skipped("γ∞ against the known γ", "this run has no asymptotic fit")]),
  ];
  return { checks, threshold: most };
}
