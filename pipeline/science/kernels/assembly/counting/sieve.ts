// A sieve joins the two quarters of one colour, which meet only along diagonals. Each placement on
// the even rows is one bit. For each site on the odd rows, the sieve holds the bits of the
// placements that leave it safe. The AND over the sites of an odd-row placement then marks all
// that it fits with, 128 at a time. Placements with the same columns fill whole 16-bit lanes, so a
// popcount by lane keeps the sets of columns apart.
import { allocate, mark, release } from "../common/memory";
import { STRIDE } from "./layout";
import { countOf, firstOf, listPlacements, rankAt, rankLimit, widthOf } from "./quarter";

// The fields of a sieve, each a u32.
const BYTES: usize = 0; // of one bit set
const SAFE: usize = 4; // a bit set for each site, at 16 × row + column
const PRESENT: usize = 8; // the bits that stand for a placement
const LANE_RANKS: usize = 12; // u16 for each lane: the rank of its columns

/** @inline */
export function sieveBytes(sieve: usize): u32 {
  return load<u32>(sieve, BYTES);
}

/** @inline */
export function safeBits(sieve: usize, row: u32, column: u32): usize {
  return load<u32>(sieve, SAFE) + (16 * row + column) * sieveBytes(sieve);
}

/** @inline */
export function presentBits(sieve: usize): usize {
  return load<u32>(sieve, PRESENT);
}

/** @inline */
export function laneRanks(sieve: usize): usize {
  return load<u32>(sieve, LANE_RANKS);
}

/** @inline */
function setBit(bits: usize, bit: u32): void {
  store<u8>(bits + (bit >> 3), u32(load<u8>(bits + (bit >> 3))) | (1 << (bit & 7)));
}

/** For queens on `evenRows`, in columns of the given parity. The odd rows have the other parity. */
export function buildSieve(size: u32, evenRows: u32, parity: u32, setRanks: usize): usize {
  const list = listPlacements(evenRows, widthOf(size, parity), setRanks);
  let lanes: u32 = 0;
  for (let rank: u32 = 1; rank < rankLimit(list); rank++) lanes += (countOf(list, rank) + 15) >> 4;
  const bytes: u32 = (2 * lanes + STRIDE - 1) & ~(STRIDE - 1);
  const sieve = allocate(16);
  store<u32>(sieve, bytes, BYTES);
  store<u32>(sieve, allocate(8 * (size + 1) * bytes), SAFE);
  store<u32>(sieve, allocate(bytes), PRESENT);
  store<u32>(sieve, allocate(bytes), LANE_RANKS);

  const marked = mark();
  const falling = allocate(2 * size * bytes);
  const rising = allocate(2 * size * bytes);
  let bit: u32 = 0;
  for (let rank: u32 = 1; rank < rankLimit(list); rank++) {
    for (let at = firstOf(list, rank); at < firstOf(list, rank + 1) && rankAt(at) !== 0; at += 8, bit++) {
      store<u16>(laneRanks(sieve) + ((bit >> 4) << 1), rank);
      setBit(presentBits(sieve), bit);
      let code = load<u64>(at);
      for (let rows = evenRows; rows !== 0; rows &= rows - 1, code >>= 4) {
        const row = 2 * ctz(rows);
        const column = 2 * u32(code & 15) + parity;
        setBit(falling + (size + row - column) * bytes, bit);
        setBit(rising + (row + column) * bytes, bit);
      }
    }
    bit = (bit + 15) & ~15;
  }
  for (let row: u32 = 1; row < size; row += 2) {
    for (let column: u32 = 1 - parity; column < size; column += 2) {
      const safe = safeBits(sieve, row >> 1, column >> 1);
      for (let at: u32 = 0; at < bytes; at += 16) {
        const attacked = v128.or(
          v128.load(falling + (size + row - column) * bytes + at),
          v128.load(rising + (row + column) * bytes + at),
        );
        v128.store(safe + at, v128.andnot(v128.load(presentBits(sieve) + at), attacked));
      }
    }
  }
  release(marked);
  return sieve;
}
