import type { Theory } from "../../schemas/source/theory.ts";
import type { Unit } from "../dag/stage.ts";
import { theoryCurve } from "../theory/infinite-board.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";

export const theoryUnit: Unit = { task: "theory", params: null, seconds: 3 };

export function runTheory(): Theory {
  return theoryCurve(curveTemperatures());
}
