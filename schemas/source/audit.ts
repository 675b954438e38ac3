import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Version } from "./common.ts";

export const AuditedUnit = object({
  stage: Type.String(),
  kind: Type.Union(
    (["file", "key", "stage", "chain", "populations"] as const).map((kind) => Type.Literal(kind)),
    { description: "What was compared: a hash, a cache key, a whole stage, one point's chains, or a batch." },
  ),
  name: Type.String(),
  matches: Type.Boolean(),
});
export type AuditedUnit = Static<typeof AuditedUnit>;

export const Audit = document("audit", "What queens audit computed again, and whether the bits matched.", {
  schemaVersion: Version,
  passed: nullable(Type.Boolean({ description: "Null if something differs but the run came from other code." })),
  seed: Type.Integer({ description: "Of the sample, and not of the run." }),
  share: Type.Number({ description: "Of the run's time, from 0 to 1." }),
  otherCode: nullable(object({ commit: nullable(Type.String()), release: Type.String() })),
  units: Type.Array(AuditedUnit),
});
export type Audit = Static<typeof Audit>;
