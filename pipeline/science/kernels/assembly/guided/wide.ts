// A wide board is the paper's signals as bit sets, with 1 for a line that is still free. With B the side
// rounded up to 128, the site (r, c) is on column c, rising diagonal r + c and falling diagonal B + c − r.
// A second copy of the falling ones, numbered B + r − c, lets a column be read as a row is.
import { allocate } from "../common/memory";
import { fillBits } from "./bits";
import { entry, lookAheads, setEntry, weights } from "./population";

/** The urgency of columns that have their usual number of free sites. An i16 holds up to four times as much. */
export const USUAL_URGENCY: i16 = 8192;

export let side: u32 = 0;
/** B/8. The columns come first in a board, and the three sets of diagonals start at these offsets. */
export let rowBytes: u32 = 0;
export let rising: u32 = 0;
export let falling: u32 = 0;
export let fallingDown: u32 = 0;
/** The offset of an i16 for each 16 columns: how soon they should be filled. */
export let urgencies: u32 = 0;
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
  urgencies = fallingDown + diagonalBytes;
  boardBytes = urgencies + rowBytes;
  boards = allocate(mostBoards * boardBytes);
  spares = allocate(mostBoards * boardBytes);
}

/** @inline */
export function wideBoard(board: u32): usize {
  return boards + board * boardBytes;
}

/** Empty boards, each of weight 1. */
export function startWide(count: u32): void {
  memory.fill(boards, 0, rowBytes);
  fillBits(boards, side);
  memory.fill(boards + rising, 0xff, urgencies - rising);
  for (let at = urgencies; at < boardBytes; at += 16) v128.store(boards + at, i16x8.splat(USUAL_URGENCY));
  for (let board: u32 = 1; board < count; board++) memory.copy(wideBoard(board), boards, boardBytes);
  memory.fill(weights, 0, count << 3);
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
