import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, Outcome, object, Version } from "./common.ts";

export const AuditedUnit = object({
  stage: Type.String(),
  kind: Type.Union(
    (["file", "list", "key", "stage", "chain", "populations", "export"] as const).map((kind) => Type.Literal(kind)),
    {
      description:
        "What was compared: a hash, the list of stages, a cache key, a whole stage, one point's chains, a batch, or an export.",
    },
  ),
  name: Type.String(),
  matches: Type.Boolean(),
  decided: Type.Boolean({
    description:
      "False where other code may have made it, so that a difference proves no fault. Equal bytes decide a whole stage.",
  }),
});
export type AuditedUnit = Static<typeof AuditedUnit>;

export const AuditedStage = object({
  id: Type.String({ description: "A stage's id, or exports." }),
  outcome: Outcome,
  redone: Type.Union(
    (["whole", "part", "none"] as const).map((share) => Type.Literal(share)),
    {
      description: "How much of it this sample computed again.",
    },
  ),
});
export type AuditedStage = Static<typeof AuditedStage>;

export const Audit = document("audit", "What queens audit computed again, and whether the bits matched.", {
  schemaVersion: Version,
  passed: nullable(Type.Boolean({ description: "Null if no stage failed and some were not decided." })),
  seed: Type.Integer({ description: "Of the sample, and not of the run." }),
  share: Type.Number({ description: "Of the run's time, from 0 to 1." }),
  otherCode: nullable(object({ commit: nullable(Type.String()), release: Type.String() })),
  remedy: Type.Optional(
    object(
      { command: Type.Array(Type.String()), heavy: Type.Array(Type.String()), coreSeconds: Type.Number() },
      "With other code: the arguments that bring the run up to this code, the heavy stages that they run, and a forecast.",
    ),
  ),
  stages: Type.Array(AuditedStage),
  units: Type.Array(AuditedUnit),
});
export type Audit = Static<typeof Audit>;
