import type { Claim } from "../../../schemas/source/claims.ts";
import { kawasakiTables } from "../kawasaki.ts";
import { type Evidence, type Finding, judge } from "./verdict.ts";

const SMALLEST = 32;
/** Of the curve's full height. */
const WIDEST_GAP = 0.05;
const WIDEST_RATIO = 1.5;

/** The largest gap, beyond 2σ, between a board and the infinite one. */
function gapFromTheory({ curves, theory }: Evidence, quantity: "energy" | "specificHeat", hottest: number): Finding {
  const limit = new Map(theory.points.map((point) => [point.temperature, point[quantity]]));
  const height = Math.max(...limit.values());
  const gaps = curves
    .filter(({ n }) => n >= SMALLEST)
    .flatMap(({ n, points }) =>
      points
        .filter(({ temperature }) => temperature <= hottest)
        .map(({ temperature, [quantity]: { value, error } }) => {
          const gap = Math.abs(value - (limit.get(temperature) ?? value)) - 2 * error;
          return { n, temperature, share: Math.max(0, gap) / height };
        }),
    );
  if (gaps.length === 0) return null;
  const { n, temperature, share } = gaps.reduce((a, b) => (b.share > a.share ? b : a));
  return {
    ours: `${(100 * share).toFixed(1)}% of the height, at $N = ${n}$, $T = ${Number(temperature.toPrecision(2))}$`,
    holds: share <= WIDEST_GAP,
  };
}

/** The paper draws the acceptance on a logarithmic axis, so it is judged by ratios. */
function acceptanceRatio({ dynamics, tables }: Evidence): Finding {
  const points = kawasakiTables(dynamics, tables)
    .filter(({ n }) => n >= SMALLEST)
    .flatMap((table) => table.points.filter(({ temperature, acceptance }) => temperature >= 0.1 && acceptance?.value));
  const ratios = [...new Set(points.map(({ temperature }) => temperature))].flatMap((wanted) => {
    const ends = (side: number): number[] =>
      points.flatMap(({ temperature, acceptance }) =>
        temperature === wanted && acceptance ? [acceptance.value + 2 * side * (acceptance.error ?? 0)] : [],
      );
    return ends(1).length > 1 ? [Math.max(1, Math.max(...ends(-1)) / Math.min(...ends(1)))] : [];
  });
  if (ratios.length === 0) return null;
  const widest = Math.max(...ratios);
  return { ours: `within a factor of ${widest.toFixed(2)}`, holds: widest <= WIDEST_RATIO };
}

export function collapseClaims(evidence: Evidence): Claim[] {
  const nearTheory = `further from the infinite board's than ${100 * WIDEST_GAP}% of its height, give or take $2\\sigma$.`;
  return judge(`One curve from N = ${SMALLEST}`, [
    {
      id: "collapse",
      statement: "The curves of $C_v/N$ fall on one function.",
      printed: "a single curve",
      rule: `For $T \\le 1$ none is ${nearTheory}`,
      needs: `a size from $N = ${SMALLEST}$`,
      explanation:
        "They do meet around the peak and above it. On the cold side a board runs out of conflicts once $N e^{-\\beta/2}$ nears 1, and its curve drops away. The integration does not need them to meet.",
      finding: gapFromTheory(evidence, "specificHeat", 1),
    },
    {
      id: "energy-collapse",
      statement: "The curves of $E/N$ can hardly be told apart.",
      printed: "nearly a single curve",
      rule: `None is ${nearTheory}`,
      needs: `a size from $N = ${SMALLEST}$`,
      explanation: "They part when hot, as the paper's own closed form for that limit shows.",
      finding: gapFromTheory(evidence, "energy", Infinity),
    },
    {
      id: "acceptance-collapse",
      statement: "The curves of the acceptance fall on one function.",
      printed: "a single curve, on a logarithmic axis",
      rule: `From $T = 0.1$ up, all sizes lie within a factor of ${WIDEST_RATIO}, give or take $2\\sigma$.`,
      needs: `the paper's chain for two sizes from $N = ${SMALLEST}$`,
      finding: acceptanceRatio(evidence),
    },
  ]);
}
