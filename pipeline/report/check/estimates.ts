// The estimates, and the limits N → ∞, against exact counts, the theory and each other.
import type { Measured } from "../../../schemas/source/common.ts";
import { formatMeasured } from "../../files/numbers.ts";
import { SMALLEST_IN_LAW } from "../../science/estimation/direct-fit.ts";
import { SMALLEST_SAMPLED } from "../../science/estimation/plan.ts";
import { normalFromChiSquare, normalFromStudent } from "../../science/statistics/scores.ts";
import { COMPARED_TEMPERATURES } from "../compare/index.ts";
import { type Due, enoughSizes, fitsDue } from "../due.ts";
import { bestGamma } from "../known.ts";
import { logByCount } from "../truth.ts";
import type { Facts } from "./facts.ts";
import type { Planned } from "./plan.ts";
import { against } from "./scores.ts";

function planEstimate(n: number, { summary, comparison, boards, known }: Facts): Planned[] {
  const estimate = summary.estimates?.find((each) => each.n === n);
  const compared = comparison.estimates?.find((each) => each.n === n);
  const plan = (id: string, name: string, due: Due, sigma?: number | null, other?: number | null): Planned => ({
    id: `estimate-${id}:${n}`,
    name: `the estimate against ${name}, N = ${n}`,
    due,
    found:
      estimate && typeof sigma === "number"
        ? {
            sigma: normalFromStudent(sigma, estimate.populations - 1),
            detail: `ln Q = ${formatMeasured(estimate.logSolutions as Measured)}${other ? ` against ${other.toFixed(5)}` : ""}`,
          }
        : undefined,
  });
  const board = boards.find((each) => each.n === n);
  return [
    ...(logByCount(n, known) === null
      ? []
      : [plan("exact", "the exact count", true, compared?.fromExact, compared?.logExact)]),
    ...(board ? [plan("integration", "integration", board.due.gamma, compared?.fromIntegration)] : []),
    ...(n < SMALLEST_IN_LAW ? [] : [plan("law", "the finite-size law", true, compared?.fromLaw, compared?.logLaw)]),
  ];
}

function planEnergies({ boards, comparison }: Facts): Planned[] {
  return COMPARED_TEMPERATURES.map((wanted) => {
    const found = comparison.energies.find(({ temperature }) => Math.abs(temperature / wanted - 1) < 0.1);
    const covering = boards.flatMap(({ n, due, grid }) =>
      due.gamma === true && grid[grid.length - 1] > 1.1 * wanted ? n : [],
    );
    const name = `E/N against the infinite board, T = ${found?.temperature ?? wanted}`;
    return {
      id: `infinite-board:${wanted}`,
      name,
      due: enoughSizes(covering, 3, 32),
      found: against(found?.extrapolated, found?.theory),
    };
  });
}

export function planEstimates(facts: Facts): Planned[] {
  const { run, boards, profile, summary, known } = facts;
  const [{ direct, asymptotic }, due, gamma] = [summary.fits, fitsDue(run.record, boards), bestGamma(summary, known)];
  const ofDirect = (id: string, name: string, found: Planned["found"]): Planned => {
    return { id: `direct-${id}`, name: `the direct fit's ${name}`, due: due.direct, found };
  };
  const quality = direct && {
    sigma: normalFromChiSquare(direct.chi2, direct.dof),
    oneSided: true,
    detail: `${direct.chi2.toFixed(1)} for ${direct.dof} degrees of freedom`,
  };
  return [
    ...planEnergies(facts),
    ...(profile?.estimates?.sizes ?? []).filter((n) => n >= SMALLEST_SAMPLED).flatMap((n) => planEstimate(n, facts)),
    ofDirect("gamma", "γ against the known γ", against(direct?.gamma, gamma)),
    ofDirect("c", "c against the theory", against(direct?.c, summary.theory.constantTerm?.value ?? known.law.c)),
    ofDirect("d", "d against the converted one", against(direct?.d, { value: known.law.d, error: known.law.dError })),
    ofDirect("chi2", "χ²", quality),
    {
      id: "limit-gamma",
      name: "γ∞ against the known γ",
      due: due.asymptotic,
      found: against(asymptotic?.gamma, gamma),
    },
  ];
}
