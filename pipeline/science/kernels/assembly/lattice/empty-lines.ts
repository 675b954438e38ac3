// Rows, and likewise columns, in an order that puts the empty ones first.
// `axis` is ROWS or COLUMNS: the index of the family's first line.
import { COUNTS, EMPTY_COUNT, FIRST_COLUMN, LINE_ORDER, LINE_RANK, SIZE } from "./layout";

export const ROWS: u32 = 0;
export const COLUMNS: u32 = FIRST_COLUMN;

/** @inline */
function counterOf(axis: u32): usize {
  return EMPTY_COUNT + (axis === ROWS ? 0 : 4);
}

/** @inline */
export function emptyCount(axis: u32): u32 {
  return load<u32>(counterOf(axis));
}

/** Each axis is written out, here and in `lineAt`, since only a constant offset is free in a load. @inline */
export function queensOn(axis: u32, line: u32): i32 {
  return axis === ROWS ? load<u8>(line, COUNTS) : load<u8>(line, COUNTS + COLUMNS);
}

/** @inline */
export function lineAt(axis: u32, rank: u32): u32 {
  return axis === ROWS ? load<u16>(rank << 1, LINE_ORDER) : load<u16>(rank << 1, LINE_ORDER + 2 * COLUMNS);
}

/** @inline */
function rankOf(axis: u32, line: u32): u32 {
  return load<u16>((axis + line) << 1, LINE_RANK);
}

/** @inline */
function setRank(axis: u32, line: u32, rank: u32): void {
  store<u16>((axis + rank) << 1, line, LINE_ORDER);
  store<u16>((axis + line) << 1, rank, LINE_RANK);
}

/** Swaps the line with the one at `rank` if `wanted`, and otherwise with itself. @inline */
function swapTo(axis: u32, line: u32, rank: u32, wanted: u32): void {
  const own = rankOf(axis, line);
  const target = select<u32>(rank, own, wanted);
  setRank(axis, lineAt(axis, target), own);
  setRank(axis, line, target);
}

/** Call it after the counts have changed, for a queen that went between these lines. @inline */
export function reorderLines(axis: u32, from: u32, to: u32): void {
  const emptied = u32(queensOn(axis, from) === 0);
  const filled = u32(queensOn(axis, to) === 1) & u32(from !== to);
  const before = emptyCount(axis);
  swapTo(axis, from, before, emptied);
  const after = before + emptied - filled;
  swapTo(axis, to, after, filled);
  store<u32>(counterOf(axis), after);
}

/** Call it after a queen has left the line. @inline */
export function listIfEmpty(axis: u32, line: u32): void {
  const emptied = u32(queensOn(axis, line) === 0);
  const before = emptyCount(axis);
  swapTo(axis, line, before, emptied);
  store<u32>(counterOf(axis), before + emptied);
}

/** Call it before a queen comes to the line. @inline */
export function unlistIfEmpty(axis: u32, line: u32): void {
  const filled = u32(queensOn(axis, line) === 0);
  const after = emptyCount(axis) - filled;
  swapTo(axis, line, after, filled);
  store<u32>(counterOf(axis), after);
}

export function orderLines(axis: u32): void {
  let empty: u32 = 0;
  let last = load<u32>(SIZE);
  for (let line: u32 = 0; line < load<u32>(SIZE); line++)
    setRank(axis, line, queensOn(axis, line) === 0 ? empty++ : --last);
  store<u32>(counterOf(axis), empty);
}
