import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object } from "./common.ts";

const [text, ids] = [Type.String(), Type.Array(Type.String(), { description: "The ids of its claims." })];

export const Verdict = Type.Union(
  [Type.Literal("reproduced"), Type.Literal("differs"), Type.Literal("inconclusive"), Type.Literal("not tested")],
  { description: "Inconclusive if the run could not have found the claim false. Version 1 had no such verdict." },
);
export type Verdict = Static<typeof Verdict>;

const Reading = object({
  n: Type.Optional(Type.Integer()),
  temperature: Type.Optional(Type.Number()),
  value: Type.Number(),
  error: Type.Number({ description: "0 if it is exact." }),
});

export const Claim = object(
  {
    id: text,
    topic: text,
    source: Type.Optional(Type.String({ description: "Its section, table or equation in the paper." })),
    statement: text,
    printed: text,
    ours: nullable(text),
    rule: text,
    verdict: Verdict,
    cause: Type.Optional(Type.String({ description: "For a claim that differs: the id of its cause." })),
    note: Type.Optional(Type.String({ description: "What explains a difference, or what would decide the claim." })),
    decidedBy: Type.Optional(
      Type.Array(text, { description: "For an open claim: the built-in profiles that decide it." }),
    ),
    readings: Type.Optional(Type.Array(Reading, { description: "The values that its rule was applied to." })),
    remark: Type.Optional(Type.String({ description: "About the printed value, whatever the verdict." })),
  },
  "Text has TeX between dollar signs.",
);
export type Claim = Static<typeof Claim>;

export const Report = object({
  opening: Type.String({ description: "Whether the paper's conclusions hold, built from the verdicts." }),
  threshold: Type.Number({ description: "In standard deviations. Every claim uses it." }),
  comparisons: Type.Integer({ description: "Those with a statistical error." }),
  falseAlarmRate: Type.Number({ description: "The chance that noise makes any sound claim differ." }),
  conclusions: Type.Array(object({ id: text, statement: text, claims: ids, verdict: Verdict })),
  causes: Type.Array(object({ id: text, title: text, claims: ids })),
});
export type Report = Static<typeof Report>;

export const Claims = document("claims", "The paper's statements, each with a rule and a verdict.", {
  schemaVersion: Type.Integer({ minimum: 1, maximum: 2, description: "Version 1 has no report and no sources." }),
  report: Type.Optional(Report),
  claims: Type.Array(Claim),
});
export type Claims = Static<typeof Claims>;
