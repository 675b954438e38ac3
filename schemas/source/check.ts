import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Version } from "./common.ts";

export const Check = object({
  group: Type.Union([Type.Literal("files"), Type.Literal("baseline"), Type.Literal("truth")]),
  name: Type.String(),
  passed: Type.Boolean(),
  applies: Type.Boolean({ description: "A check that does not apply passes." }),
  sigma: nullable(Type.Number({ description: "The deviation, in standard deviations." })),
  stage: Type.Optional(Type.String({ description: "The first stage that differs from the baseline." })),
  detail: Type.String(),
});
export type Check = Static<typeof Check>;

export const CheckReport = document("check", "What queens check --json prints.", {
  schemaVersion: Version,
  passed: Type.Boolean(),
  threshold: Type.Number({ description: "In standard deviations, for each statistical comparison." }),
  falseAlarmRate: Type.Number({ description: "For all of them together." }),
  checks: Type.Array(Check),
});
export type CheckReport = Static<typeof CheckReport>;
