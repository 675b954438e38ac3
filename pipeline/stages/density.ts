import { Density } from "../../schemas/source/density.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { densityUnit } from "../tasks/density.ts";

export function densityStage(n: number): Stage<Density> {
  return defineStage({
    kind: "density",
    of: n,
    schema: Density,
    units: () => [densityUnit(n)],
    run: (_, { results }) => results[0] as Density,
  });
}
