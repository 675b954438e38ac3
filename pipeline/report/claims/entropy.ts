import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { formatMeasured, formatPrinted, formatScientific, formatSigned } from "../../files/numbers.ts";
import { hypot, ln } from "../../science/math.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { bySize, fitPowerLaw } from "../../science/thermodynamics/finite-size.ts";
import { knownGamma } from "../known.ts";
import { papersFit, printedGamma, withRounding } from "../printed.ts";
import { logBySizeLaw } from "../truth.ts";
import {
  AGREES,
  agreeing,
  around,
  covering,
  type Evidence,
  type Explanation,
  type Finding,
  inRange,
  onPapersGrid,
  percent,
  type Question,
  sizesFrom,
} from "./question.ts";

const HEADLINE = 1024;
const COUNTED = [8, 16];
/** A cause must give the value that we find to within so many standard deviations. */
const NEAR = 4;

const gammaAt = ({ summary }: Evidence, n: number): Measured | undefined =>
  summary.sizes.find((size) => size.n === n)?.gamma ?? undefined;
const gammaBySizeLaw = ({ theory }: Evidence, { known }: Reference, n: number): number =>
  ln(n) - logBySizeLaw(n, theory, known).value / n;

/** How far each estimator's entropy lies from the exact one, in per cent. */
function entropyOffsets({ summary, comparison }: Evidence, bound: number, onGrid: number[]): Finding | null {
  const [ours, byRule] = (["gamma", "gammaTrapezoid"] as const).map((estimator) => {
    const offsets = summary.sizes.flatMap(({ n, [estimator]: gamma }) => {
      const exact = comparison.entropies.find((row) => row.n === n)?.logExact;
      if (!gamma || !exact || !COUNTED.includes(n) || (estimator === "gammaTrapezoid" && !onGrid.includes(n)))
        return [];
      return [{ n, value: 100 * ((n * (ln(n) - gamma.value)) / exact - 1), error: (100 * n * gamma.error) / exact }];
    });
    return covering(
      COUNTED,
      inRange(offsets, [-bound, bound], (value) => `$${formatSigned(value, 3)}$%`),
    );
  });
  if (!ours || !byRule) return ours && { ...ours, lacks: "the paper's own grid, for the paper's rule" };
  return {
    ...byRule,
    ours: `${ours.ours}; by the paper's rule, ${byRule.ours}`,
    tests: [...ours.tests, ...byRule.tests],
  };
}

