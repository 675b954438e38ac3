import type { Simulation } from "../../schemas/source/simulate.ts";
import { Validation } from "../../schemas/source/validate.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import { validateSimulation } from "../sampling/validate.ts";

export function validateStage(n: number, simulation: Stage<Simulation>): Stage<Validation> {
  return defineStage({
    kind: "validate",
    of: n,
    needs: { simulation },
    schema: Validation,
    run: (inputs) => validateSimulation(inputs.simulation),
  });
}
