import { type Static, Type } from "@sinclair/typebox";
import { document, Execution, Measured, nullable, object, Positive, Size, Version } from "./common.ts";

const sums = (description: string) => Type.Array(Type.Number(), { minItems: 1, maxItems: 200, description });

export const ChainRecord = document("chain", "The binned sums of one Markov chain.", {
  schemaVersion: Version,
  n: Size,
  queens: Type.Integer({ minimum: 1 }),
  temperature: Positive,
  sampledAt: Type.Number({
    exclusiveMinimum: 0,
    description: "The chain's own temperature. Where it is higher, the sums are reweighted.",
  }),
  sampler: Execution,
  sweeps: Positive,
  thermalize: Type.Number({ minimum: 0, description: "Sweeps at the chain's temperature before measuring." }),
  shift: Type.Integer({ description: "Subtracted from the energy before summing." }),
  bins: object({
    weight: sums("The attempts in each bin, or their summed weights."),
    energy: sums("Σ (E − shift)."),
    energySquared: sums("Σ (E − shift)²."),
    accepted: sums("Accepted moves."),
  }),
  tau: nullable(Measured),
  window: Type.Number({
    minimum: 0,
    description: "The lag, in sweeps, at which the autocorrelation sank into its noise.",
  }),
  overlap: Type.Number({ description: "The share of sites, beyond chance, still taken after a twentieth of the run." }),
  trapped: Type.Optional(
    Type.Integer({ description: "The short replicas from quenched boards that stayed in a trap." }),
  ),
  trackedEnergy: Type.Integer(),
  recountedEnergy: Type.Integer(),
});
export type ChainRecord = Static<typeof ChainRecord>;
