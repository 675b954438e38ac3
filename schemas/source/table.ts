import { type Static, Type } from "@sinclair/typebox";
import { document, Execution, nullable, Observed, object, Positive, Reason, Size, Version } from "./common.ts";

export const Point = object({
  temperature: Positive,
  sampler: Type.Union([Execution, Type.Literal("outside")]),
  sampledAt: Type.Optional(
    Type.Number({
      description:
        "Set where the chain ran at this higher temperature and was reweighted. Acceptance and τ are that chain's.",
    }),
  ),
  replicas: Type.Optional(Type.Integer({ description: "The independent chains, if more than one." })),
  sweeps: Type.Optional(Type.Number({ exclusiveMinimum: 0, description: "Of all replicas together." })),
  thermalize: Type.Optional(
    nullable(Type.Number({ minimum: 0, description: "In sweeps. Null if the board froze for good." })),
  ),
  bins: Type.Optional(Type.Integer({ description: "Jackknife bins, after merging." })),
  energy: Observed,
  specificHeat: Observed,
  correlation: Type.Optional(
    Type.Number({ minimum: -1, maximum: 1, description: "Between the errors of the energy and the specific heat." }),
  ),
  rounding: Type.Optional(
    object(
      { energy: Type.Number(), specificHeat: Type.Number(), digits: Type.Integer() },
      "Set where an outside table's rounding raised an error: the floor under each, or 0, and the significant digits that would have served.",
    ),
  ),
  spare: Type.Optional(
    Type.Literal(true, {
      description: "So much noisier than its neighbours that the integrals and the spline are sharper without it.",
    }),
  ),
  acceptance: nullable(Observed),
  tau: nullable(Observed),
  flag: nullable(Type.Union([Type.Literal("frozen"), Type.Literal("under-sampled")])),
  reason: Reason,
});
export type Point = Static<typeof Point>;

export const Judgement = object(
  {
    fault: Type.Optional(Type.String({ description: "Why the table gives no result at all." })),
    warning: Type.Optional(Type.String({ description: "Why its errors may not be the whole story." })),
    peakErrors: Type.Optional(Type.Number({ description: "A factor on the errors of its peaks." })),
  },
  "What the tests of a table found. A table that has none is given the test of the physics where it is used.",
);
export type Judgement = Static<typeof Judgement>;

export const Table = document(
  "table",
  "E/N, Cv/N, acceptance and τ in sweeps, from cold to hot. Written by the stages jackknife, dynamics and import.",
  {
    schemaVersion: Version,
    n: Size,
    points: Type.Array(Point, { minItems: 1 }),
    judgement: Type.Optional(Judgement),
    sizeTest: Type.Optional(
      object(
        { fault: Type.Optional(Type.String()), note: Type.Optional(Type.String()) },
        "What the finite-board law says of an outside table. With a fault it is not for this N, and gives no result.",
      ),
    ),
  },
);
export type Table = Static<typeof Table>;

export const Samplers = Type.Array(Point.properties.sampler, { description: "The samplers that made its data." });
