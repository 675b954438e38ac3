import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import type { Table } from "../../../schemas/source/table.ts";
import { formatScientific } from "../../files/numbers.ts";
import { hypot } from "../../science/math.ts";
import { kawasakiTables } from "../kawasaki.ts";
import { allBetween, type Evidence, type Finding, judge, neverFalls } from "./verdict.ts";

/** An outside table prints these with no error, to six decimals at most. */
const PRINTED_RESOLUTION = 1e-6;

function series({ points }: Table, quantity: "acceptance" | "tau", coldest: number, hottest = coldest): Measured[] {
  return points.flatMap((point) => {
    const observed = point[quantity];
    const wanted = observed && point.temperature >= coldest && point.temperature <= hottest;
    return wanted ? [{ value: observed.value, error: observed.error ?? PRINTED_RESOLUTION }] : [];
  });
}

function fallsAgain(tables: Table[], coldest: number, [from, to]: number[]): Finding {
  const ratios = tables.flatMap((table) => {
    const [last] = series(table, "tau", coldest);
    const [top] = series(table, "tau", from, to).sort((a, b) => b.value - a.value);
    if (!last || !top) return [];
    const value = last.value / top.value;
    return [{ value, error: hypot(last.error, value * top.error) / top.value }];
  });
  if (ratios.length === 0) return null;
  const { value, error } = ratios.reduce((a, b) => (b.value < a.value ? b : a));
  return { ours: `at least ${formatScientific(value)} of it`, holds: value - 2 * error < 0.5 };
}

export function dynamicsClaims(evidence: Evidence, { paper }: Reference): Claim[] {
  const { text } = paper;
  const tables = kawasakiTables(evidence.dynamics, evidence.tables).filter(({ n }) => n >= 8);
  const across = (quantity: "acceptance" | "tau", coldest: number, hottest?: number): Measured[] =>
    tables.flatMap((table) => series(table, quantity, coldest, hottest));
  const cold = tables.filter(({ n }) => n === 1024).flatMap((table) => series(table, "tau", 0, 0.1));
  const longest = cold.toSorted((a, b) => b.value - a.value).slice(0, 1);
  const withSamples = (tau: number): string =>
    `${formatScientific(tau)}, leaving ${formatScientific(text.sweeps / tau)}`;
  const [fewest, most] = text.acceptanceAtOne;

  return judge("Dynamics", [
    {
      id: "acceptance-at-one",
      statement: "The acceptance at $T = 1$.",
      printed: text.acceptanceAtOne.join(" to "),
      rule: "Every size rounds into that range, give or take $2\\sigma$.",
      needs: "the paper's chain at $T = 1$",
      finding: allBetween(across("acceptance", 1), [fewest - 0.005, most + 0.005], (value) => value.toFixed(3)),
    },
    {
      id: "acceptance-monotonic",
      statement: "The acceptance rises with temperature.",
      printed: "monotonic",
      rule: "No step falls by more than $3\\sigma$.",
      needs: "the paper's chain at three temperatures",
      finding: neverFalls(tables.map((table) => series(table, "acceptance", 0, Infinity))),
    },
    {
      id: "acceptance-frozen",
      statement: "By $T = 0.1$ almost no move is accepted.",
      printed: `under ${formatScientific(text.frozenAcceptance)}`,
      rule: "Every size is under it at $T = 0.1$, give or take $2\\sigma$.",
      needs: "the paper's chain at $T = 0.1$",
      explanation: "The acceptance crosses that level at a slightly lower temperature, in the authors' own tables too.",
      finding: allBetween(across("acceptance", 0.1), [0, text.frozenAcceptance], formatScientific),
    },
    {
      id: "tau-longest",
      statement:
        "The longest $\\tau$ for $N = 1024$, in sweeps, and the independent samples that it leaves the paper's run.",
      printed: withSamples(text.longestTau),
      rule: "Our longest lies within a factor of 2, give or take $2\\sigma$.",
      needs: "the paper's chain for $N = 1024$ at $T \\le 0.1$",
      explanation:
        "The printed value is the ceiling of the authors' estimator, which sums a fixed number of lags. The true time is longer than their thermalization, so their coldest points on large boards may be out of equilibrium. Under the paper's rule those points carry much of the noise in $\\gamma_N$.",
      finding: allBetween(longest, [text.longestTau / 2, 2 * text.longestTau], withSamples),
    },
    {
      id: "tau-peaks",
      statement: "On cooling, $\\tau$ passes through a sharp peak.",
      printed: `at $T = ${text.tauPeakTemperatures[0]}$ to ${text.tauPeakTemperatures[1]}`,
      rule: `For some size, $\\tau$ at $T = ${text.coldCutoff}$ is under half of its largest in that range, give or take $2\\sigma$.`,
      needs: `the paper's chain at $T = ${text.coldCutoff}$ and in that range`,
      explanation:
        "It levels off, at the time that a lone conflict takes to heal. In the authors' tables it falls again where a chain's energy never changed.",
      finding: fallsAgain(tables, text.coldCutoff, text.tauPeakTemperatures),
    },
    {
      id: "tau-at-peak",
      statement: "The time $\\tau$ at the peak of the specific heat, in sweeps.",
      printed: text.tauAtPeak.join(" to "),
      rule: "Every size lies in that range, give or take $2\\sigma$.",
      needs: `the paper's chain at $T = ${text.peakTemperature}$`,
      explanation: "The windows of the two estimators differ, and a short chain gives $\\tau$ only roughly.",
      finding: allBetween(across("tau", text.peakTemperature), text.tauAtPeak, (value) => value.toFixed(0)),
    },
    {
      id: "tau-hot",
      statement: "The time $\\tau$ above $T = 0.4$, in sweeps.",
      printed: text.tauWhenHot.join(" to "),
      rule: "Every point lies in that range, give or take $2\\sigma$.",
      needs: "the paper's chain above $T = 0.4$",
      explanation:
        "The printed lower end is the floor of the authors' estimator: half of the interval at which they sample the energy.",
      finding: allBetween(across("tau", 0.401, Infinity), text.tauWhenHot, (value) => value.toFixed(1)),
    },
  ]);
}
