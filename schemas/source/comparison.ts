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
  estimates: Type.Optional(
    Type.Array(
      object({
        n: Size,
        logLaw: Type.Number({ description: "ln Q by the law: the theory's γ and c, and the published d." }),
        logExact: nullable(Type.Number()),
        fromExact: nullable(Type.Number({ description: "In standard deviations, as are the next two." })),
        fromLaw: nullable(Type.Number()),
        fromIntegration: nullable(Type.Number()),
      }),
      { description: "Each estimate beside what else is known of its board. A flagged one has no distances." },
    ),
  ),
  remainders: Type.Optional(
    object(
      {
        exact: Type.Array(object({ n: Size, value: Type.Number() })),
        estimated: Type.Array(object({ n: Size, remainder: Measured })),
        predicted: Type.Array(object({ inverseSize: Type.Number(), value: Type.Number() })),
      },
      "ln Q − N ln N + γN − ½ ln N, with the theory's γ. The prediction is the published c + d/N.",
    ),
  ),
  map: Type.Optional(
    nullable(
      object(
        { n: Size, deviation: Type.Number() },
        "The best sampled map, and its root mean square distance from the theory's.",
      ),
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
