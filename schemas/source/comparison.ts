import { type Static, Type } from "@sinclair/typebox";
import { Count, document, Measured, nullable, object, Size, Version } from "./common.ts";

export const RuleExcess = object(
  { whole: Measured, cold: Measured, coldPoints: Type.Integer(), coldUpTo: Type.Number() },
  "γ_N by the paper's rule, less what that rule gives on the finite-board law's curve, and the part of it from the cold points.",
);
export type RuleExcess = Static<typeof RuleExcess>;

const Distance = nullable(
  Type.Number({ description: "In standard deviations, which include the finite-board law's remainder." }),
);
const Scatter = nullable(Type.Number({ description: "χ² for each point, with no allowance for the remainder." }));

export const BoardOnLaw = object({
  n: Size,
  gamma: Type.Number(),
  height: Type.Number(),
  fromGamma: Distance,
  fromHeight: Distance,
  energyScatter: Scatter,
  heatScatter: Scatter,
  ruleExcess: nullable(RuleExcess),
  residuals: Type.Array(
    object({ temperature: Type.Number(), energy: nullable(Type.Number()), specificHeat: nullable(Type.Number()) }),
    {
      description: "Each point less the finite-board law, in its own standard deviations.",
    },
  ),
});
export type BoardOnLaw = Static<typeof BoardOnLaw>;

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
        logLaw: Type.Number({
          description: "ln Q by the finite-size law: the theory's γ and c, and the d of data/known.json.",
        }),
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
      "ln Q − N ln N + γN − ½ ln N, with the theory's γ. The prediction is c + d/N, from data/known.json.",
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
  boards: Type.Optional(
    Type.Array(BoardOnLaw, { description: "The boards from N = 32, beside the finite-board law." }),
  ),
  peakDip: Type.Optional(
    object(
      {
        n: Size,
        specificHeat: Type.Number(),
        shortfall: Type.Number({
          description: "On large boards the height is that of the infinite board less this ÷ N.",
        }),
        gaussianRises: Type.Boolean({
          description: "Whether it only rises, with the finite-board law's last term in its Gaussian form.",
        }),
      },
      "Where the finite-board law's peak is lowest.",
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
