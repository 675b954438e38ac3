import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Version } from "./common.ts";

export const Claim = object(
  {
    id: Type.String(),
    topic: Type.String(),
    statement: Type.String(),
    printed: Type.String(),
    ours: nullable(Type.String()),
    rule: Type.String(),
    verdict: Type.Union([Type.Literal("reproduced"), Type.Literal("differs"), Type.Literal("not tested")]),
    note: Type.Optional(Type.String({ description: "What explains a difference, or what the test needs." })),
  },
  "Text has TeX between dollar signs.",
);
export type Claim = Static<typeof Claim>;

export const Claims = document("claims", "The paper's statements, each with a rule and a verdict.", {
  schemaVersion: Version,
  claims: Type.Array(Claim),
});
export type Claims = Static<typeof Claims>;
