// Lift each queen in turn, and put her down on a site drawn from her Boltzmann weight among the others (Geman and
// Geman, IEEE Trans. Pattern Anal. Mach. Intell. 6, 721, 1984). The draw is by rejection. A try takes a row and a
// column by their weights, and passes with x^(queens on its diagonals). The first try to pass must then pay for each
// queen beyond the first on its row and column. If it cannot, or no try passes, the queen goes back. The chance of
// that depends on the other queens alone, so it keeps detailed balance.
import {
  acceptanceThreshold,
  accepts,
  addToLines,
  columnOf,
  queenAfter,
  queensOnDiagonals,
  queensOnLines,
  rowOf,
  siteAt,
  siteOf,
} from "./board";
import { COLUMNS, emptyCount, lineAt, listIfEmpty, queensOn, ROWS, unlistIfEmpty } from "./empty-lines";
import { BATCH, NEXT_QUEEN, QUEENS, SIZE, WORD_BYTES, WORD_CURSOR, WORDS } from "./layout";
import { anyLineThreshold, takesAnyLine } from "./line-weights";
import { canTransfer, isOccupied, isSmall, occupy, probe, transfer, vacate } from "./occupancy";
import { drawWord, fillWords, settleBelow } from "./random";
import { noteMove, tallyBatch } from "./tally";

// A try takes four words: an index for each of two lines, half a word for the kind of each, and a chance.
const TRY_BYTES: u32 = 16;
const ROW_INDEX: usize = WORDS;
const COLUMN_INDEX: usize = WORDS + 4;
const ROW_KIND: usize = WORDS + 8;
const COLUMN_KIND: usize = WORDS + 10;
const CHANCE: usize = WORDS + 12;

/** The words of one visit's 32 tries. Near the peak it needs seven on average. */
const VISIT_BYTES: u32 = 32 * TRY_BYTES;

/** Returns the conflicts that the queen had. Her site still counts as occupied. @inline */
function lift(from: u32): i32 {
  const conflicts = addToLines(rowOf(from), columnOf(from), -1);
  listIfEmpty(ROWS, rowOf(from));
  listIfEmpty(COLUMNS, columnOf(from));
  return conflicts;
}

/** Returns the conflicts that she now has, and goes on to the next queen. @inline */
function land(queen: u32, site: u32): i32 {
  store<u32>(queen << 2, site, QUEENS);
  store<u32>(NEXT_QUEEN, queenAfter(queen));
  unlistIfEmpty(ROWS, rowOf(site));
  unlistIfEmpty(COLUMNS, columnOf(site));
  return addToLines(rowOf(site), columnOf(site), 1) - 4;
}

/** A site's conflicts, less those that the weights of its lines account for. @inline */
function unpaid(row: u32, column: u32): i32 {
  return queensOnLines(row, column) - i32(queensOn(ROWS, row) > 0) - i32(queensOn(COLUMNS, column) > 0);
}

function drawLineCarefully(axis: u32, kind: u32, word: u32): u32 {
  const empty = emptyCount(axis);
  const any = takesAnyLine(empty, (kind << 15) | (drawWord() >> 17));
  return lineAt(axis, settleBelow(word, any ? load<u32>(SIZE) : empty));
}

/** Where the lifted queen goes. It reads the same words as the quick loop did, and more digits where that needed them. */
function drawSiteCarefully(from: u32, start: u32): u32 {
  for (let at = start; at < start + VISIT_BYTES; at += TRY_BYTES) {
    const row = drawLineCarefully(ROWS, load<u16>(at, ROW_KIND), load<u32>(at, ROW_INDEX));
    const column = drawLineCarefully(COLUMNS, load<u16>(at, COLUMN_KIND), load<u32>(at, COLUMN_INDEX));
    const chance = load<u32>(at, CHANCE) >> 1;
    if (chance > acceptanceThreshold(queensOnDiagonals(row, column))) continue;
    return accepts(unpaid(row, column), chance) && !isOccupied(siteAt(row, column)) ? siteAt(row, column) : from;
  }
  return from;
}

