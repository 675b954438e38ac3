import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { formatMeasured, formatPrinted, formatSigned } from "../../files/numbers.ts";
import { hypot } from "../../science/math.ts";
import { highTemperatureEnergy } from "../../science/thermodynamics/high-temperature.ts";
import { printedPeak, SMALLEST_ON_GRID } from "../printed.ts";
import {
  AGREES,
  agreeing,
  around,
  covering,
  type Evidence,
  inRange,
  isBetween,
  type Question,
  sizesFrom,
  type Test,
} from "./question.ts";

const POSITION_TOLERANCE = 0.005;
/** In per cent, for a value that the paper gives as approximate or exact. */
const HEIGHT_TOLERANCE = 1;
const ENERGY_TOLERANCE = 1;
/** The highest of a few dozen noisy points lies at most about so many of their errors from the curve's top. */
const MOST_LUCK = 5;

function hotQuestions({ tables, theory }: Evidence, { paper }: Reference): Question[] {
  const offsets = tables.flatMap(({ n, points }) => {
    const { temperature, energy, flag } = points[points.length - 1];
    const { value, remainder } = highTemperatureEnergy(n, temperature);
    return energy.error && !flag && temperature >= 50
      ? [{ n, value: 100 * (energy.value / value - 1), error: (100 * hypot(energy.error, remainder)) / value }]
      : [];
  });
  const hottest = theory.points[theory.points.length - 1];
  const limit = hottest.energy + hottest.specificHeat * hottest.temperature;
  return [
    {
      id: "hot-energy",
      reads: "off it by #",
      source: "Eq. (5)",
      statement: "At high temperature each board's energy meets the closed form.",
      printed: "$(5N-1)(N-1)/[3N(N+1)]$",
      rule: `Each hottest point, corrected to first order in $1/T$, lies within ${ENERGY_TOLERANCE}% of it.`,
      needs: "a grid that reaches $T = 50$",
      covers: sizesFrom(0, paper.entropies),
      finding: inRange(offsets, around(0, ENERGY_TOLERANCE), (value) => `$${formatSigned(value, 2)}$%`),
    },
    {
      id: "five-thirds",
      source: "Abstract, Eq. (5)",
      statement: "On a hot, infinite board the energy of each queen is $5/3$.",
      printed: "$5/3$",
      rule: "The theory's hottest point, carried along its slope to $T = \\infty$, lies within $10^{-4}$.",
      needs: "the theory",
      finding: inRange([{ value: limit, error: 0 }], around(5 / 3, 1e-4), (value) => value.toFixed(5)),
    },
  ];
}

function tableQuestions({ summary, densities, curves }: Evidence, { paper, authors }: Reference): Question[] {
  const peakAt = (n: number) => summary.sizes.find((size) => size.n === n)?.peak;
  const exact = densities.find(({ n }) => n === 8)?.peak?.specificHeat;
  const larger = sizesFrom(16, paper.peaks);
  const offsets = paper.peaks.flatMap(({ n, temperature }) => {
    const ours = peakAt(n)?.temperature;
    return ours ? [{ ...ours, n, value: ours.value - temperature }] : [];
  });
  const rowOf = ({ n }: Test) => paper.peaks.find((row) => row.n === n && n >= SMALLEST_ON_GRID);
  /** Whether our curve, moved to peak where we found it, is within the authors' noise of its top at the printed position. */
  const onFlatTop = (miss: Test): boolean => {
    const [row, points] = [rowOf(miss), curves.find(({ n }) => n === miss.n)?.points ?? []];
    if (!row || points.length === 0) return false;
    const top = points.reduce((a, b) => (b.specificHeat.value > a.specificHeat.value ? b : a));
    const away = ({ temperature }: typeof top): number => Math.abs(temperature - (top.temperature - miss.value));
    const there = points.reduce((a, b) => (away(b) < away(a) ? b : a));
    return top.specificHeat.value - there.specificHeat.value <= MOST_LUCK * row.error;
  };
  return [
    {
      id: "peak-8",
      source: "Table II",
      statement: "The height of the peak for $N = 8$.",
      printed: formatPrinted(paper.peaks[0].specificHeat, paper.peaks[0].error, 4),
      rule: `Ours is the exact height, if this run has it. ${AGREES}`,
      needs: "$N = 8$",
      remark: `The authors' method on their own files gives ${formatMeasured(authors.computed.smallestPeak)}.`,
      finding: agreeing([
        { ours: exact ? { value: exact, error: 0 } : peakAt(8)?.specificHeat, printed: printedPeak(paper, 8) },
      ]),
    },
    {
      id: "table-2",
      source: "Table II",
      statement: "The heights of the peak in Table II, from $N = 16$.",
      printed: "see Table II",
      rule: AGREES,
      needs: "one of the paper's sizes from $N = 16$",
      explanation: {
        cause: "highest-point",
        text: `From $N = ${SMALLEST_ON_GRID}$ the printed height is the largest of many noisy points, which tends to lie above the curve.`,
        earned: (miss) => {
          const row = rowOf(miss);
          return row !== undefined && isBetween(row.specificHeat - miss.value, 0, MOST_LUCK * row.error);
        },
      },
      covers: larger,
      finding: agreeing(larger.map((n) => ({ n, ours: peakAt(n)?.specificHeat, printed: printedPeak(paper, n) }))),
    },
    {
      id: "table-2-positions",
      reads: "ours less the printed: #",
      source: "Table II",
      statement: "The temperatures of the peak in Table II.",
      printed: "see Table II",
      rule: `They have no printed error. Each lies within ${POSITION_TOLERANCE} of ours, which is two steps of the paper's grid.`,
      needs: "one of the paper's sizes",
      explanation: {
        cause: "highest-point",
        text: `From $N = ${SMALLEST_ON_GRID}$ the printed position is that of the highest noisy point. Our curve there is level with its top, within the authors' noise.`,
        earned: onFlatTop,
      },
      covers: sizesFrom(0, paper.peaks),
      finding: inRange(offsets, around(0, POSITION_TOLERANCE), (value) => `$${formatSigned(value, 4)}$`),
    },
  ];
}