function headlineQuestions(evidence: Evidence, reference: Reference): Question[] {
  const { paper, known, authors } = reference;
  const [truth, ours] = [knownGamma(known), gammaAt(evidence, HEADLINE)];
  const byLaw = gammaBySizeLaw(evidence, reference, HEADLINE);
  const printed = printedGamma(paper, HEADLINE) as Measured;
  const { error } = paper.entropies[paper.entropies.length - 1];
  const theirs = authors.computed.sizes[authors.computed.sizes.length - 1].gamma;
  const distance = ours ? [{ ...ours, value: truth - ours.value }] : [];
  const inPerCent = distance.map(({ value, error }) => ({
    value: (100 * value) / truth,
    error: (100 * error) / truth,
  }));
  const close = paper.text.percentOffAt1024 + 0.005;
  const { whole, cold, coldUpTo } = authors.computed.headline.ruleExcess;
  const fluctuation: Explanation = {
    cause: "fluctuation",
    text: `By the finite-size law a board of this size has $\\gamma_N = ${byLaw.toFixed(5)}$, and ours agrees. The printed value lies $${zScore(printed, byLaw).toFixed(1)}\\sigma$ above that, which put it near the limit. The authors' own energies give ${formatMeasured(theirs)}. Most of the excess comes from their points at $T \\le ${coldUpTo}$: ${formatMeasured(cold)} of ${formatMeasured(whole)}, by the finite-board law.`,
    earned: () =>
      cold.value > whole.value / 2 &&
      ours !== undefined &&
      Math.abs(zScore(ours, byLaw)) <= NEAR &&
      Math.abs(zScore(printed, byLaw)) <= NEAR,
  };
  const needs = `$N = ${HEADLINE}$`;
  return [
    {
      id: "gamma-1024",
      source: "Abstract, Table III",
      statement: `The value of $\\gamma_N$ at ${needs}.`,
      printed: formatPrinted(printed.value, error, 3),
      rule: AGREES,
      needs,
      finding: agreeing([{ ours, printed }]),
    },
    {
      id: "gamma-1024-close",
      reads: "a distance of #",
      source: "Abstract, Table III",
      statement: `The distance of $\\gamma_{${HEADLINE}}$ from the known $\\gamma$.`,
      printed: `${paper.text.percentOffAt1024}% in Table III, and ${paper.text.percentOffAt1024.toFixed(1)}% in the abstract`,
      rule: "Ours rounds to no more than the table's.",
      needs,
      explanation: fluctuation,
      finding: inRange(inPerCent, around(0, close), (value) => percent(Math.abs(value))),
    },
    {
      id: "finite-size-dominates",
      reads: "a distance of # from $\\gamma$",
      source: "Sec. V",
      statement: `At ${needs} the statistical error is small beside the distance from $\\gamma$.`,
      printed: `a distance well above the error of ${error}`,
      rule: "The distance that we measure is at least three times the printed error.",
      needs,
      explanation: fluctuation,
      finding: inRange(distance, [3 * error, Infinity]),
    },
  ];
}

function limitQuestions(evidence: Evidence, reference: Reference): Question[] {
  const { paper, known, authors } = reference;
  const { fits } = evidence.summary;
  const { text, powerLaw } = paper;
  const truth = knownGamma(known);
  const fitted = sizesFrom(32, paper.entropies);
  const usable = onPapersGrid(evidence, paper).filter((n) => fitted.includes(n));
  const refit = papersFit(evidence.summary, usable);
  const errors = bySize(authors.computed.sizes, ({ gammaTrapezoid }) => gammaTrapezoid);
  const noiseless = fitPowerLaw(
    errors.map((point) => ({ ...point, value: gammaBySizeLaw(evidence, reference, point.n) })),
  );
  const limits = [fits.asymptotic?.gamma, fits.direct?.gamma].flatMap((gamma) => gamma ?? []);
  const sharpest = limits.toSorted((a, b) => a.error - b.error).slice(0, 1);
  const cost = sharpest.map(({ value, error }) => ({ value: value - 1, error }));
  const byPowerLaw = {
    source: "Sec. V, Fig. 4(b)",
    rule: AGREES,
    needs: "four of the paper's sizes from $N = 32$, on its grid, that fix the exponent",
  };
  const needs = "three sizes from $N = 32$";
  return [
    {
      ...byPowerLaw,
      id: "power-law-limit",
      statement: "The limit of the power law, fitted to the paper's estimator at the paper's sizes.",
      printed: formatPrinted(powerLaw.gamma.value, powerLaw.gamma.error, 3),
      remark: `The authors' unrounded data give ${formatMeasured(authors.computed.powerLaw.gamma)}.${noiseless ? ` On the finite-size law, with no noise, this fit lands ${formatScientific(Math.abs(noiseless.gamma.value - truth))} ${noiseless.gamma.value > truth ? "above" : "below"} $\\gamma$.` : ""}`,
      finding: covering(fitted, agreeing([{ ours: refit?.gamma, printed: powerLaw.gamma }]), refit?.sizes),
    },
    {
      ...byPowerLaw,
      id: "power-law-exponent",
      statement: "The exponent $\\alpha$ of the power law, fitted to the paper's estimator at the paper's sizes.",
      printed: formatPrinted(powerLaw.alpha.value, powerLaw.alpha.error, 2),
      remark: `The authors' unrounded data give ${formatMeasured(authors.computed.powerLaw.alpha)}.`,
      finding: covering(fitted, agreeing([{ ours: refit?.alpha, printed: powerLaw.alpha }]), refit?.sizes),
    },
    {
      id: "thermodynamic-route",
      source: "Abstract, Eq. (11)",
      statement: "Thermodynamic integration alone recovers the known $\\gamma$.",
      printed: truth.toFixed(5),
      rule: `The limit of our integrals lies within ${powerLaw.gamma.error} of it, which is the error of the paper's own limit.`,
      needs,
      finding: inRange(fits.asymptotic ? [fits.asymptotic.gamma] : [], around(truth, powerLaw.gamma.error)),
    },
    {
      id: "diagonal-cost",
      source: "Sec. III A, Table I",
      statement: "The two families of diagonals cost $\\gamma - 1$ of each queen's entropy.",
      printed: String(text.diagonalCost),
      rule: "The sharper of our two limits rounds to it.",
      needs,
      finding: inRange(cost, around(text.diagonalCost, 0.005)),
    },
  ];
}

