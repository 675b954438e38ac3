import type { Claims } from "../../../schemas/source/claims.ts";
import type { Reference } from "../../../schemas/source/reference.ts";
import { threshold as thresholdFor } from "../../science/statistics/scores.ts";
import { collapseQuestions } from "./collapse.ts";
import { sumUp, withRemedy } from "./conclusions.ts";
import { dynamicsQuestions } from "./dynamics.ts";
import { entropyQuestions } from "./entropy.ts";
import { heatQuestions } from "./heat.ts";
import { integrationQuestions } from "./integration.ts";
import { networkQuestions } from "./network.ts";
import type { Evidence } from "./question.ts";
import { judge } from "./verdict.ts";

const FALSE_ALARM_RATE = 0.05;

const TOPICS = {
  "The Simkin constant": entropyQuestions,
  "The integral": integrationQuestions,
  "Energy and specific heat": heatQuestions,
  "One curve for all boards": collapseQuestions,
  Dynamics: dynamicsQuestions,
  "The tensor network": networkQuestions,
};

export function judgeClaims(evidence: Evidence, reference: Reference): Required<Claims> {
  const asked = Object.entries(TOPICS).flatMap(([topic, ask]) =>
    ask(evidence, reference).map((question) => ({ topic, question })),
  );
  const comparisons = asked
    .flatMap(({ question }) => question.finding?.tests ?? [])
    .filter((test) => test.error > 0 || "printed" in test).length;
  const threshold = thresholdFor(Math.max(1, comparisons), FALSE_ALARM_RATE);
  const claims = asked.map(({ topic, question }) => withRemedy(judge(topic, question, threshold), reference));
  const report = { ...sumUp(claims, reference.paper), threshold, comparisons, falseAlarmRate: FALSE_ALARM_RATE };
  return { schemaVersion: 2, report, claims };
}
