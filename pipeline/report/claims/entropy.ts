import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { withExactValues } from "../../exact/density.ts";
import { formatMeasured, formatPrinted, formatScientific } from "../../formats/numbers.ts";
import { integrate } from "../../thermodynamics/integrate.ts";
import { knownGamma, printedGamma, withRounding } from "../printed.ts";
import {
  allBetween,
  allWithinThreeSigma,
  type Evidence,
  type Finding,
  judge,
  neverFalls,
  THREE_SIGMA,
  TWO_SIGMA,
  withinTwoSigma,
} from "./verdict.ts";

const PAPER_GRID = 280;

/** The paper's rule on the exact N = 8 curve, where all of its error is bias. */
function trapezoidBias({ tables, densities }: Evidence): Finding {
  const table = tables.find(({ n, points }) => n === 8 && points.length === PAPER_GRID);
  const density = densities.find(({ n }) => n === 8);
  if (!table || !density) return null;
  const { gamma, gammaTrapezoid } = integrate(withExactValues(table, density.counts));
  const bias = gamma && gammaTrapezoid && Math.abs(gammaTrapezoid.value - gamma.value);
  return bias === null ? null : { ours: `off by ${formatScientific(bias)}`, holds: bias < 5e-4 };
}

export function entropyClaims(evidence: Evidence, { paper, known }: Reference): Claim[] {
  const { summary, comparison, tables } = evidence;
  const { text, powerLaw } = paper;
  const truth = knownGamma(known);
  const gammaAt = (n: number): Measured | undefined => summary.sizes.find((size) => size.n === n)?.gamma ?? undefined;
  const percentOff = (gamma?: Measured): Measured | undefined =>
    gamma && { value: 100 * Math.abs(1 - gamma.value / truth), error: (100 * gamma.error) / truth };
  const percent = (value: number): string => `${Number(value.toPrecision(2))}%`;
  const headline = paper.entropies[paper.entropies.length - 1];
  const limit = summary.fits.asymptotic?.gamma;
  const entropyOffsets = comparison.entropies.flatMap(({ n, logExact, logSimulated }) =>
    logExact && logSimulated && (n === 8 || n === 16)
      ? [{ value: 100 * Math.abs(logSimulated.value / logExact - 1), error: (100 * logSimulated.error) / logExact }]
      : [],
  );
  // Cv falls as 1/T², so the integral of Cv/T beyond a temperature is half of Cv there.
  const beyondCutoff = tables.flatMap(({ n, points }) => {
    const { temperature, specificHeat } = points[points.length - 1];
    const gamma = gammaAt(n);
    return gamma && temperature >= 50
      ? [{ value: (50 * specificHeat.value * (temperature / text.hotCutoff) ** 2) / (1 + gamma.value), error: 0 }]
      : [];
  });
  const offAt1024 = percentOff(gammaAt(1024));

  return judge("The Simkin constant", [
    {
      id: "gamma-1024",
      statement: "Integration gives $\\gamma_N$ at $N = 1024$.",
      printed: formatPrinted(headline.gamma ?? 0, headline.error, 3),
      rule: TWO_SIGMA,
      needs: "$N = 1024$",
      explanation:
        "The printed value is an upward fluctuation of a noisy estimator. The authors' own energies, integrated over $\\beta$, give a sharper value on the finite-size curve.",
      finding: withinTwoSigma(gammaAt(1024), printedGamma(paper, 1024)),
    },
    {
      id: "gamma-1024-close",
      statement: "At $N = 1024$, $\\gamma_N$ is this close to the known $\\gamma$.",
      printed: `${text.percentOffAt1024}%`,
      rule: "Our distance is no larger, give or take $2\\sigma$.",
      needs: "$N = 1024$",
      explanation:
        "A board of this size still lies below the limit by $(\\frac{1}{2}\\ln N + c)/N$. The printed value came closer by chance.",
      finding: allBetween(offAt1024 ? [offAt1024] : [], [0, text.percentOffAt1024], percent),
    },
    {
      id: "table-3",
      statement: "The other rows of Table III.",
      printed: "see Table III",
      rule: THREE_SIGMA,
      needs: "one of the paper's smaller sizes",
      explanation: "The printed rows carry the noise of the variance and the bias of the trapezoid rule.",
      finding: allWithinThreeSigma(
        summary.sizes
          .filter(({ n }) => n !== 1024)
          .map(({ n, gamma }) => ({ n, ours: gamma, other: printedGamma(paper, n) })),
      ),
    },
    {
      id: "gamma-32-off",
      statement: "At $N = 32$, $\\gamma_N$ lies this many per cent below the known $\\gamma$.",
      printed: String(text.percentOffAt32),
      rule: TWO_SIGMA,
      needs: "$N = 32$",
      finding: withinTwoSigma(
        percentOff(gammaAt(32)),
        withRounding(text.percentOffAt32, percentOff(printedGamma(paper, 32))?.error ?? 0, 1),
      ),
    },
    {
      id: "gamma-monotonic",
      statement: "$\\gamma_N$ rises with $N$.",
      printed: "monotonic",
      rule: "No step from $N = 8$ up falls by more than $3\\sigma$.",
      needs: "three sizes",
      finding: neverFalls([summary.sizes.flatMap(({ n, gamma }) => (gamma && n >= 8 ? [gamma] : []))]),
    },
    {
      id: "exact-entropy",
      statement: "For $N = 8$ and 16 the entropy matches the exact count.",
      printed: `within ${text.percentOffExactEntropy}%`,
      rule: "Our distance is no larger, give or take $2\\sigma$.",
      needs: "$N = 8$ or 16",
      finding: allBetween(entropyOffsets, [0, text.percentOffExactEntropy], percent),
    },
    {
      id: "power-law-limit",
      statement: "The power law, fitted to the paper's estimator, has this limit.",
      printed: formatPrinted(powerLaw.gamma.value, powerLaw.gamma.error, 3),
      rule: TWO_SIGMA,
      needs: "four sizes from $N = 32$ that fix the exponent",
      remark:
        "The printed fit follows from the rounded values of Table III; the authors' unrounded data give a slightly lower limit. The power law also overshoots on data with no noise.",
      finding: withinTwoSigma(summary.fits.powerLaw?.gamma, powerLaw.gamma),
    },
    {
      id: "power-law-exponent",
      statement: "The same fit has this exponent $\\alpha$.",
      printed: formatPrinted(powerLaw.alpha.value, powerLaw.alpha.error, 2),
      rule: TWO_SIGMA,
      needs: "four sizes from $N = 32$ that fix the exponent",
      explanation: "The correction goes as $\\ln N/N$, so a fitted exponent drifts with the range of sizes.",
      finding: withinTwoSigma(summary.fits.powerLaw?.alpha, powerLaw.alpha),
    },
    {
      id: "thermodynamic-route",
      statement: "Simulation alone recovers the known $\\gamma$.",
      printed: truth.toFixed(5),
      rule: "The limit of our asymptotic fit lies within $2\\sigma$ of it.",
      needs: "three sizes from $N = 32$",
      explanation: "One honest run in twenty misses by this much.",
      finding: withinTwoSigma(limit, truth),
    },
    {
      id: "diagonal-cost",
      statement: "The two families of diagonals cost $\\gamma - 1$ of each queen's entropy.",
      printed: String(text.diagonalCost),
      rule: "Ours rounds to it, give or take $2\\sigma$.",
      needs: "three sizes from $N = 32$",
      finding: limit && {
        ours: formatMeasured({ ...limit, value: limit.value - 1 }),
        holds: Math.abs(limit.value - 1 - text.diagonalCost) <= 0.005 + 2 * limit.error,
      },
    },
    {
      id: "hot-cutoff",
      statement: `Temperatures above ${text.hotCutoff} add almost nothing to the integral.`,
      printed: `under ${text.percentBeyondCutoff}%`,
      rule: "Our share is no larger at any size.",
      needs: "a grid that reaches $T = 50$ and can be integrated",
      remark:
        "The paper's text gives two different ends for its grid. The authors' data end at the higher one, and so does our copy of that grid.",
      finding: allBetween(beyondCutoff, [0, text.percentBeyondCutoff], percent),
    },
    {
      id: "trapezoid-bias",
      statement: "The trapezoid rule's own error is well below the statistical one.",
      printed: "an error that rounds to 0.000 at $N = 8$",
      rule: "On the exact $N = 8$ curve the rule is off by less than half a unit of the third decimal.",
      needs: "$N = 8$ on the paper's grid, with its density of states",
      explanation:
        "The steps are too wide for that rule where the grid coarsens. The bias matters only on the smallest boards, whose statistical error is least.",
      finding: trapezoidBias(evidence),
    },
  ]);
}