function tableQuestions(evidence: Evidence, { paper, known }: Reference): Question[] {
  const { text } = paper;
  const truth = knownGamma(known);
  const sizes = sizesFrom(0, paper.entropies);
  const smaller = sizes.filter((n) => n !== HEADLINE);
  const percentOff = (gamma?: Measured): Measured | undefined =>
    gamma && { value: 100 * (1 - gamma.value / truth), error: (100 * gamma.error) / truth };
  const present = sizes.flatMap((n) => (gammaAt(evidence, n) ? [{ n, ...(gammaAt(evidence, n) as Measured) }] : []));
  const steps = present
    .slice(1)
    .map(({ n, value, error }, i) => ({ n, value: value - present[i].value, error: hypot(error, present[i].error) }));
  const printedOff = withRounding(text.percentOffAt32, percentOff(printedGamma(paper, 32))?.error ?? 0, 1);
  const rising = inRange(steps, [0, Infinity], (value) => `$${formatSigned(value, 4)}$`);
  const loosest = text.percentOffExactEntropy + 0.05;
  return [
    {
      id: "table-3",
      source: "Table III",
      statement: "The values of $\\gamma_N$ in Table III, below $N = 1024$.",
      printed: "see Table III",
      rule: AGREES,
      needs: "one of the paper's smaller sizes",
      covers: smaller,
      finding: agreeing(smaller.map((n) => ({ n, ours: gammaAt(evidence, n), printed: printedGamma(paper, n) }))),
    },
    {
      id: "gamma-32-off",
      source: "Sec. V",
      statement: "The distance from the known $\\gamma$ at $N = 32$, in per cent.",
      printed: String(text.percentOffAt32),
      rule: AGREES,
      needs: "$N = 32$",
      finding: agreeing([{ ours: percentOff(gammaAt(evidence, 32)), printed: printedOff }]),
    },
    {
      id: "gamma-monotonic",
      reads: "steps of #",
      source: "Sec. V",
      statement: "$\\gamma_N$ rises with $N$.",
      printed: "monotonic",
      rule: "Every step between the paper's sizes is upward.",
      needs: "two of the paper's sizes",
      finding: covering(sizes, rising, sizesFrom(0, present)),
    },
    {
      id: "exact-entropy",
      reads: "off by #",
      source: "Sec. V, Table III",
      statement: "For $N = 8$ and 16 the entropy matches the exact count.",
      printed: `within ${text.percentOffExactEntropy}%`,
      rule: "By each estimator, our distance rounds to no more.",
      needs: "$N = 8$ or 16",
      finding: entropyOffsets(evidence, loosest, onPapersGrid(evidence, paper)),
    },
  ];
}

export function entropyQuestions(evidence: Evidence, reference: Reference): Question[] {
  return [headlineQuestions, tableQuestions, limitQuestions].flatMap((ask) => ask(evidence, reference));
}
