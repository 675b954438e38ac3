// From questions to verdicts. A value counts as its error bar times the threshold: a claim differs if
// that bar lies wholly outside its range, and is reproduced only if every bar lies wholly inside.
import type { Claim } from "../../../schemas/source/claims.ts";
import { zScore } from "../../science/statistics/scores.ts";
import { covering, placeOf, type Question, type Test } from "./question.ts";

const UNEXPLAINED = { cause: "unexplained", text: "We know of no cause for a difference of this sign and size." };

/** How far the value lies inside its range. Negative outside it. */
function depth({ value, range: [low, high] }: Extract<Test, { range: unknown }>): number {
  return Math.min(value - low, high - value);
}

function fails(test: Test, threshold: number): boolean {
  return "range" in test ? depth(test) < -threshold * test.error : Math.abs(zScore(test, test.printed)) > threshold;
}

/** The factor by which its error must fall to decide it, if the value stays. At most 1 if it is decided. */
function shortfall(test: Test, threshold: number): number {
  if (test.error === 0) return 0;
  return "range" in test ? (threshold * test.error) / Math.abs(depth(test)) : test.error / test.printed.error;
}

function precisionWanted(test: Test, factor: number): string {
  if (factor > 1000)
    return `The value${placeOf(test)} lies on the edge of its range, so no likely run would decide it.`;
  const times = factor < 10 ? Math.ceil(10 * factor) / 10 : Math.ceil(factor);
  return `An error ${times} times smaller${placeOf(test)} would decide it, if the value stays where it is.`;
}

export function judge(topic: string, question: Question, threshold: number): Claim {
  const { needs, reads = "#", covers = [], explanation, finding: found, remark, ...asked } = question;
  const finding = covering(covers, found);
  const stated = { ...asked, topic, ...(remark ? { remark } : {}) };
  if (!finding) return { ...stated, ours: null, verdict: "not tested", note: `It needs ${needs}.` };
  const readings = finding.tests.map(({ n, temperature, value, error }) => ({ n, temperature, value, error }));
  const claim = { ...stated, ours: reads.replace("#", () => finding.ours), ...(finding.isFact ? {} : { readings }) };
  const misses = finding.tests.filter((test) => fails(test, threshold));
  if (misses.length > 0) {
    const isExplained = explanation && misses.every((miss) => explanation.earned(miss));
    const { cause, text } = isExplained ? explanation : UNEXPLAINED;
    return { ...claim, verdict: "differs", cause, note: text };
  }
  const weakest = finding.tests.reduce((a, b) => (shortfall(b, threshold) > shortfall(a, threshold) ? b : a));
  const factor = shortfall(weakest, threshold);
  const wants = [
    factor > 1 && precisionWanted(weakest, factor),
    finding.lacks && `To be reproduced it needs ${finding.lacks}.`,
  ];
  return wants.some(Boolean)
    ? { ...claim, verdict: "inconclusive", note: wants.filter(Boolean).join(" ") }
    : { ...claim, verdict: "reproduced" };
}