function saturationQuestions({ summary }: Evidence, { paper }: Reference): Question[] {
  const { text } = paper;
  const [from32, from64] = [32, 64].map((smallest) => sizesFrom(smallest, paper.peaks));
  const readings = (sizes: number[], field: "temperature" | "specificHeat") =>
    summary.sizes.flatMap(({ n, peak }) => (peak && sizes.includes(n) ? [{ n, ...peak[field] }] : []));
  const heights = readings(from32, "specificHeat").sort((a, b) => a.value - b.value);
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  const spread: Measured[] =
    heights.length > 1 ? [{ value: highest.value - lowest.value, error: hypot(highest.error, lowest.error) }] : [];
  const growth = summary.fits.peakGrowth;
  const three = (value: number): string => value.toFixed(3);
  return [
    {
      id: "peak-height",
      source: "Abstract, Sec. IV C",
      statement: "From $N = 32$ the peak of $C_v/N$ stands near one height.",
      printed: `about ${text.peakHeight}`,
      rule: `Every height lies within ${HEIGHT_TOLERANCE}% of it.`,
      needs: "one of the paper's sizes from $N = 32$",
      covers: from32,
      finding: inRange(heights, around(text.peakHeight, (text.peakHeight * HEIGHT_TOLERANCE) / 100), three),
    },
    {
      id: "peak-temperature",
      source: "Abstract, Sec. IV C",
      statement: "From $N = 64$ the peak stays at one temperature.",
      printed: `about ${text.peakTemperature}`,
      rule: `Every position lies within ${2 * POSITION_TOLERANCE} of it, as those of Table II do.`,
      needs: "one of the paper's sizes from $N = 64$",
      covers: from64,
      finding: inRange(readings(from64, "temperature"), around(text.peakTemperature, 2 * POSITION_TOLERANCE), three),
    },
    {
      id: "peak-spread",
      reads: "highest less lowest: #",
      source: "Sec. IV C",
      statement: "The heights of the peak from $N = 32$ differ little.",
      printed: `about ${text.peakSpread} at most`,
      rule: "Our highest less our lowest is no more than half as much again.",
      needs: "two of the paper's sizes from $N = 32$",
      finding: covering(from32, inRange(spread, [-Infinity, 1.5 * text.peakSpread]), sizesFrom(0, heights)),
    },
    {
      id: "no-divergence",
      reads: "# for each doubling",
      source: "Abstract, Sec. IV C",
      statement: "The peak does not grow as $\\ln N$.",
      printed: `far below ${text.logarithmicGrowth} for each doubling`,
      rule: "Our slope from $N = 64$ is under a quarter of that.",
      needs: "three sizes from $N = 64$",
      finding: inRange(growth ? [growth.perDoubling] : [], [-Infinity, text.logarithmicGrowth / 4]),
    },
  ];
}

export function heatQuestions(evidence: Evidence, reference: Reference): Question[] {
  return [hotQuestions, saturationQuestions, tableQuestions].flatMap((ask) => ask(evidence, reference));
}
