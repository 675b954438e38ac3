import type { Claim } from "../../../schemas/source/claims.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { formatMeasured, formatPrinted, formatSigned } from "../../files/numbers.ts";
import { hypot } from "../../science/math.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { highTemperatureEnergy } from "../../science/thermodynamics/high-temperature.ts";
import { printedPeak } from "../printed.ts";
import {
  allBetween,
  allWithinThreeSigma,
  type Evidence,
  type Finding,
  judge,
  THREE_SIGMA,
  TWO_SIGMA,
  withinTwoSigma,
} from "./verdict.ts";

const POSITION_TOLERANCE = 0.005;

function smallestPeak({ densities, summary }: Evidence, { paper }: Reference): Finding {
  const printed = printedPeak(paper, 8);
  const exact = densities.find(({ n }) => n === 8)?.peak?.specificHeat;
  if (!exact || !printed) return withinTwoSigma(summary.sizes.find(({ n }) => n === 8)?.peak?.specificHeat, printed);
  const z = -zScore(printed, exact);
  return { ours: `${exact.toFixed(6)} exactly, $${formatSigned(z)}\\sigma$ away`, holds: Math.abs(z) <= 2 };
}

export function heatClaims(evidence: Evidence, reference: Reference): Claim[] {
  const { summary, tables, theory } = evidence;
  const { paper } = reference;
  const { text } = paper;
  const peaksFrom = (smallest: number) => summary.sizes.flatMap(({ n, peak }) => (peak && n >= smallest ? [peak] : []));
  const heights = peaksFrom(32)
    .map(({ specificHeat }) => specificHeat)
    .sort((a, b) => a.value - b.value);
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  const spread =
    heights.length > 1 ? { value: highest.value - lowest.value, error: hypot(highest.error, lowest.error) } : null;
  const positionOffsets = paper.peaks.flatMap(({ n, temperature }) => {
    const ours = summary.sizes.find((size) => size.n === n)?.peak?.temperature;
    return ours ? [{ ...ours, value: ours.value - temperature }] : [];
  });
  const growth = summary.fits.peakGrowth?.perDoubling;
  const hottest = tables.flatMap(({ n, points }) => {
    const { temperature, energy } = points[points.length - 1];
    const { value, remainder } = highTemperatureEnergy(n, temperature);
    return energy.error && temperature >= 50
      ? [{ n, ours: { value: energy.value, error: energy.error }, other: { value, error: remainder } }]
      : [];
  });
  const hotTheory = theory.points[theory.points.length - 1];
  const hotLimit = hotTheory.energy + hotTheory.specificHeat * hotTheory.temperature;
  const three = (value: number): string => value.toFixed(3);

  return judge("Energy and specific heat", [
    {
      id: "hot-energy",
      statement: "At high temperature each board's energy meets the closed form.",
      printed: "$(5N-1)(N-1)/[3N(N+1)]$",
      rule: `The hottest points are corrected to first order in $1/T$. ${THREE_SIGMA}`,
      needs: "a grid that reaches $T = 50$",
      finding: allWithinThreeSigma(hottest),
    },
    {
      id: "five-thirds",
      statement: "On the infinite board that energy is $5/3$.",
      printed: "$5/3$",
      rule: "The theory's hottest point, carried along its slope to $T = \\infty$, lies within $10^{-4}$.",
      needs: "the theory",
      finding: { ours: hotLimit.toFixed(5), holds: Math.abs(hotLimit - 5 / 3) <= 1e-4 },
    },
    {
      id: "peak-height",
      statement: "From $N = 32$ the peak of $C_v/N$ stands near one height.",
      printed: String(text.peakHeight),
      rule: "Every height lies within one unit of the last printed digit, give or take $2\\sigma$.",
      needs: "a size from $N = 32$",
      finding: allBetween(heights, [text.peakHeight - 0.01, text.peakHeight + 0.01], three),
    },
    {
      id: "peak-temperature",
      statement: "From $N = 64$ the peak stays at one temperature.",
      printed: String(text.peakTemperature),
      rule: `Every position lies within ${POSITION_TOLERANCE} of it, give or take $2\\sigma$.`,
      needs: "a size from $N = 64$",
      finding: allBetween(
        peaksFrom(64).map(({ temperature }) => temperature),
        [text.peakTemperature - POSITION_TOLERANCE, text.peakTemperature + POSITION_TOLERANCE],
        three,
      ),
    },
    {
      id: "peak-8",
      statement: "The height of the peak for $N = 8$.",
      printed: formatPrinted(paper.peaks[0].specificHeat, paper.peaks[0].error, 4),
      rule: `Ours is the exact height, if this run has it. ${TWO_SIGMA}`,
      needs: "$N = 8$",
      explanation:
        "It may be chance. The paper does not say how it took this peak, and the largest of many noisy points would tend to lie above the true one.",
      finding: smallestPeak(evidence, reference),
    },
    {
      id: "table-2",
      statement: "The other heights of Table II.",
      printed: "see Table II",
      rule: THREE_SIGMA,
      needs: "one of the paper's sizes from $N = 16$",
      explanation:
        "From $N = 256$ the printed heights are the largest of many noisy points. Ours are maxima of smooth fits.",
      finding: allWithinThreeSigma(
        summary.sizes
          .filter(({ n }) => n !== 8)
          .map(({ n, peak }) => ({ n, ours: peak?.specificHeat, other: printedPeak(paper, n) })),
      ),
    },
    {
      id: "table-2-positions",
      statement: "The positions of Table II.",
      printed: "see Table II",
      rule: `They have no printed error. Each lies within ${POSITION_TOLERANCE} of ours, two steps of the paper's grid, give or take $2\\sigma$.`,
      needs: "one of the paper's sizes",
      explanation:
        "From $N = 256$ the printed position is that of the highest noisy point, which wanders across the flat top of the peak.",
      finding: allBetween(
        positionOffsets,
        [-POSITION_TOLERANCE, POSITION_TOLERANCE],
        (value) => `$${formatSigned(value, 4)}$`,
      ),
    },
    {
      id: "peak-spread",
      statement: "The heights from $N = 32$ differ little.",
      printed: `at most ${text.peakSpread}`,
      rule: "Our highest less our lowest is no more, give or take $2\\sigma$.",
      needs: "two sizes from $N = 32$",
      finding: spread && { ours: formatMeasured(spread), holds: spread.value - 2 * spread.error <= text.peakSpread },
    },
    {
      id: "no-divergence",
      statement: "The peak does not grow as $\\ln N$.",
      printed: `far below ${text.logarithmicGrowth} for each doubling`,
      rule: "Our slope from $N = 64$, plus $2\\sigma$, is under a quarter of that.",
      needs: "three sizes from $N = 64$",
      explanation: "This run's peaks are too uncertain to set so low a bound.",
      finding: growth && {
        ours: formatMeasured(growth),
        holds: growth.value + 2 * growth.error < text.logarithmicGrowth / 4,
      },
    },
  ]);
}
