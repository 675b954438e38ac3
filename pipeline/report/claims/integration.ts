import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { formatScientific } from "../../files/numbers.ts";
import { ln, square } from "../../science/math.ts";
import { entropyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import { entropyAbove, entropyBelow } from "../../science/thermodynamics/integrate.ts";
import { allBetween, type Evidence, type Finding, judge, percent } from "./verdict.ts";

const PAPER_GRID = 280;

/** The paper's rule on the exact N = 8 curve, where all of its error is bias. */
function trapezoidBias({ comparison }: Evidence): Finding {
  const miss = comparison.integrators?.find(
    ({ n, temperatures }) => n === 8 && temperatures === PAPER_GRID,
  )?.trapezoidMiss;
  return typeof miss === "number"
    ? { ours: `off by ${formatScientific(Math.abs(miss))}`, holds: Math.abs(miss) < 5e-4 }
    : null;
}

/** A tail, in per cent of the whole drop in entropy, for each board that gives one. */
function shares({ summary, tables }: Evidence, tailOf: (n: number, points: Point[]) => number | null): Measured[] {
  return tables.flatMap(({ n, points }) => {
    const gamma = summary.sizes.find((size) => size.n === n)?.gamma;
    const tail = tailOf(n, points);
    if (!gamma || tail === null) return [];
    return [{ value: (100 * tail) / (entropyAtInfinity(n) - ln(n) + gamma.value), error: 0 }];
  });
}

export function integrationClaims(evidence: Evidence, { paper }: Reference): Claim[] {
  const { hotCutoff, coldCutoff, percentBeyondCutoff } = paper.text;
  const hotShares = shares(evidence, (_, points) => {
    const hottest = points[points.length - 1];
    return hottest.temperature >= 50 ? entropyAbove(hottest) * square(hottest.temperature / hotCutoff) : null;
  });
  const coldShares = shares(evidence, (n, points) => {
    const coldest = points.find(({ temperature }) => temperature === coldCutoff);
    return coldest && paper.entropies.some((row) => row.n === n) ? entropyBelow(coldest) : null;
  });

  return judge("The integral", [
    {
      id: "hot-cutoff",
      statement: `Temperatures above ${hotCutoff} add almost nothing to the integral.`,
      printed: `under ${percentBeyondCutoff}%`,
      rule: "Our share is no larger at any size.",
      needs: "a grid that reaches $T = 50$ and can be integrated",
      remark:
        "The paper's text gives two different ends for its grid. The authors' data end at the higher one, and so does our copy of that grid.",
      finding: allBetween(hotShares, [0, percentBeyondCutoff], percent),
    },
    {
      id: "cold-cutoff",
      statement: `Temperatures below ${coldCutoff} add almost nothing to it.`,
      printed: "negligible",
      rule: "At each of the paper's sizes, our share meets the bound that it sets for the hot end.",
      needs: `one of the paper's sizes at $T = ${coldCutoff}$, on a grid that can be integrated`,
      finding: allBetween(coldShares, [0, percentBeyondCutoff], percent),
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
