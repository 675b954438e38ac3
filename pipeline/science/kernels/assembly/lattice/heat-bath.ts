// Lift each queen in turn. Draw a row and a column, with weight 1 for a line that is now empty and
// x for any other. The weights depend on the other queens alone, so they cancel in detailed
// balance, and the acceptance step takes the rest of ΔE: the diagonals, and each queen beyond
// the first on a line. Two weights instead of one for each count keep the draw free of branches.
// The acceptance is that of Hastings (Biometrika 57, 97, 1970).
import {
  acceptanceThreshold,
  accepts,
  columnOf,
  energyRise,
  moveQueen,
  placeQueen,
  rowOf,
  siteAt,
  siteOf,
} from "./board";
import { COLUMNS, emptyCount, lineAt, orderLines, queensOn, ROWS, reorderLines } from "./empty-lines";
import { ANY_LINE_THRESHOLDS, BATCH, BOLTZMANN, NEXT_QUEEN, QUEEN_COUNT, SIZE, WORDS } from "./layout";
import { canTransfer, isOccupied, isSmall, probe, transfer } from "./occupancy";
import { breakTie, fillWords, settleBelow, thresholdOf } from "./random";
import { noteMove, tallyBatch } from "./tally";

// A move takes five words: a kind and an index for each of two lines, and a chance.
const MOVE_BYTES: u32 = 20;
const ROW_WORDS: u32 = 0;
const COLUMN_WORDS: u32 = 8;
const CHANCE: usize = WORDS + 16;

/** The weights are a mixture: any line with this probability, else one of the empty lines. */
function anyLineProbability(empty: u32): f64 {
  if (empty === 0) return 1;
  const x = load<f64>(BOLTZMANN);
  const any = f64(load<u32>(SIZE)) * x;
  return any / (any + f64(empty) * (1 - x));
}

/** Call it after any other sampler, and after a change of temperature. */
export function prepareHeatBath(): void {
  orderLines(ROWS);
  orderLines(COLUMNS);
  for (let empty: u32 = 0; empty <= load<u32>(SIZE); empty++) {
    store<u32>(empty << 2, thresholdOf(anyLineProbability(empty)), ANY_LINE_THRESHOLDS);
  }
}

/** The queen's own line counts as empty if no other queen is on it. @inline */
function emptyOnceLifted(axis: u32, own: u32): u32 {
  return emptyCount(axis) + u32(queensOn(axis, own) === 1);
}

/** The line at `index` in the order, with the queen's own as the last of the empty ones unless `any` is set. @inline */
function chosenLine(axis: u32, own: u32, index: u32, any: u32): u32 {
  const line = lineAt(axis, index);
  return select<u32>(line, select<u32>(own, line, index === emptyCount(axis)), any);
}

/** A line, or a number with the top bit set if the draw needs more random digits. @inline */
function drawLine(axis: u32, own: u32, at: u32): u32 {
  const empty = emptyOnceLifted(axis, own);
  const margin = (load<u32>(at, WORDS) >> 1) - load<u32>(empty << 2, ANY_LINE_THRESHOLDS);
  const any = margin >> 31;
  const range = select<u32>(load<u32>(SIZE), empty, any);
  const product = u64(load<u32>(at, WORDS + 4)) * u64(range);
  if (margin === 0 || u32(product) < range) return 1 << 31;
  return chosenLine(axis, own, u32(product >> 32), any);
}

function drawLineCarefully(axis: u32, own: u32, at: u32): u32 {
  const empty = emptyOnceLifted(axis, own);
  const kind = load<u32>(at, WORDS) >> 1;
  const threshold = load<u32>(empty << 2, ANY_LINE_THRESHOLDS);
  const any = kind < threshold || (kind === threshold && breakTie(anyLineProbability(empty)));
  return chosenLine(axis, own, settleBelow(load<u32>(at, WORDS + 4), any ? load<u32>(SIZE) : empty), u32(any));
}

/** The part of ΔE on one axis that the weights of the draw already account for. @inline */
function prepaid(axis: u32, from: u32, to: u32): i32 {
  return i32(queensOn(axis, to) > i32(from === to)) - i32(queensOn(axis, from) > 1);
}

/** @inline */
function unpaidRise(rise: i32, from: u32, row: u32, column: u32): i32 {
  return rise - prepaid(ROWS, rowOf(from), row) - prepaid(COLUMNS, columnOf(from), column);
}

/** @inline */
function finishMove(from: u32, to: u32): void {
  reorderLines(ROWS, rowOf(from), rowOf(to));
  reorderLines(COLUMNS, columnOf(from), columnOf(to));
}

function moveCarefully(queen: u32, move: u32): void {
  const at = move * MOVE_BYTES;
  const from = siteOf(queen);
  const row = drawLineCarefully(ROWS, rowOf(from), at + ROW_WORDS);
  const column = drawLineCarefully(COLUMNS, columnOf(from), at + COLUMN_WORDS);
  const to = siteAt(row, column);
  if (isOccupied(to)) return;
  const rise = energyRise(from, row, column);
  if (!accepts(unpaidRise(rise, from, row, column), load<u32>(at, CHANCE) >> 1)) return;
  moveQueen(queen, from, to);
  noteMove(move << 2, rise, -1);
  finishMove(from, to);
}

/** Moves queens `first` to `end` − 1 without a call, and returns the one at which a rare case stopped it. @inline */
function moveWhileUsual(first: u32, end: u32, firstMove: u32, small: bool): u32 {
  let queen = first;
  for (let at = firstMove * MOVE_BYTES; queen < end; queen++, at += MOVE_BYTES) {
    const from = siteOf(queen);
    const row = drawLine(ROWS, rowOf(from), at + ROW_WORDS);
    const column = drawLine(COLUMNS, columnOf(from), at + COLUMN_WORDS);
    if (i32(row | column) < 0) break;
    const to = siteAt(row, column);
    const rise = energyRise(from, row, column);
    // A move to the queen's own site counts as rejected, so that one branch decides.
    const margin =
      (acceptanceThreshold(unpaidRise(rise, from, row, column)) - (load<u32>(at, CHANCE) >> 1) - 1) |
      (u32(to === from) << 31);
    if (i32(margin) < -1) continue;
    const probed = probe(to, small);
    if (i32(margin) < 0 || !canTransfer(queen, probed, small)) break;
    noteMove((firstMove + queen - first) << 2, rise, -1);
    transfer(queen, from, to, probed, -1, small);
    placeQueen(queen, from, to);
    finishMove(from, to);
  }
  return queen;
}

function moveQuickly(first: u32, end: u32, firstMove: u32): u32 {
  return isSmall() ? moveWhileUsual(first, end, firstMove, true) : moveWhileUsual(first, end, firstMove, false);
}

function runBatch(moves: u32, byLevel: bool): void {
  fillWords(WORDS, moves * MOVE_BYTES);
  const queens = load<u32>(QUEEN_COUNT);
  let queen = load<u32>(NEXT_QUEEN);
  for (let done: u32 = 0; done < moves; ) {
    const end = min(queens, queen + moves - done);
    const stop = moveQuickly(queen, end, done);
    done += stop - queen;
    queen = stop;
    if (stop < end) moveCarefully(queen++, done++);
    if (queen === queens) queen = 0;
  }
  store<u32>(NEXT_QUEEN, queen);
  tallyBatch(moves, byLevel);
}

/** `byLevel` also fills the histogram. */
export function runHeatBath(moves: f64, byLevel: bool): void {
  for (let left = moves; left > 0; left -= BATCH) runBatch(u32(min<f64>(left, BATCH)), byLevel);
}
