// Passes the placements on the odd rows through a sieve, one stride at a time, so that the work stays in the cache.
// Many placements share their upper or their lower half. So the AND of each half is made once, and a
// placement then costs two loads, however many queens it has.
import { allocate, mark, reach } from "../common/memory";
import { FOURS, NO_BITS, ONES, STRIDE, TOTALS, TWOS } from "./layout";
import { firstOf, GROUP_BYTES, rankAt, rankLimit } from "./quarter";
import { laneRanks, presentBits, safeBits, sieveBytes } from "./sieve";

/** A half is listed as the u32 address of each of its sites' bit sets, and then a 0. */
const HALF_BYTES: u32 = 32;

/** A byte of FOURS gains at most 8 from a group of placements, so it is emptied after 31 groups. */
const RUN_BYTES: u32 = 31 * GROUP_BYTES;

let halves: usize = 0;
let halfCount: u32 = 0;
/** A stride for each half. Nothing is allocated beyond it. */
let halfBits: usize = 0;

function newHalf(sieve: usize, oddRows: u32, columns: u32): usize {
  let sites = halves + HALF_BYTES * halfCount;
  for (let rows = oddRows, code = columns; rows !== 0; rows &= rows - 1, code >>= 4, sites += 4)
    store<u32>(sites, safeBits(sieve, ctz(rows), code & 15));
  store<u32>(sites, 0);
  return halfBits + STRIDE * halfCount++;
}

/** `known` has a u32 for each code. @inline */
function halfOf(sieve: usize, rows: u32, code: u32, known: usize): usize {
  if (load<u32>(known + (code << 2)) === 0) store<u32>(known + (code << 2), newHalf(sieve, rows, code));
  return load<u32>(known + (code << 2));
}

/** Replaces each placement of the list by the addresses of its two halves. */
function splitPlacements(sieve: usize, oddRows: u32, list: usize): void {
  let lowerRows = oddRows;
  while (popcnt(lowerRows) > (popcnt(oddRows) + 1) >> 1) lowerRows &= lowerRows - 1;
  const upperRows = oddRows ^ lowerRows;
  const upperBits = 4 * popcnt(upperRows);
  const lowerBits = 4 * popcnt(lowerRows);
  const uppers = allocate(4 << upperBits);
  const lowers = allocate(4 << lowerBits);
  const placements = u32(firstOf(list, rankLimit(list)) - firstOf(list, 1)) >> 3;
  halves = allocate(HALF_BYTES * (min(placements, 1 << upperBits) + min(placements, 1 << lowerBits)));
  halfCount = 0;
  halfBits = mark();
  for (let at = firstOf(list, 1); at < firstOf(list, rankLimit(list)); at += 8) {
    if (rankAt(at) === 0) {
      store<u32>(at, NO_BITS);
      store<u32>(at, NO_BITS, 4);
      continue;
    }
    const code = load<u64>(at);
    store<u32>(at, halfOf(sieve, upperRows, u32(code) & ((1 << upperBits) - 1), uppers));
    store<u32>(at, halfOf(sieve, lowerRows, u32(code >> upperBits) & ((1 << lowerBits) - 1), lowers), 4);
  }
  reach(halfBits + STRIDE * halfCount);
}

function fillHalves(present: usize, offset: u32): void {
  for (let index: u32 = 0; index < halfCount; index++) {
    const half = halfBits + STRIDE * index;
    let a = v128.load(present + offset);
    let b = v128.load(present + offset, 16);
    let c = v128.load(present + offset, 32);
    let d = v128.load(present + offset, 48);
    for (let sites = halves + HALF_BYTES * index; load<u32>(sites) !== 0; sites += 4) {
      const bits = load<u32>(sites) + offset;
      a = v128.and(a, v128.load(bits));
      b = v128.and(b, v128.load(bits, 16));
      c = v128.and(c, v128.load(bits, 32));
      d = v128.and(d, v128.load(bits, 48));
    }
    v128.store(half, a);
    v128.store(half, b, 16);
    v128.store(half, c, 32);
    v128.store(half, d, 48);
  }
}

/** Adds two sets of bits to a third, which is in memory, and returns the carries. @inline */
function addTwo(sum: usize, x: v128, y: v128): v128 {
  const before = v128.load(sum);
  const either = v128.xor(x, y);
  v128.store(sum, v128.xor(before, either));
  return v128.or(v128.and(x, y), v128.and(before, either));
}

