import { type Static, Type } from "@sinclair/typebox";
import { Count, document, object, Size, Version } from "./common.ts";

export const Method = Type.Union([
  Type.Literal("rows"),
  Type.Literal("colours"),
  Type.Literal("mps"),
  Type.Literal("network"),
]);
export type Method = Static<typeof Method>;

export const BoardCount = object({
  n: Size,
  solutions: Count,
  states: Type.Optional(Type.Array(Type.Integer(), { description: "By rows: the states stored after each row." })),
  bondDimensions: Type.Optional(
    Type.Array(Type.Integer(), { description: "By MPS: the largest bond after each row." }),
  ),
});
export type BoardCount = Static<typeof BoardCount>;

export const MethodCounts = document("count", "Q(N) by one method.", {
  schemaVersion: Version,
  method: Method,
  counts: Type.Array(BoardCount),
});
export type MethodCounts = Static<typeof MethodCounts>;

export const AgreedCount = object({ n: Size, solutions: Count, methods: Type.Array(Method) });
export type AgreedCount = Static<typeof AgreedCount>;

export const Counts = document("counts", "Q(N), with the methods that agree on it.", {
  schemaVersion: Version,
  counts: Type.Array(AgreedCount),
});
export type Counts = Static<typeof Counts>;
