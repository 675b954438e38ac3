import type { Density } from "../../schemas/source/density.ts";
import type { Unit } from "../dag/stage.ts";
import { densityOfStates, exactPeak, exactState } from "../exact/density.ts";
import { curveTemperatures } from "../thermodynamics/curve-grid.ts";

export function densityUnit(n: number): Unit {
  return { task: "density", params: n, seconds: 1.8 * 40 ** (n - 8) };
}

export function runDensity(n: number): Density {
  const counts = densityOfStates(n).map(String);
  const points = curveTemperatures().map((temperature) => exactState(counts, n, temperature));
  return { schemaVersion: 1, n, counts, peak: exactPeak(counts, n), points };
}
