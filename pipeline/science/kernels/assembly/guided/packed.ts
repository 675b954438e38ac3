// With at most 32 rows left, a board is packed: a list of its free columns in order, each with a mask of
// its free sites. Bit 0 is the next row. A step then costs nothing that grows with N, and the guide can
// favour a column that has few sites left.
import { allocate } from "../common/memory";
import { wordAt } from "./bits";
import { entry, exponentiate, lookAheads, scores, setEntry, weights } from "./population";
import { drawUniform } from "./random";
import { fallingDown, rising, rowBytes, side, wideBoard } from "./wide";

// A board has 36 u32 masks, and then as many columns. The masks past the last column are 0.
export const COLUMNS: usize = 144;
const BOARD_BYTES: u32 = 288;

/** For each free site of the row: f64 running sum of the guide, f32 guide, and u32 offset in the board. */
const OPTIONS: usize = memory.data(33 * 16, 16);
/** f32 for each number of free sites that a column has below this row. */
const URGENCY: usize = memory.data(33 * 4, 16);
/** u8 for each row left: its free sites. */
const ROW_SITES: usize = memory.data(32, 16);

// A column with no later site must take this queen, since any other choice completes no board.
store<f32>(URGENCY, 1e4);
for (let sites: u32 = 1; sites <= 32; sites++) store<f32>(sites << 2, 1 / f32(sites), URGENCY);

let boards: usize = 0;
let spares: usize = 0;

/** @inline */
export function packedBoard(board: u32): usize {
  return boards + board * BOARD_BYTES;
}

export function createPacked(mostBoards: u32): void {
  boards = allocate(mostBoards * BOARD_BYTES);
  spares = allocate(mostBoards * BOARD_BYTES);
}

/** Packs the wide boards before `row`. Their weights stop being logarithms, and it returns that of their common factor. */
export function packBoards(count: u32, row: u32): f64 {
  const rows = u32((u64(1) << u64(side - row)) - 1);
  for (let board: u32 = 0; board < count; board++) {
    const wide = wideBoard(board);
    let to = packedBoard(board);
    const end = to + ((side - row) << 2);
    for (let at: u32 = 0; at < rowBytes; at += 8) {
      // A dead board has more free columns than rows.
      for (let free = load<u64>(wide + at); free !== 0 && to < end; free &= free - 1, to += 4) {
        const column = (at << 3) + u32(ctz(free));
        store<u32>(
          to,
          rows & wordAt(wide + rising, row + column) & wordAt(wide + fallingDown, (rowBytes << 3) + row - column),
        );
        store<u32>(to, column, COLUMNS);
      }
    }
    v128.store(to, i32x4.splat(0));
  }
  return exponentiate(weights, count);
}

/** Takes the column at offset `taken` out of the list, strikes its diagonals from the others, and drops the row. @inline */
function removeColumn(board: usize, bytes: u32, taken: u32): void {
  const queen = i32x4.splat(load<u32>(board + taken, COLUMNS));
  const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const own = v128.load(board + at, COLUMNS);
    const before = i32x4.lt_s(own, queen);
    const columns = v128.bitselect(own, v128.load(board + at, COLUMNS + 4), before);
    const masks = v128.bitselect(v128.load(board + at), v128.load(board + at, 4), before);
    // SIMD cannot shift each lane by its own count, so 1 << distance is looked up, a byte at a time.
    const distance = i32x4.min_u(i32x4.abs(i32x4.sub(columns, queen)), i32x4.splat(32));
    const spread = v128.shuffle<u8>(distance, distance, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
    const attacked = i8x16.swizzle(powers, i8x16.sub(spread, i32x4.splat(0x18100800)));
    v128.store(board + at, i32x4.shr_u(v128.andnot(masks, attacked), 1));
    v128.store(board + at, columns, COLUMNS);
  }
}

/** Draws a column for the next row. Returns 1 over its probability, or 0 if there is none. @inline */
function placeQueen(board: usize, left: u32, guide: usize): f64 {
  let free: u32 = 0;
  for (let at: u32 = 0; at < left << 2; at += 16)
    free |= i32x4.bitmask(i32x4.shl(v128.load(board + at), 31)) << (at >> 2);
  if (free === 0) return 0;
  let total: f64 = 0;
  let end: u32 = 0;
  do {
    const at = ctz(free) << 2;
    const share =
      load<f32>(guide + (load<u32>(board + at, COLUMNS) << 2)) *
      load<f32>(popcnt(load<u32>(board + at) >> 1) << 2, URGENCY);
    store<f64>(end, total, OPTIONS);
    store<f32>(end, share, OPTIONS + 8);
    store<u32>(end, at, OPTIONS + 12);
    total += f64(share);
    end += 16;
    free &= free - 1;
  } while (free !== 0);
  const draw = drawUniform() * total;
  let chosen: u32 = 0;
  for (let at: u32 = 16; at < end; at += 16) chosen += u32(load<f64>(at, OPTIONS) <= draw) << 4;
  removeColumn(board, left << 2, load<u32>(chosen, OPTIONS + 12));
  return total / f64(load<f32>(chosen, OPTIONS + 8));
}

