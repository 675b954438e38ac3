import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, object, Version } from "./common.ts";
import { QueenMap } from "./estimate.ts";

const state = {
  energy: Type.Number(),
  specificHeat: Type.Number(),
  entropy: Type.Number({ description: "S/N − ln N." }),
};

export const TheoryPoint = object({
  temperature: Type.Number({ minimum: 0 }),
  ...state,
  constantTerm: Type.Optional(Type.Number({ description: "At T = 0 only: c in ln Q = N ln N − γN + ½ ln N + c + …." })),
  numericalError: object({ ...state, constantTerm: Type.Optional(Type.Number()) }),
});
export type TheoryPoint = Static<typeof TheoryPoint>;

export const Theory = document(
  "theory",
  "The infinite board in the Bethe approximation. Errors are numerical, not statistical.",
  {
    schemaVersion: Version,
    gamma: Measured,
    constantTerm: Type.Optional(Measured),
    map: Type.Optional(QueenMap),
    peak: object({ temperature: Type.Number(), specificHeat: Type.Number() }),
    points: Type.Array(TheoryPoint),
  },
);
export type Theory = Static<typeof Theory>;
