// A wide board is the paper's signals as bit sets, with 1 for a line that is still free. With B the side
// rounded up to 128, the site (r, c) is on column c, rising diagonal r + c and falling diagonal B + c − r.
// A second copy of the falling ones, numbered B + r − c, lets a column be read as a row is.
import { allocate } from "../common/memory";
import { addLanes, SPAN, sharedBits, weighBits } from "./bits";
import { entry, exponentiate, lookAheads, scores, setEntry, weights } from "./population";

const LARGEST_PRODUCT: f64 = 1e290;

export let side: u32 = 0;
/** B/8. The columns come first in a board, and the three sets of diagonals start at these offsets. */
export let rowBytes: u32 = 0;
export let rising: u32 = 0;
export let falling: u32 = 0;
export let fallingDown: u32 = 0;
export let boardBytes: u32 = 0;
let boards: usize = 0;
let spares: usize = 0;

export function createWide(size: u32, mostBoards: u32): void {
  side = size;
  rowBytes = ((size + 127) >> 7) << 4;
  // A window may be read up to 32 bytes past the last diagonal.
  const diagonalBytes = 2 * rowBytes + 32;
  rising = rowBytes;
  falling = rising + diagonalBytes;
  fallingDown = falling + diagonalBytes;
  boardBytes = fallingDown + diagonalBytes;
  boards = allocate(mostBoards * boardBytes);
  spares = allocate(mostBoards * boardBytes);
}

/** @inline */
export function wideBoard(board: u32): usize {
  return boards + board * boardBytes;
}

/** Empty boards, each of weight 1. */
export function startWide(count: u32): void {
  memory.fill(boards, 0xff, boardBytes);
  memory.fill(boards + (side >> 3), 0, rowBytes - (side >> 3));
  if ((side & 7) !== 0) store<u8>(boards + (side >> 3), (u32(1) << (side & 7)) - 1);
  for (let board: u32 = 1; board < count; board++) memory.copy(wideBoard(board), boards, boardBytes);
  memory.fill(weights, 0, count << 3);
}

/**
 * The free sites of a column from `row` down. If `weighted`, `guide` has a u16 weight for each 56 rows.
 * Columns are short and each starts at another bit, so plain words are faster here than SIMD. @inline
 */
export function sitesBelow(board: usize, row: u32, column: u32, weighted: bool, guide: usize): u32 {
  const up = row + column;
  const down = (rowBytes << 3) + row - column;
  let upAt = board + rising + (up >> 3);
  let downAt = board + fallingDown + (down >> 3);
  let guideAt = guide;
  let total: u32 = 0;
  let left = side - row;
  for (; left > SPAN; left -= SPAN, upAt += 7, downAt += 7, guideAt += 2) {
    const sites = u32(popcnt(sharedBits(upAt, up & 7, downAt, down & 7) << 8));
    total += weighted ? sites * load<u16>(guideAt) : sites;
  }
  const sites = u32(popcnt(sharedBits(upAt, up & 7, downAt, down & 7) << u64(64 - left)));
  return total + (weighted ? sites * load<u16>(guideAt) : sites);
}

/** Σ over the free columns of ln Σ guide over their free sites, from `row` down. */
function weighColumns(board: usize, row: u32, guides: usize): f64 {
  let logarithm: f64 = 0;
  let product: f64 = 1;
  for (let at: u32 = 0; at < rowBytes; at += 8) {
    for (let free = load<u64>(board + at); free !== 0; free &= free - 1) {
      const column = (at << 3) + u32(ctz(free));
      product *= f64(i32(sitesBelow(board, row, column, true, load<u32>(guides + (column << 2)))));
      if (product < LARGEST_PRODUCT) continue;
      logarithm += Math.log(product);
      product = 1;
    }
  }
  return logarithm + Math.log(product);
}

/**
 * Scores each board before `row`, with the look-ahead of estimation/guide.ts. `guides` has the u32 address
 * of each column's guide. `terms` has an i16 for each 16 of the rising and the falling diagonals, in units
 * of `unit`. Returns the logarithm of the factor that is taken out of all scores.
 */
export function scoreWide(count: u32, row: u32, guides: usize, terms: usize, unit: f64): f64 {
  // The diagonals before and after these have no site left.
  const first = (row >> 7) << 4;
  const bytes = falling - rising + rowBytes + ((side - row) >> 3) + 1 - first;
  for (let board: u32 = 0; board < count; board++) {
    const diagonals = addLanes(weighBits(wideBoard(board) + rising + first, terms + first, bytes));
    const lookAhead = weighColumns(wideBoard(board), row, guides) + unit * f64(diagonals);
    setEntry(lookAheads, board, lookAhead);
    setEntry(scores, board, entry(weights, board) + lookAhead);
  }
  return exponentiate(scores, count);
}

export function cloneWide(children: u32, parents: usize): void {
  const from = boards;
  boards = spares;
  spares = from;
  for (let child: u32 = 0; child < children; child++) {
    const parent = load<u32>(parents + (child << 2));
    memory.copy(wideBoard(child), from + parent * boardBytes, boardBytes);
    setEntry(weights, child, -entry(lookAheads, parent));
  }
}
