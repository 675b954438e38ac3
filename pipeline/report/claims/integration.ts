import type { Reference } from "../../../schemas/source/reference.ts";
import type { Point } from "../../../schemas/source/table.ts";
import { formatScientific } from "../../files/numbers.ts";
import { ln, square } from "../../science/math.ts";
import { expandGrid } from "../../science/sampling/grid.ts";
import { entropyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import { entropyAbove, entropyBelow } from "../../science/thermodynamics/integrate.ts";
import {
  covering,
  type Evidence,
  inRange,
  isBetween,
  onPapersGrid,
  percent,
  type Question,
  type Reading,
  sizesFrom,
} from "./question.ts";

/** The entropy beyond one point. It is in proportion to one quantity there, and has its relative error. */
interface Tail {
  at(point: Point): boolean;
  quantity: "energy" | "specificHeat";
  tail(point: Point): number;
}

/** A tail, in per cent of the whole drop in entropy, for each board that gives one. */
function shares({ summary, tables }: Evidence, sizes: number[], { at, quantity, tail: tailAt }: Tail): Reading[] {
  return tables.flatMap(({ n, points }) => {
    const [gamma, point] = [summary.sizes.find((size) => size.n === n)?.gamma, points.findLast(at)];
    if (!gamma || !point || point.flag || !sizes.includes(n)) return [];
    const scale = 100 / (entropyAtInfinity(n) - ln(n) + gamma.value);
    const shifted = { ...point, [quantity]: { value: point[quantity].error ?? 0, error: null } };
    return [{ n, value: scale * tailAt(point), error: scale * tailAt(shifted) }];
  });
}

export function integrationQuestions(evidence: Evidence, { paper, authors }: Reference): Question[] {
  const { hotCutoff, coldCutoff, percentBeyondCutoff } = paper.text;
  const sizes = sizesFrom(0, paper.entropies);
  const small = (tail: Tail) =>
    covering(sizes, inRange(shares(evidence, sizes, tail), [-Infinity, percentBeyondCutoff], percent));
  const above = (point: Point): number => entropyAbove(point) * square(point.temperature / hotCutoff);
  const exact = evidence.comparison.integrators?.find(
    ({ n, temperatures }) =>
      n === 8 && temperatures === expandGrid(paper.temperatures).length && onPapersGrid(evidence, paper).includes(n),
  );
  const bias = typeof exact?.trapezoidMiss === "number" ? [{ value: exact.trapezoidMiss, error: 0 }] : [];
  const noise = authors.computed.sizes.map(({ gammaTrapezoid }) => gammaTrapezoid.error);
  const source = "Sec. V";

  return [
    {
      id: "hot-cutoff",
      reads: "# of the integral",
      source,
      statement: `Temperatures above ${hotCutoff} add almost nothing to the integral.`,
      printed: `under ${percentBeyondCutoff}%`,
      rule: "Our share is no larger at any size.",
      needs: "one of the paper's sizes, on a grid that reaches $T = 50$ and can be integrated",
      remark: `The authors' tables end at $T = ${authors.computed.hottest}$, as Sec. II says.`,
      finding: small({ at: ({ temperature }) => temperature >= 50, quantity: "specificHeat", tail: above }),
    },
    {
      id: "cold-cutoff",
      reads: "# of the integral",
      source,
      statement: `Temperatures below ${coldCutoff} add almost nothing to the integral.`,
      printed: "negligible",
      rule: "At each size, our share meets the bound that the paper sets for the hot end.",
      needs: `one of the paper's sizes at $T = ${coldCutoff}$, on a grid that can be integrated`,
      finding: small({ at: ({ temperature }) => temperature === coldCutoff, quantity: "energy", tail: entropyBelow }),
    },
    {
      id: "trapezoid-bias",
      source,
      statement: "The trapezoid rule's own error is well below the statistical one.",
      printed: "an error that rounds to 0.000 at $N = 8$",
      rule: "On the exact $N = 8$ curve the rule is off by less than half a unit of the third decimal.",
      needs: "$N = 8$ on the paper's grid, with its density of states",
      explanation: {
        cause: "trapezoid",
        text: `Where the grid coarsens, $C_v/T$ curves upward and the rule adds too much. Our rule of higher order, on the same grid, is off by ${formatScientific(Math.abs(exact?.miss ?? 0))}. The authors' statistical errors run from ${formatScientific(Math.min(...noise))} to ${formatScientific(Math.max(...noise))}, so this matters only where they are least.`,
        earned: ({ value }) => isBetween(value, 10 * Math.abs(exact?.miss ?? 0), Math.max(...noise)),
      },
      finding: inRange(bias, [-5e-4, 5e-4], (value) => `off by ${formatScientific(value)}`),
    },
  ];
}