/** Fills one row of every board. `guide` has an f32 for each column of the whole board. */
export function advancePacked(count: u32, left: u32, guide: usize): void {
  for (let board: u32 = 0; board < count; board++) {
    const weight = entry(weights, board);
    if (weight > 0) setEntry(weights, board, weight * placeQueen(packedBoard(board), left, guide));
  }
}

/** Counts each row's free sites into ROW_SITES. Row r is byte r >> 3 of lane r & 7. */
function countByRow(board: usize, bytes: u32): void {
  const nibbles = i8x16.splat(0x11);
  // A lane has at most 8 masks, so each count fits in four bits.
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at: u32 = 0; at < bytes; at += 16) {
    const masks = v128.load(board + at);
    a = i32x4.add(a, v128.and(masks, nibbles));
    b = i32x4.add(b, v128.and(i32x4.shr_u(masks, 1), nibbles));
    c = i32x4.add(c, v128.and(i32x4.shr_u(masks, 2), nibbles));
    d = i32x4.add(d, v128.and(i32x4.shr_u(masks, 3), nibbles));
  }
  v128.store(ROW_SITES, addAcross(a, b, c, d, 0));
  v128.store(ROW_SITES, addAcross(a, b, c, d, 4), 16);
}

/** Lane k of the result is the sum of the lanes of the kth vector, for one nibble of each byte. @inline */
function addAcross(a: v128, b: v128, c: v128, d: v128, shift: i32): v128 {
  return foldPair(
    foldPair(nibblesOf(a, shift), nibblesOf(b, shift)),
    foldPair(nibblesOf(c, shift), nibblesOf(d, shift)),
  );
}

/** @inline */
function nibblesOf(lanes: v128, shift: i32): v128 {
  return v128.and(i32x4.shr_u(lanes, shift), i8x16.splat(15));
}

/** @inline */
function foldPair(left: v128, right: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(left, right, 0, 2, 4, 6), v128.shuffle<i32>(left, right, 1, 3, 5, 7));
}

/**
 * ψ is the product of the free sites of every row and every column, over their total to the power of the
 * rows left. Up to a constant, that estimates the permanent of the free sites. `values` has an f32 for each
 * column of the whole board: what one of its sites is worth.
 */
export function scorePacked(count: u32, left: u32, values: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const weight = entry(weights, index);
    setEntry(scores, index, 0);
    if (weight === 0) continue;
    const board = packedBoard(index);
    countByRow(board, left << 2);
    let total: u32 = 0;
    let product: f64 = 1;
    for (let at: u32 = 0; at < left; at++) {
      const sites = popcnt(load<u32>(board + (at << 2)));
      const both = sites * load<u8>(((at & 7) << 2) + (at >> 3), ROW_SITES);
      product *= f64(f32(i32(both)) * load<f32>(values + (load<u32>(board + (at << 2), COLUMNS) << 2)));
      total += sites;
    }
    // The 1 keeps a dead board from dividing by 0.
    let power: f64 = 1;
    for (let base = f64(i32(total + 1)), rest = left; rest !== 0; rest >>= 1, base *= base) if (rest & 1) power *= base;
    setEntry(lookAheads, index, product / power);
    setEntry(scores, index, (weight * product) / power);
  }
}

export function clonePacked(children: u32, parents: usize, left: u32): void {
  const from = boards;
  boards = spares;
  spares = from;
  for (let child: u32 = 0; child < children; child++) {
    const parent = load<u32>(parents + (child << 2));
    const source = from + parent * BOARD_BYTES;
    const target = packedBoard(child);
    // The copy includes a mask of 0 after the last whole vector, which a step moves in.
    for (let at: u32 = 0; at < (left << 2) + 16; at += 16) {
      v128.store(target + at, v128.load(source + at));
      v128.store(target + at, v128.load(source + at, COLUMNS), COLUMNS);
    }
    setEntry(weights, child, 1 / entry(lookAheads, parent));
  }
}
