// The look-ahead of wide boards, which weighs the free sites of every free column.
//
// A column is read from the byte in which its rising diagonals start, which is up to 7 rows too early. Its
// falling ones then start at an even bit, so four shifted copies of them serve all columns.
import { mark, reach } from "../common/memory";
import { addLanes, fillBits, shifted, weighVector } from "./bits";
import { entry, exponentiate, lookAheads, scores, setEntry, weights } from "./population";
import { falling, fallingDown, rising, rowBytes, side, USUAL_URGENCY, urgencies, wideBoard } from "./wide";

/** A column's sum is below 2³¹, so a double holds the product of this many. */
const COLUMNS_PER_LOGARITHM: u32 = 32;
/** An entry of the list has two u32: a free column, and its sum. */
const ENTRY: u32 = 8;
const SUM: usize = 4;

// Scratch, which each scoring lays out anew.
let columnBytes: u32 = 0;
let copyBytes: u32 = 0;
let masks: usize = 0;
let copies: usize = 0;
let places: usize = 0;
let blockSums: usize = 0;
let list: usize = 0;

function layOutScratch(left: u32): void {
  columnBytes = ((left + 7 + 127) >> 7) << 4;
  copyBytes = rowBytes + columnBytes + 16;
  masks = mark();
  copies = masks + 8 * columnBytes;
  places = copies + 4 * copyBytes;
  blockSums = places + (side << 4);
  list = blockSums + 2 * rowBytes;
  reach(list + (side + 4) * ENTRY);
  memory.fill(blockSums, 0, 2 * rowBytes);
}

/** For each number of rows too early, a bit for each row that is left. */
function writeMasks(left: u32): void {
  const bytes = columnBytes;
  memory.fill(masks, 0, 8 * bytes);
  for (let early: u32 = 0, mask = masks; early < 8; early++, mask += bytes) {
    fillBits(mask, early + left);
    store<u8>(mask, u32(load<u8>(mask)) & (u32(0xff) << early));
  }
}

/** Copies a set from 0, 2, 4 and 6 bits on. */
function copyShifted(bits: usize): void {
  const bytes = copyBytes;
  for (let at: u32 = 0; at < bytes; at += 16) {
    const own = v128.load(bits + at);
    const next = v128.load(bits + at, 1);
    v128.store(copies + at, own);
    v128.store(copies + at + bytes, shifted(own, next, 2));
    v128.store(copies + at + 2 * bytes, shifted(own, next, 4));
    v128.store(copies + at + 3 * bytes, shifted(own, next, 6));
  }
}

/** For each column, four u32: the offset of its rising diagonals, and the addresses of its falling ones, mask and guide. */
function writePlaces(row: u32, guides: usize, first: u32): void {
  for (let column: u32 = 0; column < side; column++) {
    const early = (row + column) & 7;
    const start = (rowBytes << 3) + row - column - early;
    const place = places + (column << 4);
    store<u32>(place, rising + ((row + column) >> 3));
    store<u32>(place, copies + ((start & 7) >> 1) * copyBytes + (start >> 3) - first, 4);
    store<u32>(place, masks + early * columnBytes, 8);
    store<u32>(place, load<u32>(guides + (column << 2)), 12);
  }
}

/** Starts an entry in the list for each free column, and returns the list's end. */
function listColumns(board: usize): usize {
  let end = list;
  for (let word: u32 = 0; word < rowBytes; word += 8) {
    let free = load<u64>(board + word);
    let at = end;
    end += u32(popcnt(free)) * ENTRY;
    // Four at a time, though some are not needed, so that the CPU can guess when the loop ends.
    do {
      store<u32>(at, (word << 3) + u32(ctz(free)));
      free &= free - 1;
      store<u32>(at, (word << 3) + u32(ctz(free)), ENTRY);
      free &= free - 1;
      store<u32>(at, (word << 3) + u32(ctz(free)), 2 * ENTRY);
      free &= free - 1;
      store<u32>(at, (word << 3) + u32(ctz(free)), 3 * ENTRY);
      free &= free - 1;
      at += 4 * ENTRY;
    } while (at < end);
  }
  return end;
}

