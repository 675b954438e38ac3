const DEGREE = 5;

export function splineSize(intervals: number): number {
  return intervals + DEGREE;
}

/** Every uniform quintic B-spline at `at`, which runs from 0 to `intervals`, with its slope (de Boor, J. Approx. Theory 6, 50, 1972). */
export function splineBasis(at: number, intervals: number): { values: number[]; slopes: number[] } {
  const cell = Math.max(0, Math.min(intervals - 1, Math.floor(at)));
  const t = at - cell;
  const local = [1];
  let lower = local;
  for (let degree = 1; degree <= DEGREE; degree++) {
    lower = [0, ...local, 0];
    for (let k = 0; k <= degree; k++) local[k] = ((t + degree - k) * lower[k] + (k + 1 - t) * lower[k + 1]) / degree;
  }
  const values = new Array<number>(splineSize(intervals)).fill(0);
  const slopes = [...values];
  local.forEach((value, k) => {
    values[cell + k] = value;
    slopes[cell + k] = lower[k] - lower[k + 1];
  });
  return { values, slopes };
}
