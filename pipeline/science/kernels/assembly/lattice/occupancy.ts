// Which sites are taken, in O(N) memory. A bucket (a row, or a quarter of one on a crowded board)
// has seven slots for tags, column + 1, with 0 for a free slot. An eighth counts the queens that
// found no slot. So one vector compare clears nearly every vacant site. A small board
// has a byte for each site instead, which is quicker and takes a fixed 64 kB.
import { BUCKET_MASK, BUCKETS, QUEEN_COUNT, QUEENS, SIZE, SLOTS, SMALL_BOARD, SMALL_SIZE } from "./layout";

const OVERFLOW_SLOT: u32 = 14;
const OVERFLOWED: u32 = 1 << 31;

/** @inline */
export function isSmall(): bool {
  return load<u32>(SIZE) <= SMALL_SIZE;
}

/** @inline */
function squareOf(site: u32): u32 {
  return (site | (site >> 8)) & 0xffff;
}

/** @inline */
function bucketOf(site: u32): u32 {
  return (site & load<u32>(BUCKET_MASK)) << 4;
}

/** The last column of the largest board wraps to 0, which only sends it to the scan. @inline */
function tagOf(site: u32): i16 {
  return i16((site >> 16) + 1);
}

/** Two bits for each slot that holds `tag`. @inline */
function slotsWith(site: u32, tag: i16): u32 {
  return i8x16.bitmask(i16x8.eq(v128.load(bucketOf(site), BUCKETS), i16x8.splat(tag)));
}

/** The queen's slot, with the top bit set if its bucket was full. @inline */
function slotOf(queen: u32): u32 {
  return load<u32>(queen << 2, SLOTS);
}

/** A free slot for a site that is surely vacant. Otherwise negative: a vacant site gets that about once in 10⁴. @inline */
function slotIfVacant(site: u32): i32 {
  const free = slotsWith(site, 0);
  const crowded = free - (3 << OVERFLOW_SLOT) - 1;
  return (bucketOf(site) + ctz(free)) | ((crowded | (0 - slotsWith(site, tagOf(site)))) & OVERFLOWED);
}

/** O(queens), but needed for only about one draw in N. */
function scanForQueen(site: u32): bool {
  const end = load<u32>(QUEEN_COUNT) << 2;
  const wanted = i32x4.splat(site);
  let at: u32 = 0;
  for (; at + 16 <= end; at += 16) if (v128.any_true(i32x4.eq(v128.load(at, QUEENS), wanted))) return true;
  for (; at < end; at += 4) if (load<u32>(at, QUEENS) === site) return true;
  return false;
}

export function isOccupied(site: u32): bool {
  if (isSmall()) return load<bool>(squareOf(site), SMALL_BOARD);
  const overflow = load<u16>(bucketOf(site), BUCKETS + OVERFLOW_SLOT);
  return (slotsWith(site, tagOf(site)) !== 0 || overflow !== 0) && scanForQueen(site);
}

export function occupy(queen: u32, site: u32): void {
  if (isSmall()) {
    store<u8>(squareOf(site), 1, SMALL_BOARD);
    return;
  }
  const free = tagOf(site) === 0 ? 0 : slotsWith(site, 0);
  const offset = ctz(free | (1 << OVERFLOW_SLOT));
  const slot = bucketOf(site) + offset;
  const overflowed = offset === OVERFLOW_SLOT;
  store<i16>(slot, overflowed ? load<i16>(slot, BUCKETS) + 1 : tagOf(site), BUCKETS);
  store<u32>(queen << 2, overflowed ? slot | OVERFLOWED : slot, SLOTS);
}

export function vacate(queen: u32, site: u32): void {
  const slot = slotOf(queen) & ~OVERFLOWED;
  if (isSmall()) store<u8>(squareOf(site), 0, SMALL_BOARD);
  else store<i16>(slot, slotOf(queen) & OVERFLOWED ? load<i16>(slot, BUCKETS) - 1 : 0, BUCKETS);
}

// For the hot loops, which are compiled once for each value of `small`.

/** Negative unless the site is surely vacant. @inline */
export function probe(site: u32, small: bool): i32 {
  return small ? -i32(load<u8>(squareOf(site), SMALL_BOARD)) : slotIfVacant(site);
}

/** Whether `transfer` may take this queen to a site that gave this probe. @inline */
export function canTransfer(queen: u32, probed: i32, small: bool): bool {
  return small ? probed === 0 : i32(probed | slotOf(queen)) >= 0;
}

/** `site` is the probed one if `moved`, and otherwise her own. @inline */
export function transfer(queen: u32, from: u32, site: u32, probed: i32, moved: i32, small: bool): void {
  if (small) {
    store<u8>(squareOf(from), 0, SMALL_BOARD);
    store<u8>(squareOf(site), 1, SMALL_BOARD);
    return;
  }
  const slot = select<u32>(probed, slotOf(queen), moved);
  store<i16>(slotOf(queen), 0, BUCKETS);
  store<i16>(slot, tagOf(site), BUCKETS);
  store<u32>(queen << 2, slot, SLOTS);
}
