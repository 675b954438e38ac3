import { type Static, Type } from "@sinclair/typebox";
import { Count, document, nullable, object, Positive, Size, Version } from "./common.ts";

export const Density = document("density", "The exact density of states, and the curves that follow from it.", {
  schemaVersion: Version,
  n: Size,
  counts: Type.Array(Count, { description: "Placements at E = 0, 1, 2, …." }),
  peak: nullable(object({ temperature: Positive, specificHeat: Positive })),
  points: Type.Array(
    object({
      temperature: Positive,
      energy: Type.Number(),
      specificHeat: Type.Number(),
      entropy: Type.Number({ description: "S/N − ln N." }),
    }),
  ),
});
export type Density = Static<typeof Density>;
