import { type Static, Type } from "@sinclair/typebox";
import { Count, document, Measured, nullable, object, Size, Version } from "./common.ts";

export const Comparison = document("comparison", "Simulation beside counting and theory.", {
  schemaVersion: Version,
  entropies: Type.Array(
    object({
      n: Size,
      solutions: Count,
      published: Type.Boolean({ description: "True if the count is from the literature and not from this run." }),
      gammaExact: nullable(Type.Number()),
      logExact: nullable(Type.Number()),
      gamma: nullable(Measured),
      logSimulated: nullable(Measured),
    }),
  ),
  energies: Type.Array(
    object({ temperature: Type.Number(), extrapolated: Measured, theory: Type.Number(), sizes: Type.Array(Size) }),
    {
      description: "E/N extrapolated in 1/N, beside the infinite board.",
    },
  ),
});
export type Comparison = Static<typeof Comparison>;
