import { type Static, Type } from "@sinclair/typebox";
import { document, Measured, object, Version } from "./common.ts";

const state = {
  energy: Type.Number(),
  specificHeat: Type.Number(),
  entropy: Type.Number({ description: "S/N − ln N." }),
};

export const TheoryPoint = object({
  temperature: Type.Number({ minimum: 0 }),
  ...state,
  numericalError: object(state),
});
export type TheoryPoint = Static<typeof TheoryPoint>;

export const Theory = document(
  "theory",
  "The infinite board in the Bethe approximation. Errors are numerical, not statistical.",
  {
    schemaVersion: Version,
    gamma: Measured,
    peak: object({ temperature: Type.Number(), specificHeat: Type.Number() }),
    points: Type.Array(TheoryPoint),
  },
);
export type Theory = Static<typeof Theory>;
