import { type Static, Type } from "@sinclair/typebox";
import { document, object, Version } from "./common.ts";
import { Manifest } from "./manifest.ts";

export const Benchmark = object({
  name: Type.String(),
  value: Type.Number(),
  unit: Type.String({ description: "× marks a ratio, which is all that a baseline compares." }),
  better: Type.Union([Type.Literal("higher"), Type.Literal("lower")]),
  target: Type.Optional(Type.Number()),
  baseline: Type.Optional(Type.Number()),
  regressed: Type.Optional(Type.Boolean()),
});
export type Benchmark = Static<typeof Benchmark>;

export const BenchReport = document("bench", "What queens bench --json prints, and --save stores.", {
  schemaVersion: Version,
  host: Manifest.properties.host,
  figures: Type.Array(Benchmark),
});
export type BenchReport = Static<typeof BenchReport>;
