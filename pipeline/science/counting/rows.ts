import rowsKernel from "#kernels/rows";
import { instantiateKernel } from "../kernels/instantiate.ts";
import { exp } from "../math.ts";
import { range } from "../statistics/sums.ts";

interface RowsKernel {
  startRows(size: number): void;
  applyRow(placed: number): number;
  solutions(): bigint;
}

/** Q(N) by the row transfer matrix, Eq. (19) of the paper, with the states stored after each row. */
export function countByRows(
  size: number,
  report: (fraction: number) => void = () => {},
): { solutions: bigint; states: number[] } {
  const kernel = instantiateKernel<RowsKernel>(rowsKernel);
  kernel.startRows(size);
  const states = range(1, size).map((placed) => {
    const stored = kernel.applyRow(placed);
    // Nearly all the work lies in the third quarter of the rows.
    report(1 / (1 + exp(1.3 * (0.62 * size - placed))));
    return stored;
  });
  return { solutions: kernel.solutions(), states };
}
