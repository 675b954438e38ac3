// When a population is resampled, and how large it is then. All of it was tuned for the least error in a
// given time, and none of it can bias the estimate.
//
// With a share x of the rows left, one row adds about 5(1 − x)²/(xN) to the variance of a board's log
// weight, of which the kernel's urgencies remove a part. So the population grows as the rows run out,
// and is resampled whenever about 1 would have built up.
import { exp, pow, square } from "../math.ts";
import { sum } from "../statistics/sums.ts";

/** A board with at most this many rows left is packed. */
const PACKED_ROWS = 32;
const PACKED_STAGE_ROWS = 4;
const STAGE_VARIANCE = 1.1;

/** The rows from `row` to the next leg's, which so many boards fill without being resampled. */
export interface Leg {
  row: number;
  boards: number;
}

export interface Schedule {
  /** The last leg is the one that is counted exactly. */
  legs: Leg[];
  packedFrom: number;
  exactFrom: number;
}

/** An exact count costs more than it saves beyond these. Half of the board is always sampled. */
function exactRows(size: number): number {
  return Math.min(size >= 24 ? 10 : 9, size >> 1);
}

/** The cost of a wide board's step, in packed ones. It sizes the populations, so it stays when the kernel gets faster. */
const wideCost = (size: number): number => (45 + 0.033 * size) / 70;

function firstRows(size: number, packedFrom: number, exactFrom: number): number[] {
  const rows = [0];
  const varianceRate = (left: number): number => 0.35 + 5 * square(1 - (0.8 * left) / size);
  for (let left = size / 2; left > 1.1 * PACKED_ROWS; left *= exp(-STAGE_VARIANCE / varianceRate(left)))
    rows.push(Math.round(size - left));
  for (let row = packedFrom; row < exactFrom - PACKED_STAGE_ROWS / 2; row += PACKED_STAGE_ROWS) rows.push(row);
  return [...new Set([...rows, exactFrom])];
}

export function scheduleOf(size: number): Schedule {
  const packedFrom = Math.max(0, size - PACKED_ROWS);
  const exactFrom = size - exactRows(size);
  // Enough that a population's relative variance is about a tenth, or less. Its estimate is then close to normal.
  const scale = size <= 256 ? 240 : 125;
  const wide = (left: number): number => (scale * (1 - left / size)) / pow(left / size, 0.25);
  // Where a packed step is much the cheaper, more boards take it.
  const thrift = Math.sqrt(Math.max(1, wideCost(size)));
  const packed = (left: number): number =>
    (wide(Math.min(PACKED_ROWS, 0.75 * size)) * thrift * Math.min(size, PACKED_ROWS)) / left;
  const legs = firstRows(size, packedFrom, exactFrom).map((row, i, rows): Leg => {
    const left = size - (row + (rows[i + 1] ?? row)) / 2;
    if (row >= packedFrom) return { row, boards: Math.ceil(packed(left) * (row === exactFrom ? 0.33 : 1)) };
    // The first half of the board adds little variance, but all later work rests on it.
    return { row, boards: Math.ceil(row === 0 ? 1.5 * wide(Math.min(left, 0.75 * size)) : wide(left)) };
  });
  return { legs, packedFrom, exactFrom };
}

/** A forecast for one core, fitted to the times of `full`. No result depends on it. */
export function populationSeconds(size: number): number {
  const { legs, packedFrom, exactFrom } = scheduleOf(size);
  const [wideStep, packedStep] = [45 + 0.033 * size, 70];
  const nanoseconds = legs.map(({ row, boards }, i) => {
    if (row === exactFrom) return boards * 270 * pow(2.5, size - exactFrom - 9);
    return boards * (legs[i + 1].row - row) * (row < packedFrom ? wideStep : packedStep);
  });
  return 1e-9 * sum(nanoseconds);
}
