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
  limit: Type.Optional(
    nullable(
      object({ gamma: Measured, known: Type.Number(), sigma: Type.Number() }, "γ∞ by integration, beside the known γ."),
    ),
  ),
  integrators: Type.Optional(
    Type.Array(
      object({
        n: Size,
        temperatures: Type.Integer(),
        miss: Type.Number({ description: "γ_N from the energy, less the exact one." }),
        error: Type.Number({ description: "The error that this estimator states." }),
        trapezoidMiss: nullable(Type.Number({ description: "The same by the paper's rule." })),
      }),
      { description: "Both estimators on this run's grid, given the exact curve in place of the simulated one." },
    ),
  ),
});
export type Comparison = Static<typeof Comparison>;