/** Ends the visit that the quick loop left with its queen lifted. */
function finishCarefully(visit: u32, start: u32): void {
  const queen = load<u32>(NEXT_QUEEN);
  const from = siteOf(queen);
  const before = queensOnLines(rowOf(from), columnOf(from));
  const to = drawSiteCarefully(from, start);
  vacate(queen, from);
  occupy(queen, to);
  noteMove(visit, land(queen, to) - before, -i32(to !== from));
}

/** The lines to draw from, by how far a kind lies above its threshold. @inline */
function rangeOf(axis: u32, margin: i32): u32 {
  return select<u32>(load<u32>(SIZE), emptyCount(axis), margin < 0);
}

/**
 * Makes visits without a call, until the words run low or a rare case leaves a queen lifted. Returns the visit at
 * which it stopped, counted in fours. WORD_CURSOR is then at that visit's words. @inline
 */
function visitWhileUsual(first: u32, end: u32, small: bool): u32 {
  let visit = first;
  for (let at = load<u32>(WORD_CURSOR); visit < end && at + VISIT_BYTES <= WORD_BYTES; visit += 4) {
    const before = lift(siteOf(load<u32>(NEXT_QUEEN)));
    const rowThreshold = anyLineThreshold(emptyCount(ROWS)) >> 15;
    const columnThreshold = anyLineThreshold(emptyCount(COLUMNS)) >> 15;
    const last = at + VISIT_BYTES;
    let row: u32;
    let column: u32;
    let chance: u32;
    do {
      // A kind that ties needs more digits, and Lemire's test may refuse a product with a small low half.
      const rowMargin = i32(load<u16>(at, ROW_KIND)) - i32(rowThreshold);
      if (rowMargin === 0) return visit;
      const rows = rangeOf(ROWS, rowMargin);
      const rowProduct = u64(load<u32>(at, ROW_INDEX)) * u64(rows);
      if (u32(rowProduct) < rows) return visit;
      row = lineAt(ROWS, u32(rowProduct >> 32));
      const columnMargin = i32(load<u16>(at, COLUMN_KIND)) - i32(columnThreshold);
      if (columnMargin === 0) return visit;
      const columns = rangeOf(COLUMNS, columnMargin);
      const columnProduct = u64(load<u32>(at, COLUMN_INDEX)) * u64(columns);
      if (u32(columnProduct) < columns) return visit;
      column = lineAt(COLUMNS, u32(columnProduct >> 32));
      chance = load<u32>(at, CHANCE) >> 1;
      at += TRY_BYTES;
      if (chance <= acceptanceThreshold(queensOnDiagonals(row, column))) break;
    } while (at < last);

    const queen = load<u32>(NEXT_QUEEN);
    const from = siteOf(queen);
    const to = siteAt(row, column);
    const margin = i32(chance - acceptanceThreshold(unpaid(row, column)));
    if (margin < 0 && to !== from) {
      const probed = probe(to, small);
      if (!canTransfer(queen, probed, small)) return visit;
      transfer(queen, from, to, probed, -1, small);
      noteMove(visit, land(queen, to) - before, -1);
    } else {
      if (margin === 0) return visit;
      land(queen, from);
    }
    store<u32>(WORD_CURSOR, at);
  }
  return visit;
}

function visitQuickly(visit: u32, end: u32): u32 {
  if (isSmall()) return visitWhileUsual(visit, end, true);
  return visitWhileUsual(visit, end, false);
}

/** Replaces the words that were read. The others are as random as ever. */
function refill(bytes: u32): void {
  fillWords(WORDS, bytes);
  store<u32>(WORD_CURSOR, 0);
}

function runBatch(visits: u32): void {
  const end = visits << 2;
  for (let visit = visitQuickly(0, end); visit < end; visit = visitQuickly(visit, end)) {
    const at = load<u32>(WORD_CURSOR);
    const isLifted = at + VISIT_BYTES <= WORD_BYTES;
    if (isLifted) {
      finishCarefully(visit, at);
      visit += 4;
    }
    refill(isLifted ? at + VISIT_BYTES : at);
  }
  tallyBatch(visits, false);
}

/** Needs `weighLines` first. */
export function runGibbs(visits: f64): void {
  refill(WORD_BYTES);
  for (let left = visits; left > 0; left -= BATCH) runBatch(u32(min<f64>(left, BATCH)));
}
