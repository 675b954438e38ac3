import { type Static, Type } from "@sinclair/typebox";
import { document, object, Positive, Size, Version } from "./common.ts";

const series = (description: string) => Type.Array(Type.Number(), { minItems: 2, description });

export const LawSeries = object(
  { freeEntropy: series("φ."), constant: series("c + ln 2πσ²."), rowVariance: series("σ²/ε.") },
  "The finite-board law's three functions, as coefficients of Legendre polynomials in 2ε − 1, with ε = exp(−1/2T).",
);
export type LawSeries = Static<typeof LawSeries>;

export const BoardState = object({
  energy: Type.Number(),
  specificHeat: Type.Number(),
  entropy: Type.Number({ description: "S/N − ln N." }),
  logPartition: Type.Number({ description: "ln Z of the whole board. At T = 0 it is ln Q." }),
});
export type BoardState = Static<typeof BoardState>;

const Peak = object({ temperature: Positive, specificHeat: Positive });

export const LawBoard = object({
  n: Size,
  gamma: Type.Number(),
  peak: Peak,
  points: Type.Array(object({ temperature: Positive, ...BoardState.properties })),
});
export type LawBoard = Static<typeof LawBoard>;

export const Law = document("law", "The finite-board law, and its curves for the run's sizes.", {
  schemaVersion: Version,
  series: LawSeries,
  boards: Type.Array(LawBoard),
  peaks: Type.Array(
    object({
      n: Size,
      ...Peak.properties,
      gaussian: Type.Number({ description: "The height with the finite-board law's last term in its Gaussian form." }),
    }),
    { description: "The peak over a fixed range of sizes." },
  ),
});
export type Law = Static<typeof Law>;
