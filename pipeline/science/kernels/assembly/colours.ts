// Q = Σ_R Σ_C W_R(C) · B_R̄(C̄), the network cut between white and black squares (S. Cherepanov's
// ColorSplit, and the project pnqueens). W_R(C) counts the ways to put the white queens on rows R and columns C.
// White is even rows × even columns and odd × odd; black is the two mixed quarters.
//
// On an odd board the mirror and the transposition keep the colours. So of a set of even columns and its mirror
// image only the lower is taken, and only if it is no higher than the lower image of the even rows.
import { allocate, mark, release } from "./common/memory";
import { countOf, listPlacements, mirrored } from "./counting/quarter";
import { buildSieve, bytesDownTo, laneBytes, laneSets, sift } from "./counting/sieve";

let evenWidth: u32 = 0;
let oddWidth: u32 = 0;
let whiteSieve: usize = 0;
let blackSieve: usize = 0;
/** u16 for each set of columns: its place among the sets of its size. */
let ranks: usize = 0;

/** Fixes the odd rows of the white queens. Call it once on a fresh instance. */
export function chooseOddRows(size: u32, whiteRows: u32): void {
  evenWidth = (size + 1) >> 1;
  oddWidth = size >> 1;
  ranks = allocate(2 << evenWidth);
  const seen = allocate(64);
  for (let set: u32 = 0; set < u32(1) << evenWidth; set++) {
    const counter = seen + (popcnt(set) << 1);
    store<u16>(ranks + (set << 1), load<u16>(counter));
    store<u16>(counter, load<u16>(counter) + 1);
  }
  whiteSieve = buildSieve(size, whiteRows, 1, false);
  blackSieve = buildSieve(size, whiteRows ^ fullSet(oddWidth), 0, evenWidth !== oddWidth);
  // Each lane's set becomes the rank under which the table of W knows it.
  rankLanes(whiteSieve, 0);
  rankLanes(blackSieve, fullSet(evenWidth));
}

/** @inline */
function fullSet(width: u32): u32 {
  return (u32(1) << width) - 1;
}

/** @inline */
function rankOf(set: u32): u32 {
  return load<u16>(ranks + (set << 1));
}

function rankLanes(sieve: usize, flip: u32): void {
  for (let at = laneSets(sieve); at < laneSets(sieve) + laneBytes(sieve); at += 2)
    store<u16>(at, rankOf(load<u16>(at) ^ flip));
}

/** The number of sets of `members` out of `width`: one more than the rank of the highest. */
function setCount(width: u32, members: u32): u32 {
  return rankOf(fullSet(members) << (width - members)) + 1;
}

function addLanes(totals: usize, sets: usize, bytes: u32, entries: usize, stride: u32, copies: u32): void {
  for (let at: u32 = 0; at < bytes; at += 2) {
    const entry = entries + load<u16>(sets + at) * stride;
    store<u32>(entry, load<u32>(entry) + copies * load<u16>(totals + at));
  }
}

function weighLanes(totals: usize, sets: usize, bytes: u32, entries: usize): u64 {
  let total: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 2)
    total += u64(load<u16>(totals + at)) * u64(load<u32>(entries + (u32(load<u16>(sets + at)) << 2)));
  return total;
}

/** How many sets of even columns this one stands for, beside these even rows. */
function copiesOf(columns: u32, highest: u32): u32 {
  if (evenWidth === oddWidth) return 1;
  const image = mirrored(columns, evenWidth);
  return columns > min(image, highest) ? 0 : (columns < image ? 2 : 1) * (columns < highest ? 2 : 1);
}

/** Summed over all rows, this gives Q. On an even board it is the solutions whose white queens stand on these rows. */
export function countWithEvenRows(whiteRows: u32): u64 {
  const marked = mark();
  const whites = popcnt(whiteRows);
  // W as u32, by rank of the odd columns and then of the even columns.
  const stride = 4 * setCount(evenWidth, whites);
  const table = allocate(stride * setCount(oddWidth, whites - (evenWidth - oddWidth)));

  const highest = evenWidth === oddWidth ? fullSet(evenWidth) : min(whiteRows, mirrored(whiteRows, evenWidth));
  const white = listPlacements(whiteRows, evenWidth);
  for (let columns: u32 = 0; columns <= highest; columns++) {
    const copies = countOf(white, columns) === 0 ? 0 : copiesOf(columns, highest);
    if (copies === 0) continue;
    addLanes(
      sift(whiteSieve, whiteRows, white, columns, laneBytes(whiteSieve)),
      laneSets(whiteSieve),
      laneBytes(whiteSieve),
      table + 4 * rankOf(columns),
      stride,
      copies,
    );
  }

  const blackRows = whiteRows ^ fullSet(evenWidth);
  const black = listPlacements(blackRows, oddWidth);
  const bytes = bytesDownTo(blackSieve, highest ^ fullSet(evenWidth));
  let solutions: u64 = 0;
  for (let columns: u32 = 0; columns <= fullSet(oddWidth); columns++) {
    if (countOf(black, columns) === 0) continue;
    const entries = table + stride * rankOf(columns ^ fullSet(oddWidth));
    solutions += weighLanes(sift(blackSieve, blackRows, black, columns, bytes), laneSets(blackSieve), bytes, entries);
  }
  release(marked);
  return solutions;
}
