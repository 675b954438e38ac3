// The row transfer matrix for N ≤ 16. The boundary vector maps (taken columns, ↘ signals, ↗ signals)
// to a count. States are grouped by their columns, so that each group of the next row is merged in
// a hash table that stays in cache. Of a group and its mirror image, only the lower is stored.
import { allocate, mark, reach } from "./common/memory";

/** A state is u32 signals, ↗ << 16 | ↘, and a u32 count. No count on these boards passes 2³². */
const STATE_BYTES: u32 = 8;
const TABLE_BITS: u32 = 22;

let size: u32 = 0;
let all: u32 = 0;
let mirrors: usize = 0; // u16 for each mask
let groupStarts: usize = 0; // u32 address for each set of columns
let groupSizes: usize = 0; // u32 for each set of columns
let table: usize = 0; // u32 address of a state in each slot
let rowStart: usize = 0;
let rowEnd: usize = 0;

/** @inline */
function mirror(mask: u32): u32 {
  return load<u16>(mirrors + (mask << 1));
}

export function startRows(boardSize: u32): void {
  size = boardSize;
  all = (u32(1) << size) - 1;
  mirrors = allocate(2 << size);
  for (let mask: u32 = 1; mask <= all; mask++)
    store<u16>(mirrors + (mask << 1), (mirror(mask >> 1) >> 1) | ((mask & 1) << (size - 1)));
  groupStarts = allocate(4 << size);
  groupSizes = allocate(4 << size);
  table = allocate(4 << TABLE_BITS);
  rowStart = mark();
  rowEnd = rowStart + STATE_BYTES;
  reach(rowEnd);
  store<u32>(rowStart, 1, 4);
  store<u32>(groupStarts, rowStart);
  store<u32>(groupSizes, 1);
}

/** The signals that can still reach one of the `free` columns within `rows` rows. */
function liveSignals(free: u32, rows: u32): u32 {
  let falling: u32 = 0;
  let rising: u32 = 0;
  for (let step: u32 = 0; step < rows; step++) {
    falling |= free >> step;
    rising |= free << step;
  }
  return ((rising & all) << 16) | falling;
}

/** Dead unless every row to come has a safe site, and every free column has one in some row. @inline */
function isAlive(signals: u32, free: u32, rows: u32): bool {
  let falling = signals & 0xffff;
  let rising = signals >> 16;
  let reached: u32 = 0;
  let blocked: u32 = 0;
  for (let step: u32 = 0; step < rows; step++) {
    const safe = free & ~(falling | rising);
    blocked |= u32(safe === 0);
    reached |= safe;
    falling <<= 1;
    rising >>= 1;
  }
  return (blocked | (reached ^ free)) === 0;
}

/** Puts a queen in one column for each state of a group, writing the results from `out`. Returns their end. */
function extendGroup(columns: u32, queen: u32, live: u32, out: usize): usize {
  const stored = min(columns, mirror(columns));
  const flipped = stored !== columns;
  const attackers = (flipped ? mirror(queen) : queen) * 0x10001;
  const start = load<u32>(groupStarts + (stored << 2));
  const bytes = load<u32>(groupSizes + (stored << 2)) * STATE_BYTES;
  reach(out + bytes + STATE_BYTES);
  let end = out;
  for (let at = start; at < start + bytes; at += STATE_BYTES) {
    store<u64>(end, load<u64>(at));
    end += usize((load<u32>(at) & attackers) === 0) * STATE_BYTES;
  }
  for (let at = out; at < end; at += STATE_BYTES) {
    const falling = (flipped ? mirror(load<u16>(at, 2)) : load<u16>(at)) | queen;
    const rising = (flipped ? mirror(load<u16>(at)) : load<u16>(at, 2)) | queen;
    store<u32>(at, (((rising >> 1) << 16) | ((falling << 1) & 0xffff)) & live);
  }
  return end;
}

/** Adds up equal states in place and drops dead ones. Returns the new end. */
function mergeStates(start: usize, end: usize, free: u32): usize {
  const bits: u32 = 33 - clz(u32(end - start) / STATE_BYTES);
  if (bits > TABLE_BITS) unreachable();
  const slots = table;
  const mask = (u32(4) << bits) - 1;
  memory.fill(slots, 0, mask + 1);
  let distinct = start;
  for (let at = start; at < end; at += STATE_BYTES) {
    const signals = load<u32>(at);
    let slot = ((signals * 0x9e3779b1) >> (32 - bits)) << 2;
    let found = load<u32>(slots + slot);
    while (found !== 0 && load<u32>(found) !== signals) {
      slot = (slot + 4) & mask;
      found = load<u32>(slots + slot);
    }
    if (found !== 0) {
      store<u32>(found, load<u32>(found, 4) + load<u32>(at, 4), 4);
    } else {
      store<u64>(distinct, load<u64>(at));
      store<u32>(slots + slot, distinct);
      distinct += STATE_BYTES;
    }
  }
  const rows = popcnt(free);
  let alive = start;
  for (let at = start; at < distinct; at += STATE_BYTES) {
    store<u64>(alive, load<u64>(at));
    alive += usize(isAlive(load<u32>(at), free, rows)) * STATE_BYTES;
  }
  return alive;
}

/** Applies the transfer matrix for the row that makes `placed` queens. Returns the states stored. */
export function applyRow(placed: u32): u32 {
  let end = rowEnd;
  for (let columns: u32 = 0; columns <= all; columns++) {
    if (popcnt(columns) !== placed || mirror(columns) < columns) continue;
    const start = end;
    const live = liveSignals(all ^ columns, size - placed);
    for (let rest = columns; rest !== 0; rest &= rest - 1) {
      const queen = rest & (0 - rest);
      end = extendGroup(columns ^ queen, queen, live, end);
    }
    end = mergeStates(start, end, all ^ columns);
    // The new row is built after the old one, and then takes its place.
    store<u32>(groupStarts + (columns << 2), start - (rowEnd - rowStart));
    store<u32>(groupSizes + (columns << 2), u32(end - start) / STATE_BYTES);
  }
  memory.copy(rowStart, rowEnd, end - rowEnd);
  rowEnd = rowStart + (end - rowEnd);
  return u32(rowEnd - rowStart) / STATE_BYTES;
}

/** After the last row no signal is live, so at most one state is left. */
export function solutions(): u64 {
  return rowEnd > rowStart ? u64(load<u32>(rowStart, 4)) : 0;
}
