// Splits the count by colours into chunks: one for each set of odd rows that the white queens take.
import coloursKernel from "#kernels/colours";
import { instantiateKernel } from "../kernels/instantiate.ts";
import { range } from "../statistics/sums.ts";

interface ColoursKernel {
  chooseOddRows(size: number, whiteRows: number): void;
  countWithEvenRows(whiteRows: number): bigint;
}

export interface RowSet {
  evenRows: number;
  /** How many sets of rows have the same count, by symmetry. */
  copies: number;
}

const members = (set: number): number => (set === 0 ? 0 : 1 + members(set & (set - 1)));

function reverse(set: number, width: number): number {
  let reversed = 0;
  for (let bit = 0; bit < width; bit++) reversed |= ((set >> bit) & 1) << (width - 1 - bit);
  return reversed;
}

/**
 * The sets of even rows that go with `oddRows`, one from each orbit. Columns demand as many white
 * queens on even rows as on odd ones, or one more for odd N. Turning the board upside down keeps
 * the count; for even N so does the mirror, which swaps the colours.
 */
export function rowSets(size: number, oddRows: number): RowSet[] {
  const [evenWidth, oddWidth] = [Math.ceil(size / 2), Math.floor(size / 2)];
  const pack = (odd: number, even: number): number => (odd << evenWidth) | even;
  const sets: RowSet[] = [];
  for (let evenRows = 0; evenRows < 1 << evenWidth; evenRows++) {
    if (members(evenRows) !== members(oddRows) + (size % 2)) continue;
    const own = pack(oddRows, evenRows);
    const [even, odd] = [reverse(evenRows, evenWidth), reverse(oddRows, oddWidth)];
    const all = (1 << size) - 1;
    const orbit = new Set(
      size % 2 === 1 ? [own, pack(odd, even)] : [own, pack(even, odd), own ^ all, pack(even, odd) ^ all],
    );
    if (own === Math.min(...orbit)) sets.push({ evenRows, copies: orbit.size });
  }
  return sets;
}

/** The chunks that hold any work, with how many sets of rows each has. */
export function colourChunks(size: number): { oddRows: number; sets: number }[] {
  const chunks = range(0, (1 << Math.floor(size / 2)) - 1).map((oddRows) => ({
    oddRows,
    sets: rowSets(size, oddRows).length,
  }));
  return chunks.filter(({ sets }) => sets > 0);
}

export function countChunk(size: number, oddRows: number, report: (fraction: number) => void = () => {}): bigint {
  const kernel = instantiateKernel<ColoursKernel>(coloursKernel);
  kernel.chooseOddRows(size, oddRows);
  const sets = rowSets(size, oddRows);
  return sets.reduce((total, { evenRows, copies }, done) => {
    report(done / sets.length);
    return total + BigInt(copies) * BigInt.asUintN(64, kernel.countWithEvenRows(evenRows));
  }, 0n);
}

export function countByColours(size: number): bigint {
  return colourChunks(size).reduce((total, { oddRows }) => total + countChunk(size, oddRows), 0n);
}
