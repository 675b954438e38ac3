// Lift each queen in turn, and draw a row and a column by their weights. These depend on the other
// queens alone, so they cancel in detailed balance, and the acceptance step takes the rest of ΔE: the
// diagonals, and each queen beyond the first on a line. It is that of Hastings (Biometrika 57, 97, 1970).
import {
  acceptanceThreshold,
  accepts,
  columnOf,
  energyRise,
  moveQueen,
  placeQueen,
  queenAfter,
  queensOnDiagonals,
  rowOf,
  siteAt,
  siteOf,
} from "./board";
import { COLUMNS, emptyCount, lineAt, queensOn, ROWS, reorderLines } from "./empty-lines";
import { BATCH, BEYOND_TWO, IS_ONE, NEXT_QUEEN, QUEENS, SIZE, WORDS } from "./layout";
import { anyLineThreshold, takesAnyLine, weighLines } from "./line-weights";
import { canTransfer, isOccupied, isSmall, probe, transfer } from "./occupancy";
import { fillWords, settleBelow } from "./random";
import { noteMove, tallyBatch } from "./tally";

// A move takes five words: a kind and an index for each of two lines, and a chance.
const MOVE_BYTES: u32 = 20;
const ROW_KIND: usize = WORDS;
const ROW_INDEX: usize = WORDS + 4;
const COLUMN_KIND: usize = WORDS + 8;
const COLUMN_INDEX: usize = WORDS + 12;
const CHANCE: usize = WORDS + 16;

const UNDECIDED: u32 = 1 << 31;

/** Call it after any other sampler, and after a change of temperature. */
export function prepareHeatBath(): void {
  weighLines();
  store<u8>(IS_ONE + 1, 1);
  for (let count: u32 = 2; count < 256; count++) store<u8>(count, count - 2, BEYOND_TWO);
}

/** The queen's own line counts as empty if no other queen is on it. @inline */
function emptyOnceLifted(axis: u32, own: u32): u32 {
  return emptyCount(axis) + load<u8>(queensOn(axis, own), IS_ONE);
}

/** The line at `index` in the order. The queen's own comes after the empty ones, unless `any` is all ones. @inline */
function chosenLine(axis: u32, own: u32, index: u32, any: u32): u32 {
  return select<u32>(own, lineAt(axis, index), index === (emptyCount(axis) | any));
}

/** A line, or UNDECIDED if the draw needs more random digits. @inline */
function drawLine(axis: u32, own: u32, kind: u32, word: u32): u32 {
  const empty = emptyOnceLifted(axis, own);
  const margin = (kind >> 1) - anyLineThreshold(empty);
  if (margin === 0) return UNDECIDED;
  const any = i32(margin) >> 31;
  const range = select<u32>(load<u32>(SIZE), empty, any);
  const product = u64(word) * u64(range);
  return u32(product) < range ? UNDECIDED : chosenLine(axis, own, u32(product >> 32), any);
}

function drawLineCarefully(axis: u32, own: u32, kind: u32, word: u32): u32 {
  const empty = emptyOnceLifted(axis, own);
  const any = takesAnyLine(empty, kind >> 1);
  return chosenLine(axis, own, settleBelow(word, any ? load<u32>(SIZE) : empty), -u32(any));
}

/** The part of ΔE on one axis that the weights of the draw already account for. @inline */
function prepaid(axis: u32, from: u32, to: u32): i32 {
  return i32(queensOn(axis, to) > i32(from === to)) - i32(queensOn(axis, from) > 1);
}

/** @inline */
function unpaidRise(rise: i32, from: u32, row: u32, column: u32): i32 {
  return rise - prepaid(ROWS, rowOf(from), row) - prepaid(COLUMNS, columnOf(from), column);
}

