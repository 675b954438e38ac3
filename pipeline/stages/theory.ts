import { Theory } from "../../schemas/source/theory.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { theoryUnit } from "../tasks/theory.ts";

export function theoryStage(): Stage<Theory> {
  return defineStage({
    kind: "theory",
    schema: Theory,
    units: () => [theoryUnit],
    run: (_, { results }) => results[0] as Theory,
  });
}
