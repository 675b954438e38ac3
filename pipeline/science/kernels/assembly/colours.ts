// Q = Σ_R Σ_C W_R(C) · B_R̄(C̄), the network cut between white and black squares (S. Cherepanov's
// ColorSplit, and the project pnqueens). W_R(C) counts the ways to put the white queens on rows R and columns C.
// White is even rows × even columns and odd × odd; black is the two mixed quarters.
// counting/colours.ts says which sets C to keep, and how many solutions each then stands for.
import { allocate, mark, reach, release } from "./common/memory";
import { BLACK_RANKS, COPIES, KEPT, MOST_SETS, SHARES, TIES, WHITE_RANKS } from "./counting/layout";
import { fullSet, listPlacements, widthOf } from "./counting/quarter";
import { buildSieve } from "./counting/sieve";
import { sift } from "./counting/sift";

const EVEN: u32 = 0;
const ODD: u32 = 1;
const NOTHING_ALLOCATED: usize = mark();

let size: u32 = 0;
let whiteSieve: usize = 0;
let blackSieve: usize = 0;

/** @inline */
function ranksOf(colour: usize, parity: u32): usize {
  return colour + parity * 2 * MOST_SETS;
}

/** Forgets the last chunk. A solution with t ties will count `whole` ÷ t times. */
export function start(boardSize: u32, whole: u32): void {
  size = boardSize;
  release(NOTHING_ALLOCATED);
  reach(NOTHING_ALLOCATED);
  memory.fill(WHITE_RANKS, 0, SHARES - WHITE_RANKS);
  for (let ties: u32 = 1; ties <= 8; ties++) store<u8>(ties, whole / ties, SHARES);
}

export function keepColumns(parity: u32, whiteColumns: u32, ties: u32, copies: u32): void {
  const rank = load<u32>(4 * parity, KEPT) + 1;
  store<u32>(4 * parity, rank, KEPT);
  store<u16>(ranksOf(WHITE_RANKS, parity) + (whiteColumns << 1), rank);
  store<u16>(ranksOf(BLACK_RANKS, parity) + ((whiteColumns ^ fullSet(widthOf(size, parity))) << 1), rank);
  store<u8>(parity * MOST_SETS + rank, ties, TIES);
  store<u8>(parity * MOST_SETS + rank, copies, COPIES);
}

/** Call it once the columns are kept. The even rows go into the sieves, since an odd board has more of them. */
export function chooseEvenRows(whiteRows: u32): void {
  whiteSieve = buildSieve(size, whiteRows, EVEN, ranksOf(WHITE_RANKS, EVEN));
  blackSieve = buildSieve(size, whiteRows ^ fullSet(widthOf(size, EVEN)), ODD, ranksOf(BLACK_RANKS, ODD));
}

/** The weighted number of solutions whose white queens stand on these rows and on kept columns. */
export function countWithOddRows(whiteRows: u32, rowTies: u32): u64 {
  const marked = mark();
  // W and B as u32, by the rank of the odd columns and then of the even ones. Rank 0 is unused.
  const evenRanks = load<u32>(4 * EVEN, KEPT) + 1;
  const oddRanks = load<u32>(4 * ODD, KEPT) + 1;
  const stride = 4 * evenRanks;
  const white = allocate(stride * oddRanks);
  const black = allocate(stride * oddRanks);
  const blackRows = whiteRows ^ fullSet(widthOf(size, ODD));
  sift(
    whiteSieve,
    whiteRows,
    listPlacements(whiteRows, widthOf(size, ODD), ranksOf(WHITE_RANKS, ODD)),
    white,
    stride,
    4,
  );
  sift(
    blackSieve,
    blackRows,
    listPlacements(blackRows, widthOf(size, EVEN), ranksOf(BLACK_RANKS, EVEN)),
    black,
    4,
    stride,
  );

  let total: u64 = 0;
  for (let odd: u32 = 1; odd < oddRanks; odd++) {
    const ties = rowTies + load<u8>(MOST_SETS + odd, TIES);
    let part: u64 = 0;
    for (let even: u32 = 1, entry = odd * stride + 4; even < evenRanks; even++, entry += 4) {
      const share = load<u8>(ties + load<u8>(even, TIES), SHARES);
      part += u64(load<u32>(white + entry)) * u64(load<u32>(black + entry) * share);
    }
    total += part * load<u8>(MOST_SETS + odd, COPIES);
  }
  release(marked);
  return total;
}
