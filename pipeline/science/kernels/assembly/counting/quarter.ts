// A quarter of the board is its even or its odd rows, crossed with its even or its odd columns.
// Within one, rows and columns are numbered 0, 1, 2, … and sets of them are bit masks.
//
// A list holds every placement of one queen on each of some rows of a quarter, sorted by the rank of
// the set of columns taken. Sets of rank 0 are left out. It starts with a u32, one more than the highest rank.
// Then each rank, and one more, has the address of its first placement. A placement is a u64 with each queen's
// column in four bits, first row lowest, and the rank in the top 16 bits. Blanks, of rank 0, fill
// each rank up to whole groups of four.
import { allocate, claimUpTo, mark, reach } from "../common/memory";
import { MIRRORED } from "./layout";

export const GROUP_BYTES: u32 = 32;

// The search's own state.
let found: usize = 0;
let ranks: usize = 0;
let allColumns: u32 = 0;
/** The code of a placement plus that of its mirror image. 0 while the search is to find both itself. */
let mirrorSum: u64 = 0;

/** The number of even lines, or of odd ones. @inline */
export function widthOf(size: u32, parity: u32): u32 {
  return (size + 1 - parity) >> 1;
}

/** @inline */
export function fullSet(width: u32): u32 {
  return (u32(1) << width) - 1;
}

/** @inline */
function append(code: u64, columns: u32): void {
  const rank = load<u16>(ranks + (columns << 1));
  store<u64>(found, code | (u64(rank) << 48));
  found += usize(rank !== 0) << 3;
}

/** Appends each completion. The first of `rows` may take only the columns in `firstFree`. */
function search(rows: u32, free: u32, firstFree: u32, falling: u32, rising: u32, code: u64, shift: u64): void {
  const row = ctz(rows);
  const rest = rows & (rows - 1);
  if (rest === 0) reach(found + 256);
  for (let options = firstFree & ~((falling >> (15 - row)) | (rising >> row)); options !== 0; options &= options - 1) {
    const queen = options & (0 - options);
    const longer = code | (u64(ctz(options)) << shift);
    const left = free ^ queen;
    if (rest !== 0) {
      search(rest, left, left, falling | (queen << (15 - row)), rising | (queen << row), longer, shift + 4);
      continue;
    }
    append(longer, left ^ allColumns);
    if (mirrorSum !== 0) append(mirrorSum - longer, load<u16>((left ^ allColumns) << 1, MIRRORED));
  }
}

/** The first queen is tried in one half of its row, and the mirror gives the other half. */
function findPlacements(rows: u32, width: u32): void {
  reach(found + 8);
  if (rows === 0) {
    append(0, 0);
    return;
  }
  allColumns = fullSet(width);
  for (let set: u32 = 1; set <= allColumns; set++)
    store<u16>(set << 1, (u32(load<u16>(set & ~1, MIRRORED)) >> 1) | ((set & 1) << (width - 1)), MIRRORED);
  mirrorSum = (u64(width - 1) * 0x111111111111) >> u64(48 - 4 * popcnt(rows));
  search(rows, allColumns, fullSet(width >> 1), 0, 0, 0, 0);
  mirrorSum = 0;
  search(rows, allColumns, (width & 1) << (width >> 1), 0, 0, 0, 0);
}

/** @inline */
export function rankLimit(list: usize): u32 {
  return load<u32>(list);
}

/** @inline */
export function firstOf(list: usize, rank: u32): usize {
  return load<u32>(list + (rank << 2), 4);
}

/** @inline */
export function countOf(list: usize, rank: u32): u32 {
  return u32(firstOf(list, rank + 1) - firstOf(list, rank)) >> 3;
}

/** @inline */
export function rankAt(placement: usize): u32 {
  return load<u16>(placement, 6);
}

/** `setRanks` has a u16 for each set of columns. */
export function listPlacements(rows: u32, width: u32, setRanks: usize): usize {
  const start = mark();
  ranks = setRanks;
  found = start;
  findPlacements(rows, width);
  claimUpTo(found);

  // A counting sort.
  let limit: u32 = 1;
  for (let set: u32 = 0; set <= fullSet(width); set++) limit = max<u32>(limit, load<u16>(ranks + (set << 1)) + 1);
  const list = allocate(4 * (limit + 2));
  const cursors = allocate(4 * (limit + 1));
  store<u32>(list, limit);
  for (let at = start; at < found; at += 8) {
    const counter = cursors + (rankAt(at) << 2);
    store<u32>(counter, load<u32>(counter) + 8);
  }
  let next = mark();
  for (let rank: u32 = 0; rank <= limit; rank++) {
    const bytes = load<u32>(cursors + (rank << 2));
    store<u32>(list + (rank << 2), next, 4);
    store<u32>(cursors + (rank << 2), next);
    next += (bytes + GROUP_BYTES - 1) & ~(GROUP_BYTES - 1);
  }
  allocate(next - mark());
  for (let at = start; at < found; at += 8) {
    const cursor = cursors + (rankAt(at) << 2);
    store<u64>(load<u32>(cursor), load<u64>(at));
    store<u32>(cursor, load<u32>(cursor) + 8);
  }
  return list;
}
