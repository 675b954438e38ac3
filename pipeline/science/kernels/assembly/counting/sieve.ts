// A sieve joins the two quarters of one colour, which meet only along diagonals. Each placement on
// the odd rows is one bit. For each site on the even rows, the sieve holds the bits of the
// placements that leave it safe. The AND over the sites of an even-row placement then marks all
// that it fits with, 128 at a time. Placements with the same columns fill whole 16-bit lanes, so a
// popcount by lane keeps the sets of columns apart.
import { allocate, mark, release } from "../common/memory";
import { countOf, firstOf, listPlacements, mirrored } from "./quarter";

// The fields of a sieve, each a u32.
const BYTES: usize = 0; // of one bit set
const SAFE: usize = 4; // a bit set for each site, at 16 × row + column
const LANE_SETS: usize = 8; // u16 set of columns for each lane
const TOTALS: usize = 12; // u16 for each lane
const ENDS: usize = 16; // u32 for each set of columns: the bit after its placements. The highest set comes first

/** Bit sets are whole strides, which the inner loop takes at once. */
const STRIDE: u32 = 64;

/** @inline */
export function laneBytes(sieve: usize): u32 {
  return load<u32>(sieve, BYTES);
}

/** @inline */
export function laneSets(sieve: usize): usize {
  return load<u32>(sieve, LANE_SETS);
}

/** The whole strides that hold this set of columns and all higher ones. */
export function bytesDownTo(sieve: usize, columns: u32): u32 {
  return ((load<u32>(load<u32>(sieve, ENDS) + (columns << 2)) >> 3) + STRIDE - 1) & ~(STRIDE - 1);
}

/** @inline */
function setBit(bits: usize, bit: u32): void {
  store<u8>(bits + (bit >> 3), u32(load<u8>(bits + (bit >> 3))) | (1 << (bit & 7)));
}

/** For queens on `oddRows`, in columns of the given parity. The even rows have the other parity. `halved` leaves out the lower of two mirror images. */
export function buildSieve(size: u32, oddRows: u32, parity: u32, halved: bool): usize {
  const width = (size + 1 - parity) >> 1;
  const list = listPlacements(oddRows, width);
  let lanes: u32 = 0;
  for (let columns: u32 = 0; columns < u32(1) << width; columns++)
    if (!halved || columns >= mirrored(columns, width)) lanes += (countOf(list, columns) + 15) >> 4;
  const bytes: u32 = (2 * lanes + STRIDE - 1) & ~(STRIDE - 1);
  const sieve = allocate(32);
  store<u32>(sieve, allocate(4 << width), ENDS);
  store<u32>(sieve, bytes, BYTES);
  store<u32>(sieve, allocate(256 * bytes), SAFE);
  store<u32>(sieve, allocate(bytes), LANE_SETS);
  store<u32>(sieve, allocate(bytes), TOTALS);

  const marked = mark();
  const present = allocate(bytes);
  const falling = allocate(2 * size * bytes);
  const rising = allocate(2 * size * bytes);
  let bit: u32 = 0;
  for (let columns = u32(1) << width; columns-- > 0; ) {
    const kept = !halved || columns >= mirrored(columns, width);
    for (let at = firstOf(list, columns); kept && at < firstOf(list, columns + 1); at += 8, bit++) {
      store<u16>(laneSets(sieve) + ((bit >> 4) << 1), columns);
      setBit(present, bit);
      let code = load<u64>(at);
      for (let rows = oddRows; rows !== 0; rows &= rows - 1, code >>= 4) {
        const row = 2 * ctz(rows) + 1;
        const column = 2 * u32(code & 15) + parity;
        setBit(falling + (size + row - column) * bytes, bit);
        setBit(rising + (row + column) * bytes, bit);
      }
    }
    bit = (bit + 15) & ~15;
    store<u32>(load<u32>(sieve, ENDS) + (columns << 2), bit);
  }
  for (let row: u32 = 0; row < size; row += 2) {
    for (let column: u32 = 1 - parity; column < size; column += 2) {
      const safe = load<u32>(sieve, SAFE) + (8 * row + (column >> 1)) * bytes;
      for (let at: u32 = 0; at < bytes; at += 16) {
        const attacked = v128.or(
          v128.load(falling + (size + row - column) * bytes + at),
          v128.load(rising + (row + column) * bytes + at),
        );
        v128.store(safe + at, v128.andnot(v128.load(present + at), attacked));
      }
    }
  }
  // With no queen on the even rows every placement fits. Row 15 is on no board.
  memory.copy(load<u32>(sieve, SAFE) + 240 * bytes, present, bytes);
  release(marked);
  return sieve;
}

/** u32 addresses of the bit sets of one placement's sites. */
const SITES: usize = 1024;

/** Saturates, so that an overflow could not pass unseen. @inline */
function addBits(totals: usize, offset: usize, bits: v128): void {
  v128.store(
    totals + offset,
    i16x8.add_sat_u(v128.load(totals + offset), i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(bits))),
  );
}

function addPlacement(sites: u32, bytes: u32, totals: usize): void {
  for (let at: u32 = 0; at < bytes; at += STRIDE) {
    let bits = load<u32>(SITES) + at;
    let a = v128.load(bits);
    let b = v128.load(bits, 16);
    let c = v128.load(bits, 32);
    let d = v128.load(bits, 48);
    for (let site: u32 = 4; site < sites; site += 4) {
      bits = load<u32>(site, SITES) + at;
      a = v128.and(a, v128.load(bits));
      b = v128.and(b, v128.load(bits, 16));
      c = v128.and(c, v128.load(bits, 32));
      d = v128.and(d, v128.load(bits, 48));
    }
    addBits(totals + at, 0, a);
    addBits(totals + at, 16, b);
    addBits(totals + at, 32, c);
    addBits(totals + at, 48, d);
  }
}

/** For each lane in the first `used` bytes, the pairs of one of its placements and one from `list` with these columns that fit. */
export function sift(sieve: usize, evenRows: u32, list: usize, columns: u32, used: u32): usize {
  const bytes = laneBytes(sieve);
  const totals = load<u32>(sieve, TOTALS);
  const rowsUsed = evenRows === 0 ? u32(1) << 15 : evenRows;
  memory.fill(totals, 0, used);
  for (let at = firstOf(list, columns); at < firstOf(list, columns + 1); at += 8) {
    let sites: u32 = 0;
    let code = load<u64>(at);
    for (let rows = rowsUsed; rows !== 0; rows &= rows - 1, code >>= 4, sites += 4) {
      store<u32>(sites, load<u32>(sieve, SAFE) + (16 * ctz(rows) + u32(code & 15)) * bytes, SITES);
    }
    addPlacement(sites, used, totals);
  }
  // A lane gains at most 16 for each placement.
  if (countOf(list, columns) >= 4096) {
    for (let at: u32 = 0; at < used; at += 2) if (load<u16>(totals + at) === 0xffff) unreachable();
  }
  return totals;
}
