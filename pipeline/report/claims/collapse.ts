import type { Reference } from "../../../schemas/source/reference.ts";
import { exp, hypot } from "../../science/math.ts";
import { energyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import { kawasakiTables } from "../kawasaki.ts";
import {
  covering,
  type Evidence,
  type Finding,
  inRange,
  isBetween,
  placeOf,
  type Question,
  type Reading,
  sizesFrom,
} from "./question.ts";

const SMALLEST = 32;
/** In per cent of the curve's full height. */
const WIDEST_GAP = 5;
const WIDEST_RATIO = 1.5;
/** Neighbouring points of a smooth curve are no separate evidence, so only these are compared. */
const TEMPERATURES = { specificHeat: [0.07, 0.1, 0.15, 0.235, 0.5, 1], energy: [0.2, 0.5, 1, 5, 500] };

/** Each board's curve less the infinite board's. */
function gapsFromTheory(
  { curves, theory }: Evidence,
  quantity: keyof typeof TEMPERATURES,
  sizes: number[],
): Finding | null {
  const height = Math.max(...theory.points.map((point) => point[quantity]));
  const limits = TEMPERATURES[quantity].map((wanted) =>
    theory.points.reduce((a, b) => (Math.abs(b.temperature - wanted) < Math.abs(a.temperature - wanted) ? b : a)),
  );
  const gaps = curves
    .filter(({ n }) => sizes.includes(n))
    .flatMap(({ n, points }) =>
      limits.flatMap(({ temperature, [quantity]: limit }) => {
        const ours = points.find((point) => point.temperature === temperature)?.[quantity];
        return ours
          ? [{ n, temperature, value: (100 * (ours.value - limit)) / height, error: (100 * ours.error) / height }]
          : [];
      }),
    );
  const finding = inRange(gaps, [-WIDEST_GAP, WIDEST_GAP], String);
  if (!finding) return null;
  const widest = gaps.reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a));
  const whole = sizes.filter((size) => gaps.filter(({ n }) => n === size).length === limits.length);
  const ours = `${Math.abs(widest.value).toFixed(1)}% of the height${placeOf(widest)}`;
  return covering(sizes, { ...finding, ours }, whole);
}

/** The paper draws the acceptance on a logarithmic axis, so it is judged by ratios: the highest over the lowest. */
function acceptanceRatios({ dynamics, tables }: Evidence, sizes: number[]): Finding | null {
  const readings = kawasakiTables(dynamics, tables)
    .filter(({ n }) => sizes.includes(n))
    .flatMap(({ n, points }) =>
      points.flatMap(({ temperature, acceptance, flag }) =>
        temperature >= 0.1 && acceptance?.value && !flag
          ? [{ n, temperature, value: acceptance.value, error: acceptance.error ?? 0 }]
          : [],
      ),
    );
  const ratios = [...new Set(readings.map(({ temperature }) => temperature))].flatMap((temperature): Reading[] => {
    const [low, ...rest] = readings
      .filter((each) => each.temperature === temperature)
      .sort((a, b) => a.value - b.value);
    const high = rest.at(-1);
    if (!high) return [];
    const value = high.value / low.value;
    return [{ temperature, value, error: value * hypot(high.error / high.value, low.error / low.value) }];
  });
  const finding = inRange(ratios, [0, WIDEST_RATIO], (value) => value.toFixed(2));
  return covering(sizes, finding, sizesFrom(0, readings));
}

export function collapseQuestions(evidence: Evidence, { paper }: Reference): Question[] {
  const sizes = sizesFrom(SMALLEST, paper.entropies);
  const nearTheory = `lies within ${WIDEST_GAP}% of the full height from the infinite board's`;
  const needs = `one of the paper's sizes from $N = ${SMALLEST}$`;
  const hotGap = (n: number): number => 100 * (energyAtInfinity(n) / (5 / 3) - 1);
  return [
    {
      id: "limit-curve",
      reads: "the widest gap is #",
      source: "Abstract, Sec. IV C",
      statement: "As $N$ grows, $C_v/N$ converges to one function.",
      printed: "a universal function",
      rule: `For the paper's two largest boards, each curve ${nearTheory}.`,
      needs: "one of the paper's two largest sizes",
      finding: gapsFromTheory(evidence, "specificHeat", sizes.slice(-2)),
    },
    {
      id: "collapse",
      reads: "the widest gap is #",
      source: "Sec. IV C, Fig. 4(a)",
      statement: `The curves of $C_v/N$ already fall on one function from $N = ${SMALLEST}$.`,
      printed: "a single curve",
      rule: `Each ${nearTheory}.`,
      needs,
      explanation: {
        cause: "finite-size",
        text: "The curves part only on the cold side. There a small board runs out of conflicts, once $N e^{-\\beta/2}$ nears 1, and its curve drops below the limit. The integration does not need them to meet.",
        earned: ({ n = 0, temperature = 0, value }) => n * exp(-0.5 / temperature) < 1 && isBetween(value, -30, 0),
      },
      finding: gapsFromTheory(evidence, "specificHeat", sizes),
    },
    {
      id: "energy-collapse",
      reads: "the widest gap is #",
      source: "Sec. IV B, Fig. 3",
      statement: `The curves of $E/N$ can hardly be told apart from $N = ${SMALLEST}$.`,
      printed: "nearly a single curve",
      rule: `Each ${nearTheory}.`,
      needs,
      explanation: {
        cause: "finite-size",
        text: `They part when hot, as the paper's own Eq. (5) shows: it puts $N = ${SMALLEST}$ lower by ${(-hotGap(SMALLEST)).toFixed(1)}%.`,
        earned: ({ n = 0, temperature = 0, value }) => temperature > 1 && isBetween(value / hotGap(n), 0.6, 1.2),
      },
      finding: gapsFromTheory(evidence, "energy", sizes),
    },
    {
      id: "acceptance-collapse",
      reads: "the highest is # times the lowest",
      source: "Sec. IV A, Fig. 2(a)",
      statement: `The curves of the acceptance fall on one function from $N = ${SMALLEST}$.`,
      printed: "a single curve, on a logarithmic axis",
      rule: `At each temperature from 0.1 up, the highest is at most ${WIDEST_RATIO} times the lowest.`,
      needs: `the paper's chain for two of its sizes from $N = ${SMALLEST}$`,
      finding: acceptanceRatios(evidence, sizes),
    },
  ];
}
