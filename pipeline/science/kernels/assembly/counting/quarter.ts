// A quarter of the board is its even or its odd rows, crossed with its even or its odd columns.
// Within one, rows and columns are numbered 0, 1, 2, … and sets of them are bit masks.
//
// A list holds every placement of one queen on each of some rows of a quarter, sorted by the set
// of columns taken. It starts with a u32 for each set of columns and one more, the address of that
// set's first placement. A placement is a u64 with each queen's column in four bits, first row lowest.
import { allocate, mark, reach } from "../common/memory";

let found: usize = 0;

/** Appends each completion as its code with the set of columns in the top 16 bits. */
function search(rows: u32, all: u32, columns: u32, falling: u32, rising: u32, code: u64, shift: u64): void {
  const row = ctz(rows);
  const rest = rows & (rows - 1);
  let options = all & ~(columns | (falling >> (15 - row)) | (rising >> row));
  if (rest === 0) reach(found + 128);
  for (; options !== 0; options &= options - 1) {
    const queen = options & (0 - options);
    const longer = code | (u64(ctz(options)) << shift);
    if (rest !== 0) {
      search(rest, all, columns | queen, falling | (queen << (15 - row)), rising | (queen << row), longer, shift + 4);
    } else {
      store<u64>(found, longer | (u64(columns | queen) << 48));
      found += 8;
    }
  }
}

export function mirrored(set: u32, width: u32): u32 {
  let image: u32 = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) image |= u32(1) << (width - 1 - ctz(rest));
  return image;
}

/** @inline */
export function firstOf(list: usize, columns: u32): usize {
  return load<u32>(list + (columns << 2));
}

/** @inline */
export function countOf(list: usize, columns: u32): u32 {
  return u32(firstOf(list, columns + 1) - firstOf(list, columns)) >> 3;
}

export function listPlacements(rows: u32, width: u32): usize {
  const sets = u32(1) << width;
  const list = allocate(4 * (sets + 2));
  const start = mark();
  reach(start + 8);
  store<u64>(start, 0);
  found = rows === 0 ? start + 8 : start;
  if (rows !== 0) search(rows, sets - 1, 0, 0, 0, 0, 0);

  // A counting sort, out of a copy that lies just beyond the list.
  const bytes = found - start;
  reach(found + bytes);
  memory.copy(found, start, bytes);
  allocate(bytes);
  const end = found + bytes;
  for (let at = found; at < end; at += 8) {
    const counter = list + (u32(load<u16>(at, 6)) << 2);
    store<u32>(counter, load<u32>(counter, 8) + 8, 8);
  }
  store<u32>(list, start);
  store<u32>(list, start, 4);
  for (let at = list + 8; at < list + 4 * (sets + 2); at += 4) store<u32>(at, load<u32>(at) + load<u32>(at - 4));
  for (let at = found; at < end; at += 8) {
    const cursor = list + (u32(load<u16>(at, 6)) << 2);
    store<u64>(load<u32>(cursor, 4), load<u64>(at));
    store<u32>(cursor, load<u32>(cursor, 4) + 8, 4);
  }
  return list;
}
