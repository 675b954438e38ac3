// The last rows, 16 at most, are counted exactly. The search always branches on a column with the fewest
// free sites. It goes breadth first over many boards, so that no step waits for the one before it, and
// none has a branch to mispredict.
import { mark, reach } from "../common/memory";
import { COLUMNS, packedBoard } from "./packed";
import { entry, scores, setEntry, weights } from "./population";

// A node has a byte for each column with its free sites in rows 0 to 7, and then the same for rows 8 to 15.
const UPPER: usize = 16;
/** u32: a bit for each column that has no queen yet, and from bit 16 the member of the team. */
const OPEN: usize = 32;
/** u32: the column to branch on. */
const BRANCH: usize = 36;
/** u32: the rows still to try there. */
const ROWS: usize = 40;
const NODE_BYTES: u32 = 48;

const TEAM: u32 = 16;
/** For each member: u8 position of each column. Wide gaps are cut to 16, which no diagonal here spans. */
const POSITIONS: usize = memory.data(16 * TEAM, 16);
/** u32 for each member. */
const SOLUTIONS: usize = memory.data(4 * TEAM, 16);

/** @inline */
function fewerThan(sites: v128, limit: i8, open: u32): u32 {
  return i8x16.bitmask(i8x16.lt_s(sites, i8x16.splat(limit))) & open;
}

/** Writes a node, and returns its size if it can lead to a solution, or else 0. @inline */
function writeNode(node: usize, lower: v128, upper: v128, open: u32): u32 {
  v128.store(node, lower);
  v128.store(node, upper, UPPER);
  store<u32>(node, open, OPEN);
  const sites = i8x16.add(i8x16.popcnt(lower), i8x16.popcnt(upper));
  const underTwo = fewerThan(sites, 2, open);
  const underThree = fewerThan(sites, 3, open);
  const fewest = select<u32>(underTwo, select<u32>(underThree, open, underThree), underTwo);
  const column = ctz(fewest) & 15;
  store<u32>(node, column, BRANCH);
  store<u32>(node, u32(load<u8>(node + column)) | (u32(load<u8>(node + column, UPPER)) << 8), ROWS);
  return select<u32>(NODE_BYTES, 0, u32(fewerThan(sites, 1, open) === 0) & u32((open & 0xffff) !== 0));
}

/** Tries one more row in each node from `start` to `end`. Writes what follows from `end` on, and returns its end. */
function expand(start: usize, end: usize): usize {
  const lowerBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const upperBits = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, -128);
  let out = end;
  for (let node = start; node < end; node += NODE_BYTES) {
    const lower = v128.load(node);
    const upper = v128.load(node, UPPER);
    const rows = load<u32>(node, ROWS);
    const column = load<u32>(node, BRANCH);
    const open = load<u32>(node, OPEN) ^ (1 << column);
    // The node comes again for its other rows.
    v128.store(out, lower);
    v128.store(out, upper, UPPER);
    store<u64>(out, load<u64>(node, OPEN), OPEN);
    store<u32>(out, rows & (rows - 1), ROWS);
    out += select<u32>(NODE_BYTES, 0, rows & (rows - 1));

    const positions = (open >> 16) << 4;
    const gaps = i8x16.sub(v128.load(positions, POSITIONS), v128.load8_splat(positions + column, POSITIONS));
    const row = i8x16.splat(i8(ctz(rows)));
    const falling = i8x16.add(row, gaps);
    const rising = i8x16.sub(row, gaps);
    const lowerHit = v128.or(
      i8x16.swizzle(lowerBits, row),
      v128.or(i8x16.swizzle(lowerBits, falling), i8x16.swizzle(lowerBits, rising)),
    );
    const upperHit = v128.or(
      i8x16.swizzle(upperBits, row),
      v128.or(i8x16.swizzle(upperBits, falling), i8x16.swizzle(upperBits, rising)),
    );
    out += writeNode(out, v128.andnot(lower, lowerHit), v128.andnot(upper, upperHit), open);
    store<u32>(positions >> 2, load<u32>(positions >> 2, SOLUTIONS) + u32((open & 0xffff) === 0), SOLUTIONS);
  }
  return out;
}

function writeRoot(node: usize, board: usize, left: u32, member: u32): u32 {
  let position: u32 = 0;
  let previous = load<u32>(board, COLUMNS);
  for (let column: u32 = 0; column < left; column++) {
    const next = load<u32>(board + (column << 2), COLUMNS);
    position += min<u32>(next - previous, 16);
    previous = next;
    store<u8>((member << 4) + column, position, POSITIONS);
  }
  const first = i16x8.narrow_i32x4_u(v128.load(board), v128.load(board, 16));
  const second = i16x8.narrow_i32x4_u(v128.load(board, 32), v128.load(board, 48));
  const lower = v128.shuffle<u8>(first, second, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
  const upper = v128.shuffle<u8>(first, second, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
  return writeNode(node, lower, upper, (member << 16) | ((1 << left) - 1));
}

function countTeam(leader: u32, members: u32, left: u32): void {
  const start = mark();
  reach(start + (TEAM + 1) * NODE_BYTES);
  let end = start;
  for (let member: u32 = 0; member < members; member++) {
    store<u32>(member << 2, u32(left === 0), SOLUTIONS);
    if (entry(weights, leader + member) > 0) end += writeRoot(end, packedBoard(leader + member), left, member);
  }
  while (end > start) {
    reach(end + 2 * (end - start) + NODE_BYTES);
    const bytes = expand(start, end) - end;
    memory.copy(start, end, bytes);
    end = start + bytes;
  }
}

/** Gives each packed board the score weight × solutions, and returns their sum. */
export function finishExactly(count: u32, left: u32): f64 {
  let total: f64 = 0;
  for (let leader: u32 = 0; leader < count; leader += TEAM) {
    const members = min(TEAM, count - leader);
    countTeam(leader, members, left);
    for (let member: u32 = 0; member < members; member++) {
      setEntry(scores, leader + member, entry(weights, leader + member) * f64(load<u32>(member << 2, SOLUTIONS)));
      total += entry(scores, leader + member);
    }
  }
  return total;
}
