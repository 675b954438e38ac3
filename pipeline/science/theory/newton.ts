// Newton's method for a fixed point of positive values, in their logarithms. It is slow and sure, where mixing is quick and may stray.
import { LuDecomposition, Matrix } from "ml-matrix";
import { exp, ln } from "../math.ts";
import { dot } from "../statistics/sums.ts";

const NUDGE = 1e-6;
const [MOST_STEPS, SHORTEST] = [40, 1e-3];

/** `iterate` changes `values` in place, and returns their largest relative change. False if no fixed point was found. */
export function findFixedPoint(values: Float64Array, iterate: () => number, tolerance: number): boolean {
  let change = Infinity;
  const residualAt = (logarithms: number[]): number[] => {
    values.set(logarithms.map(exp));
    change = iterate();
    return logarithms.map((logarithm, i) => ln(values[i]) - logarithm);
  };
  let here = Array.from(values, ln);
  let residual = residualAt(here);
  for (let step = 0; step < MOST_STEPS && change >= tolerance; step++) {
    const slopes = here.map((own, k) =>
      residualAt(here.with(k, own + NUDGE)).map((each, i) => (residual[i] - each) / NUDGE),
    );
    const factors = new LuDecomposition(new Matrix(slopes).transpose());
    if (factors.isSingular()) return false;
    const way = factors.solve(Matrix.columnVector(residual)).to1DArray();
    const [start, before] = [here, dot(residual, residual)];
    // The step is halved until it helps.
    for (let length = Math.min(1, 2 / Math.max(...way.map(Math.abs))), left = 1; ; length /= 2, left /= 2) {
      if (!(left > SHORTEST)) return false;
      here = start.map((logarithm, i) => logarithm + length * way[i]);
      residual = residualAt(here);
      if (dot(residual, residual) < before) break;
    }
  }
  return change < tolerance;
}
