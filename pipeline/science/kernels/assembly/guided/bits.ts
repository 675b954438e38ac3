// Weighted counts of the sites that are free on all their lines, 128 at a time.

/** u8 for each byte and each rank: the place of that set bit. */
const PLACES: usize = memory.data(2048, 16);

for (let byte: u32 = 0; byte < 256; byte++) {
  let rank: u32 = 0;
  for (let rest = byte; rest !== 0; rest &= rest - 1) store<u8>((byte << 3) + rank++, ctz(rest), PLACES);
}

/** 128 bits from `shift` bits past an address. A constant shift is much faster. @inline */
function window(bits: usize, shift: i32): v128 {
  if (shift === 0) return v128.load(bits);
  return v128.or(i64x2.shr_u(v128.load(bits), shift), i64x2.shl(v128.load(bits, 1), 8 - shift));
}

/** 32 bits from any bit of a set. @inline */
export function wordAt(bits: usize, first: u32): u32 {
  return u32(load<u64>(bits + (first >> 3)) >> u64(first & 7));
}

/** @inline */
export function clearBit(bits: usize, bit: u32): void {
  store<u8>(bits + (bit >> 3), u32(load<u8>(bits + (bit >> 3))) & ~(u32(1) << (bit & 7)));
}

/**
 * Adds an i16 weight, one for each 16 sites, over the sites that are set in all three sets. `up` is read
 * from `shift` bits on, and `down` from (8 − shift) mod 8 bits on. @inline
 */
function weighShifted(
  own: usize,
  up: usize,
  down: usize,
  guide: usize,
  bytes: u32,
  shift: i32,
  running: usize,
  keep: bool,
): v128 {
  let sums = i32x4.splat(0);
  let at: u32 = 0;
  do {
    if (keep) v128.store(running + at, sums);
    const free = v128.and(v128.load(own + at), v128.and(window(up + at, shift), window(down + at, (8 - shift) & 7)));
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(free)), v128.load(guide + at)));
    at += 16;
  } while (at < bytes);
  return sums;
}

/** The same for any shift. `running` gets an i32x4 for each 128 sites: the sums before them. @inline */
export function weighFree(
  own: usize,
  up: usize,
  down: usize,
  guide: usize,
  bytes: u32,
  shift: u32,
  running: usize,
): v128 {
  switch (shift) {
    case 0:
      return weighShifted(own, up, down, guide, bytes, 0, running, true);
    case 1:
      return weighShifted(own, up, down, guide, bytes, 1, running, true);
    case 2:
      return weighShifted(own, up, down, guide, bytes, 2, running, true);
    case 3:
      return weighShifted(own, up, down, guide, bytes, 3, running, true);
    case 4:
      return weighShifted(own, up, down, guide, bytes, 4, running, true);
    case 5:
      return weighShifted(own, up, down, guide, bytes, 5, running, true);
    case 6:
      return weighShifted(own, up, down, guide, bytes, 6, running, true);
    default:
      return weighShifted(own, up, down, guide, bytes, 7, running, true);
  }
}

/** @inline */
export function addLanes(lanes: v128): u32 {
  const pairs = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** The place of the set bit of this rank, among 16. @inline */
export function placeOfBit(bits: u32, rank: u32): u32 {
  const below = popcnt(bits & 0xff);
  const skip = u32(rank >= below) << 3;
  return skip + load<u8>((((bits >> skip) & 0xff) << 3) + rank - select<u32>(below, 0, skip), PLACES);
}

/** The same for one set alone. @inline */
export function weighBits(bits: usize, guide: usize, bytes: u32): v128 {
  return weighShifted(bits, bits, bits, guide, bytes, 0, 0, false);
}

/** One unaligned load and a shift give this many bits from any place in a set. */
export const SPAN: u32 = 56;

/** The bits that two sets share among 56, from an address in each and a shift below 8. @inline */
export function sharedBits(left: usize, leftShift: u64, right: usize, rightShift: u64): u64 {
  return (load<u64>(left) >> leftShift) & (load<u64>(right) >> rightShift);
}
