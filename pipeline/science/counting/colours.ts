// Splits the count by colours into chunks: one for each set of even rows that the white queens take.
//
// A solution has eight images under the board's symmetries. It is counted only if no image has higher white even rows,
// and then for 8 ÷ the number of images that tie with it. Each image's even rows follow from just one of the
// solution's four sets (even or odd, rows or columns), so each set can be kept or dropped by itself.
import coloursKernel from "#kernels/colours";
import { instantiateKernel } from "../kernels/instantiate.ts";
import { pow } from "../math.ts";
import { range, sum } from "../statistics/sums.ts";

type Parity = typeof EVEN | typeof ODD;
const EVEN = 0;
const ODD = 1;

interface ColoursKernel {
  start(size: number, whole: number): void;
  keepColumns(parity: Parity, whiteColumns: number, ties: number, copies: number): void;
  chooseEvenRows(whiteRows: number): void;
  countWithOddRows(whiteRows: number, ties: number): bigint;
}

/** Some of the even or of the odd lines, as a bit mask. */
interface LineSet {
  set: number;
  ties: number;
  copies: number;
}

/** The sets that go with one chunk. */
interface Chunk {
  oddRows: LineSet[];
  evenColumns: LineSet[];
  oddColumns: LineSet[];
}

const IMAGES = 8;
/** Three images can tie, so the kernel counts in thirds. */
const THIRDS = 3;

const members = (set: number): number => (set === 0 ? 0 : 1 + members(set & (set - 1)));
const widthOf = (size: number, parity: Parity): number => (size + 1 - parity) >> 1;
const allSets = (size: number, parity: Parity): number[] => range(0, (1 << widthOf(size, parity)) - 1);
/** Of two sets, the one with more members is higher. So on an even board, white has at least half the queens. */
const height = (set: number): number => (members(set) << 16) | set;

function reverse(set: number, width: number): number {
  let reversed = 0;
  for (let bit = 0; bit < width; bit++) reversed |= ((set >> bit) & 1) << (width - 1 - bit);
  return reversed;
}

/** The images' white even rows that follow from this set. A mirror swaps the colours of an even board, and keeps those of an odd one. */
function imagesOf(size: number, parity: Parity, set: number): number[] {
  const width = widthOf(size, parity);
  const reversed = reverse(set, width);
  if (size % 2 === 1) return parity === EVEN ? [set, set, reversed, reversed] : [];
  const turned = parity === EVEN ? set : reversed;
  return [turned, turned ^ ((1 << width) - 1)];
}

/** How many of a set's images tie with the chunk's even rows. Undefined if one is higher, and the set is dropped. */
function tiesOf(size: number, parity: Parity, set: number, evenRows: number): number | undefined {
  const images = imagesOf(size, parity, set);
  if (images.some((image) => height(image) > height(evenRows))) return undefined;
  return images.filter((image) => image === evenRows).length;
}

/** White has as many odd lines as even ones, or one fewer for odd N. */
function keptSets(size: number, evenRows: number, parity: Parity): LineSet[] {
  const wanted = members(evenRows) - parity * (size % 2);
  return allSets(size, parity).flatMap((set) => {
    const ties = members(set) === wanted ? tiesOf(size, parity, set, evenRows) : undefined;
    return ties === undefined ? [] : [{ set, ties, copies: 1 }];
  });
}

/** The rows' ties include those of `evenRows`. */
export function planChunk(size: number, evenRows: number): Chunk {
  const [even, odd] = [keptSets(size, evenRows, EVEN), keptSets(size, evenRows, ODD)];
  const ownTies = tiesOf(size, EVEN, evenRows, evenRows) ?? 0;
  // On an odd board the mirror changes no row. So the higher of two mirror images of the odd columns stands for both.
  const copiesOf = (set: number): number => (size % 2 === 0 ? 1 : 1 + Math.sign(set - reverse(set, size >> 1)));
  return {
    oddRows: odd.map((rows) => ({ ...rows, ties: rows.ties + ownTies })),
    evenColumns: even,
    oddColumns: odd
      .map((columns) => ({ ...columns, copies: copiesOf(columns.set) }))
      .filter(({ copies }) => copies > 0),
  };
}

/** Each chunk's even rows. */
export function colourChunks(size: number): number[] {
  return allSets(size, EVEN).filter((set) => members(set) >= size % 2 && tiesOf(size, EVEN, set, set) !== undefined);
}

/** Roughly in proportion to a chunk's time. */
export function chunkWork(size: number, evenRows: number): number {
  const { oddRows, evenColumns, oddColumns } = planChunk(size, evenRows);
  const whites = 2 * members(evenRows) - (size % 2);
  const pairs = sum([whites, size - whites].map((queens) => pow(2.8, queens)));
  return oddRows.length * evenColumns.length * oddColumns.length * pairs;
}

/** One instance serves every chunk, since freeing one for each would keep V8's collector busy. */
let kernel: ColoursKernel | undefined;

export function countChunk(size: number, evenRows: number, report: (fraction: number) => void = () => {}): bigint {
  const { oddRows, evenColumns, oddColumns } = planChunk(size, evenRows);
  kernel ??= instantiateKernel<ColoursKernel>(coloursKernel);
  kernel.start(size, IMAGES * THIRDS);
  for (const { set, ties, copies } of evenColumns) kernel.keepColumns(EVEN, set, ties, copies);
  for (const { set, ties, copies } of oddColumns) kernel.keepColumns(ODD, set, ties, copies);
  kernel.chooseEvenRows(evenRows);
  let thirds = 0n;
  for (const [done, { set, ties }] of oddRows.entries()) {
    report(done / oddRows.length);
    thirds += kernel.countWithOddRows(set, ties);
  }
  return thirds / BigInt(THIRDS);
}

export function countByColours(size: number): bigint {
  return colourChunks(size).reduce((total, evenRows) => total + countChunk(size, evenRows), 0n);
}