/** At most `unpaidRise`, and nearly always equal to it, in half the instructions. @inline */
function leastUnpaidRise(ownRow: u32, ownColumn: u32, row: u32, column: u32): i32 {
  const crowd =
    i32(load<u8>(queensOn(ROWS, ownRow), BEYOND_TWO)) + i32(load<u8>(queensOn(COLUMNS, ownColumn), BEYOND_TWO));
  // If the product wraps to 0, the bound is only looser.
  const shared = i32((row - column - (ownRow - ownColumn)) * (row + column - (ownRow + ownColumn)) === 0);
  return queensOnDiagonals(row, column) - shared - (queensOnDiagonals(ownRow, ownColumn) - 2) - crowd;
}

/** @inline */
function finishMove(from: u32, to: u32, at: u32, rise: i32): void {
  noteMove((at / MOVE_BYTES) << 2, rise, -1);
  reorderLines(ROWS, rowOf(from), rowOf(to));
  reorderLines(COLUMNS, columnOf(from), columnOf(to));
}

function moveCarefully(at: u32): void {
  const queen = load<u32>(NEXT_QUEEN);
  store<u32>(NEXT_QUEEN, queenAfter(queen));
  const from = siteOf(queen);
  const row = drawLineCarefully(ROWS, rowOf(from), load<u32>(at, ROW_KIND), load<u32>(at, ROW_INDEX));
  const column = drawLineCarefully(COLUMNS, columnOf(from), load<u32>(at, COLUMN_KIND), load<u32>(at, COLUMN_INDEX));
  const to = siteAt(row, column);
  if (isOccupied(to)) return;
  const rise = energyRise(from, row, column);
  if (!accepts(unpaidRise(rise, from, row, column), load<u32>(at, CHANCE) >> 1)) return;
  moveQueen(queen, from, to);
  finishMove(from, to, at, rise);
}

/** Makes moves without a call, and returns the one at which a rare case stopped it. @inline */
function moveWhileUsual(start: u32, end: u32, small: bool): u32 {
  let queen = load<u32>(NEXT_QUEEN);
  let at = start;
  for (; at < end; at += MOVE_BYTES, queen = queenAfter(queen)) {
    const ownRow: u32 = load<u16>(queen << 2, QUEENS);
    const ownColumn: u32 = load<u16>(queen << 2, QUEENS + 2);
    const row = drawLine(ROWS, ownRow, load<u32>(at, ROW_KIND), load<u32>(at, ROW_INDEX));
    if (row === UNDECIDED) break;
    const column = drawLine(COLUMNS, ownColumn, load<u32>(at, COLUMN_KIND), load<u32>(at, COLUMN_INDEX));
    if (column === UNDECIDED) break;
    // Near the peak six moves in seven end here.
    const threshold = acceptanceThreshold(leastUnpaidRise(ownRow, ownColumn, row, column));
    if (load<u32>(at, CHANCE) >> 1 > threshold) continue;

    const from = siteOf(queen);
    const to = siteAt(row, column);
    const rise = energyRise(from, row, column);
    const margin = i32((load<u32>(at, CHANCE) >> 1) - acceptanceThreshold(unpaidRise(rise, from, row, column)));
    if (margin > 0 || to === from) continue;
    const probed = probe(to, small);
    if (margin === 0 || !canTransfer(queen, probed, small)) break;
    transfer(queen, from, to, probed, -1, small);
    placeQueen(queen, from, to);
    finishMove(from, to, at, rise);
  }
  store<u32>(NEXT_QUEEN, queen);
  return at;
}

function moveQuickly(at: u32, end: u32): u32 {
  if (isSmall()) return moveWhileUsual(at, end, true);
  return moveWhileUsual(at, end, false);
}

function runBatch(moves: u32, byLevel: bool): void {
  const end = moves * MOVE_BYTES;
  fillWords(WORDS, end);
  for (let at = moveQuickly(0, end); at < end; at = moveQuickly(at + MOVE_BYTES, end)) moveCarefully(at);
  tallyBatch(moves, byLevel);
}

/** `byLevel` also fills the histogram. */
export function runHeatBath(moves: f64, byLevel: bool): void {
  for (let left = moves; left > 0; left -= BATCH) runBatch(u32(min<f64>(left, BATCH)), byLevel);
}
