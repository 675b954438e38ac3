// Reading and counting bit sets, from any bit on.

/** u8 for each byte and each rank: the place of that set bit. */
const PLACES: usize = memory.data(2048, 16);

for (let byte: u32 = 0; byte < 256; byte++) {
  let rank: u32 = 0;
  for (let rest = byte; rest !== 0; rest &= rest - 1) store<u8>((byte << 3) + rank++, ctz(rest), PLACES);
}

/** 128 bits from `shift` bits on, given the same place read from a byte and from the next. @inline */
export function shifted(bits: v128, nextByte: v128, shift: i32): v128 {
  return v128.or(i64x2.shr_u(bits, shift), i64x2.shl(nextByte, 8 - shift));
}

/** 32 bits from any bit of a set. @inline */
export function wordAt(bits: usize, first: u32): u32 {
  return u32(load<u64>(bits + (first >> 3)) >> u64(first & 7));
}

/** @inline */
export function clearBit(bits: usize, bit: u32): void {
  store<u8>(bits + (bit >> 3), u32(load<u8>(bits + (bit >> 3))) & ~(u32(1) << (bit & 7)));
}

/** Sets the first `count` bits of an empty set. */
export function fillBits(bits: usize, count: u32): void {
  memory.fill(bits, 0xff, count >> 3);
  if ((count & 7) !== 0) store<u8>(bits + (count >> 3), (u32(1) << (count & 7)) - 1);
}

/** Σ weight over the set bits, by lane. `weights` has an i16 for each 16 bits. @inline */
export function weighVector(bits: v128, weights: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(bits)), weights);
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
