import type { Claim } from "../../../schemas/source/claims.ts";
import type { Measured } from "../../../schemas/source/common.ts";
import type { Comparison } from "../../../schemas/source/comparison.ts";
import type { MethodCounts } from "../../../schemas/source/count.ts";
import type { Density } from "../../../schemas/source/density.ts";
import type { Curves } from "../../../schemas/source/peak.ts";
import type { Summary } from "../../../schemas/source/summary.ts";
import type { Table } from "../../../schemas/source/table.ts";
import type { Tensors } from "../../../schemas/source/tensors.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { formatMeasured, formatSigned } from "../../files/numbers.ts";
import { zScore } from "../../science/statistics/scores.ts";

export type Evidence = {
  summary: Summary;
  comparison: Comparison;
  tables: Table[];
  curves: Curves[];
  dynamics: Table[];
  byMethod: MethodCounts[];
  densities: Density[];
  theory: Theory;
  tensors: Tensors;
};

/** What this run found. Null or undefined if it lacks what the test needs. */
export type Finding = { ours: string; holds: boolean } | null | undefined;

interface Question extends Pick<Claim, "id" | "statement" | "printed" | "rule"> {
  needs: string;
  /** Shown if the claim differs. It holds no number, so it stays true for any run. */
  explanation?: string;
  /** About the paper itself, and shown whatever the verdict. */
  remark?: string;
  finding: Finding;
}

export function judge(topic: string, questions: Question[]): Claim[] {
  return questions.map(({ needs, explanation, remark, finding, ...claim }) => {
    if (!finding) return { ...claim, topic, ours: null, verdict: "not tested", note: `It needs ${needs}.` };
    const note = finding.holds ? remark : (explanation ?? remark);
    return {
      ...claim,
      topic,
      ours: finding.ours,
      verdict: finding.holds ? "reproduced" : "differs",
      ...(note ? { note } : {}),
    };
  });
}

export const TWO_SIGMA = "The two lie within $2\\sigma$, with both errors and the printed rounding.";
export const THREE_SIGMA = "The furthest of them lies within $3\\sigma$.";

export function percent(value: number): string {
  return `${value.toLocaleString("en", { maximumSignificantDigits: 2 })}%`;
}

export function withinTwoSigma(ours: Measured | null | undefined, printed: Measured | number | undefined): Finding {
  if (!ours || printed === undefined) return null;
  const z = zScore(ours, printed);
  return { ours: `${formatMeasured(ours)}, $${formatSigned(z)}\\sigma$ away`, holds: Math.abs(z) <= 2 };
}

export function allWithinThreeSigma(
  pairs: { n: number; ours?: Measured | null; other?: Measured | number }[],
): Finding {
  const scores = pairs.flatMap(({ n, ours, other }) =>
    ours && other !== undefined ? [{ n, z: zScore(ours, other) }] : [],
  );
  if (scores.length === 0) return null;
  const { n, z } = scores.reduce((a, b) => (Math.abs(b.z) > Math.abs(a.z) ? b : a));
  return { ours: `furthest of ${scores.length}: $${formatSigned(z)}\\sigma$, at $N = ${n}$`, holds: Math.abs(z) <= 3 };
}

/** Each value lies between the bounds, give or take twice its error. */
export function allBetween(values: Measured[], [low, high]: number[], format: (value: number) => string): Finding {
  if (values.length === 0) return null;
  const ends = [Math.min, Math.max].map((pick) => format(pick(...values.map(({ value }) => value))));
  return {
    ours: [...new Set(ends)].join(" to "),
    holds: values.every(({ value, error }) => value + 2 * error >= low && value - 2 * error <= high),
  };
}

/** No step of any series falls by more than 3σ. */
export function neverFalls(series: Measured[][]): Finding {
  const steps = series.flatMap((values) => values.slice(1).map((value, i) => zScore(value, values[i])));
  const falls = steps.filter((z) => z < -3).length;
  return steps.length < 2 ? null : { ours: `${falls} of ${steps.length} steps fall`, holds: falls === 0 };
}
