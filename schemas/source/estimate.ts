import { type Static, Type } from "@sinclair/typebox";
import { Count, document, nullable, Observed, object, Reason, Size, Version } from "./common.ts";

export const BoardEstimate = object({
  n: Size,
  logSolutions: nullable(Observed),
  gamma: nullable(Observed),
  solutions: Type.Optional(Type.String({ ...Count, description: "For N ≤ 3, which are counted and not sampled." })),
  populations: Type.Integer({ minimum: 0 }),
  flag: nullable(Type.Union([Type.Literal("too-few"), Type.Literal("dominated")])),
  reason: Reason,
});
export type BoardEstimate = Static<typeof BoardEstimate>;

export const Batch = object(
  {
    first: Type.Integer({ description: "The number of its first population." }),
    count: Type.Integer({ minimum: 1 }),
    logLargest: nullable(
      Type.Number({ description: "ln of the largest estimate of Q. Null if every population died." }),
    ),
    sum: Type.Number({ description: "Of the estimates, in units of the largest." }),
    squares: Type.Number(),
  },
  "Some independent populations, which one unit of work ran.",
);
export type Batch = Static<typeof Batch>;

export const QueenMap = Type.Array(Type.Array(Type.Number()), {
  description: "The density of queens, with a mean of 1, on a coarse grid from the top row down.",
});
export type QueenMap = Static<typeof QueenMap>;

export const Estimate = document("estimate", "ln Q(N) and γ_N by guided sampling.", {
  schemaVersion: Version,
  ...BoardEstimate.properties,
  batches: Type.Array(Batch),
  map: Type.Optional(QueenMap),
});
export type Estimate = Static<typeof Estimate>;