/** Each case is written out, since only a constant offset is free in a load. @inline */
function fits(upper: usize, lower: usize, offset: usize): v128 {
  if (offset === 0) return v128.and(v128.load(upper), v128.load(lower));
  if (offset === 16) return v128.and(v128.load(upper, 16), v128.load(lower, 16));
  if (offset === 32) return v128.and(v128.load(upper, 32), v128.load(lower, 32));
  return v128.and(v128.load(upper, 48), v128.load(lower, 48));
}

/** Harley and Seal's count: one popcount serves four sets of bits. @inline */
function addFour(offset: usize, a: v128, b: v128, c: v128, d: v128): void {
  const fours = addTwo(TWOS + offset, addTwo(ONES + offset, a, b), addTwo(ONES + offset, c, d));
  v128.store(FOURS + offset, i8x16.add(v128.load(FOURS + offset), i8x16.popcnt(fours)));
}

/** The totals saturate, so that an overflow could not pass unseen. @inline */
function addPlacements(first: usize, end: usize): void {
  for (let at = first; at < end; at += GROUP_BYTES) {
    const u0 = load<u32>(at);
    const l0 = load<u32>(at, 4);
    const u1 = load<u32>(at, 8);
    const l1 = load<u32>(at, 12);
    const u2 = load<u32>(at, 16);
    const l2 = load<u32>(at, 20);
    const u3 = load<u32>(at, 24);
    const l3 = load<u32>(at, 28);
    addFour(0, fits(u0, l0, 0), fits(u1, l1, 0), fits(u2, l2, 0), fits(u3, l3, 0));
    addFour(16, fits(u0, l0, 16), fits(u1, l1, 16), fits(u2, l2, 16), fits(u3, l3, 16));
    addFour(32, fits(u0, l0, 32), fits(u1, l1, 32), fits(u2, l2, 32), fits(u3, l3, 32));
    addFour(48, fits(u0, l0, 48), fits(u1, l1, 48), fits(u2, l2, 48), fits(u3, l3, 48));
  }
  for (let at: u32 = 0; at < STRIDE; at += 16) {
    const twos = i8x16.popcnt(v128.load(at, TWOS));
    const low = i8x16.add(i8x16.add(twos, twos), i8x16.popcnt(v128.load(at, ONES)));
    const high = i16x8.shl(i16x8.extadd_pairwise_i8x16_u(v128.load(at, FOURS)), 2);
    const gain = i16x8.add(high, i16x8.extadd_pairwise_i8x16_u(low));
    v128.store(at, i16x8.add_sat_u(v128.load(at, TOTALS), gain), TOTALS);
    v128.store(at, i32x4.splat(0), ONES);
    v128.store(at, i32x4.splat(0), TWOS);
    v128.store(at, i32x4.splat(0), FOURS);
  }
}

/** Moves each lane's total to the entry of its rank. @inline */
function emptyTotals(ranks: usize, entries: usize, step: u32): void {
  for (let at: u32 = 0; at < STRIDE; at += 2) {
    const entry = entries + load<u16>(ranks + at) * step;
    store<u32>(entry, load<u32>(entry) + load<u16>(at, TOTALS));
  }
  const full = i16x8.max_u(
    i16x8.max_u(v128.load(TOTALS), v128.load(TOTALS, 16)),
    i16x8.max_u(v128.load(TOTALS, 32), v128.load(TOTALS, 48)),
  );
  if (v128.any_true(i16x8.eq(full, i16x8.splat(-1)))) unreachable();
  for (let at: u32 = 0; at < STRIDE; at += 16) v128.store(at, i32x4.splat(0), TOTALS);
}

function siftStride(list: usize, ranks: usize, table: usize, listStep: u32, laneStep: u32): void {
  for (let rank: u32 = 1; rank < rankLimit(list); rank++) {
    const end = firstOf(list, rank + 1);
    for (let at = firstOf(list, rank); at < end; at += RUN_BYTES) addPlacements(at, min(end, at + RUN_BYTES));
    emptyTotals(ranks, table + rank * listStep, laneStep);
  }
}

/** Counts the pairs that fit, into the u32 at `table` + the list's rank × `listStep` + the lane's rank × `laneStep`. It uses up the list. */
export function sift(sieve: usize, oddRows: u32, list: usize, table: usize, listStep: u32, laneStep: u32): void {
  splitPlacements(sieve, oddRows, list);
  for (let offset: u32 = 0; offset < sieveBytes(sieve); offset += STRIDE) {
    fillHalves(presentBits(sieve), offset);
    siftStride(list, laneRanks(sieve) + offset, table, listStep, laneStep);
  }
}
