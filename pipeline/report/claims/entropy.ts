import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { formatMeasured, formatPrinted } from "../../files/numbers.ts";
import { ln } from "../../science/math.ts";
import { fitPowerLaw } from "../../science/thermodynamics/finite-size.ts";
import { knownGamma } from "../known.ts";
import { printedGamma, withRounding } from "../printed.ts";
import {
  allBetween,
  allWithinThreeSigma,
  type Evidence,
  type Finding,
  judge,
  neverFalls,
  percent,
  THREE_SIGMA,
  TWO_SIGMA,
  withinTwoSigma,
} from "./verdict.ts";

/** How far each estimator's entropy lies from the exact one, in per cent. */
function entropyOffsets({ summary, comparison }: Evidence, bound: number): Finding {
  const [ours, byRule] = (["gamma", "gammaTrapezoid"] as const).map((estimator) => {
    const offsets = summary.sizes.flatMap(({ n, [estimator]: gamma }) => {
      const exact = comparison.entropies.find((row) => row.n === n)?.logExact;
      if (!gamma || !exact || (n !== 8 && n !== 16)) return [];
      const entropy = n * (ln(n) - gamma.value);
      return [{ value: 100 * Math.abs(entropy / exact - 1), error: (100 * n * gamma.error) / exact }];
    });
    return allBetween(offsets, [0, bound], percent);
  });
  if (!ours || !byRule) return ours;
  return { ours: `${ours.ours}; by the paper's rule, ${byRule.ours}`, holds: ours.holds && byRule.holds };
}

export function entropyClaims(evidence: Evidence, { paper, known }: Reference): Claim[] {
  const { summary } = evidence;
  const { text, powerLaw } = paper;
  const truth = knownGamma(known);
  const gammaAt = (n: number): Measured | undefined => summary.sizes.find((size) => size.n === n)?.gamma ?? undefined;
  const percentOff = (gamma?: Measured): Measured | undefined =>
    gamma && { value: 100 * Math.abs(1 - gamma.value / truth), error: (100 * gamma.error) / truth };
  const headline = paper.entropies[paper.entropies.length - 1];
  const limit = summary.fits.asymptotic?.gamma;
  const refit = fitPowerLaw(
    summary.sizes.flatMap(({ n, gammaTrapezoid }) =>
      gammaTrapezoid && printedGamma(paper, n) ? [{ n, ...gammaTrapezoid }] : [],
    ),
  );
  const largest = gammaAt(1024);
  const offAt1024 = percentOff(largest);

  return judge("The Simkin constant", [
    {
      id: "gamma-1024",
      statement: "The value of $\\gamma_N$ at $N = 1024$.",
      printed: formatPrinted(headline.gamma ?? 0, headline.error, 3),
      rule: TWO_SIGMA,
      needs: "$N = 1024$",
      explanation:
        "The printed value is an upward fluctuation of a noisy estimator. The authors' own energies, integrated over $\\beta$, give a sharper value that lies much nearer the finite-size curve.",
      finding: withinTwoSigma(largest, printedGamma(paper, 1024)),
    },
    {
      id: "gamma-1024-close",
      statement: "Its distance from the known $\\gamma$.",
      printed: `${text.percentOffAt1024}%`,
      rule: "Our distance is no larger, give or take $2\\sigma$.",
      needs: "$N = 1024$",
      explanation:
        "A board of this size still lies below the limit by $(\\frac{1}{2}\\ln N + c)/N$. The printed value came closer through that same fluctuation, so this is no second finding.",
      finding: allBetween(offAt1024 ? [offAt1024] : [], [0, text.percentOffAt1024], percent),
    },
    {
      id: "finite-size-dominates",
      statement: "At $N = 1024$ the statistical error is small beside the effect of finite size.",
      printed: `an error of ${headline.error}`,
      rule: "The distance that we measure from the known $\\gamma$ is at least three times that, give or take $2\\sigma$.",
      needs: "$N = 1024$",
      explanation:
        "The two are of one order. The printed distance is itself smaller than the printed error, and it lies above the limit, where finite size would put it below.",
      finding: largest && {
        ours: `a distance of ${formatMeasured({ ...largest, value: truth - largest.value })}`,
        holds: truth - largest.value + 2 * largest.error >= 3 * headline.error,
      },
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
      statement: "The distance from the known $\\gamma$ at $N = 32$, in per cent.",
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
      rule: "By either estimator our distance is no larger, give or take $2\\sigma$.",
      needs: "$N = 8$ or 16",
      remark: "The paper's rule has a bias of about that size, so it can meet the bound only within its noise.",
      finding: entropyOffsets(evidence, text.percentOffExactEntropy),
    },
    {
      id: "power-law-limit",
      statement: "The limit of the power law, fitted to the paper's estimator at the paper's sizes.",
      printed: formatPrinted(powerLaw.gamma.value, powerLaw.gamma.error, 3),
      rule: TWO_SIGMA,
      needs: "four of the paper's sizes from $N = 32$ that fix the exponent",
      remark:
        "The printed fit follows from the rounded values of Table III; the authors' unrounded data give a slightly lower limit. The power law also overshoots on data with no noise.",
      finding: withinTwoSigma(refit?.gamma, powerLaw.gamma),
    },
    {
      id: "power-law-exponent",
      statement: "The exponent $\\alpha$ of that fit.",
      printed: formatPrinted(powerLaw.alpha.value, powerLaw.alpha.error, 2),
      rule: TWO_SIGMA,
      needs: "four of the paper's sizes from $N = 32$ that fix the exponent",
      explanation: "The correction goes as $\\ln N/N$, so a fitted exponent drifts with the range of sizes.",
      finding: withinTwoSigma(refit?.alpha, powerLaw.alpha),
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
  ]);
}