/** Gives each entry its S, which is Σ guide over the column's free sites. */
function weighColumns(board: usize, end: usize): void {
  const bytes = columnBytes;
  const table = places;
  for (let column = list; column < end; column += ENTRY) {
    const place = table + (load<u32>(column) << 4);
    const up = board + load<u32>(place);
    const down = load<u32>(place, 4);
    const mask = load<u32>(place, 8);
    const guide = load<u32>(place, 12);
    let sums = weighVector(v128.and(v128.load(mask), v128.and(v128.load(up), v128.load(down))), v128.load(guide));
    let at: u32 = 16;
    // The middle goes without the mask. It may then count a few rows past the last, which only blurs the guess.
    for (; at + 32 < bytes; at += 32) {
      const first = weighVector(v128.and(v128.load(up + at), v128.load(down + at)), v128.load(guide + at));
      const next = weighVector(v128.and(v128.load(up + at, 16), v128.load(down + at, 16)), v128.load(guide + at, 16));
      sums = i32x4.add(sums, i32x4.add(first, next));
    }
    for (; at < bytes; at += 16) {
      const sites = v128.and(v128.load(mask + at), v128.and(v128.load(up + at), v128.load(down + at)));
      sums = i32x4.add(sums, weighVector(sites, v128.load(guide + at)));
    }
    store<u32>(column, addLanes(sums), SUM);
  }
}

/** Returns Σ ln S, and adds up S for each 16 columns. */
function gatherColumns(end: usize): f64 {
  const blocks = blockSums;
  let logarithm: f64 = 0;
  for (let column = list; column < end; ) {
    let product: f64 = 1;
    for (const stop = min(end, column + COLUMNS_PER_LOGARITHM * ENTRY); column < stop; column += ENTRY) {
      const block = blocks + ((load<u32>(column) >> 4) << 2);
      store<f32>(block, load<f32>(block) + f32(load<i32>(column, SUM)));
      product *= f64(load<i32>(column, SUM));
    }
    logarithm += Math.log(product);
  }
  return logarithm;
}

/** (Usual S) ÷ (mean S) for four blocks of columns. It clears their sums for the next board. @inline */
function urgencyOf(columns: v128, usual: usize, sums: usize): v128 {
  const wanted = f32x4.mul(f32x4.convert_i32x4_s(columns), f32x4.mul(v128.load(usual), f32x4.splat(USUAL_URGENCY)));
  const urgency = f32x4.div(wanted, f32x4.add(v128.load(sums), f32x4.splat(1)));
  v128.store(sums, f32x4.splat(0));
  return i32x4.trunc_sat_f32x4_s(urgency);
}

function writeUrgencies(board: usize, usual: usize): void {
  for (let at: u32 = 0; at < rowBytes; at += 16) {
    const columns = i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(v128.load(board + at)));
    const lower = urgencyOf(i32x4.extend_low_i16x8_u(columns), usual + 2 * at, blockSums + 2 * at);
    const upper = urgencyOf(i32x4.extend_high_i16x8_u(columns), usual + 2 * at + 16, blockSums + 2 * at + 16);
    v128.store(board + urgencies + at, i16x8.narrow_i32x4_s(lower, upper));
  }
}

/** Σ terms over the free diagonals, rising and falling, that still cross a row from `row` on. */
function weighDiagonals(board: usize, row: u32, terms: usize): u32 {
  const end = falling - rising + rowBytes + ((side - row) >> 3) + 1;
  let sums = i32x4.splat(0);
  for (let at = (row >> 7) << 4; at < end; at += 16)
    sums = i32x4.add(sums, weighVector(v128.load(board + rising + at), v128.load(terms + at)));
  return addLanes(sums);
}

/**
 * Scores each board before `row`, with the look-ahead of estimation/guide.ts. `guides` has the u32 address of
 * each column's guide, with an i16 for each 16 rows. `usual` has an f32 for each 16 columns: their usual S.
 * `terms` has an i16 for each 16 of the rising and the falling diagonals, in units of `unit`.
 * Returns the logarithm of the factor that is taken out of all scores.
 */
export function scoreWide(count: u32, row: u32, guides: usize, usual: usize, terms: usize, unit: f64): f64 {
  // The falling diagonals before this byte have no site left.
  const first = (row - 6) >> 3;
  layOutScratch(side - row);
  writeMasks(side - row);
  writePlaces(row, guides, first);
  for (let index: u32 = 0; index < count; index++) {
    const board = wideBoard(index);
    copyShifted(board + fallingDown + first);
    const end = listColumns(board);
    weighColumns(board, end);
    const lookAhead = gatherColumns(end) + unit * f64(weighDiagonals(board, row, terms));
    writeUrgencies(board, usual);
    setEntry(lookAheads, index, lookAhead);
    setEntry(scores, index, entry(weights, index) + lookAhead);
  }
  return exponentiate(scores, count);
}
