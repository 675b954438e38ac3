// A batch of the paper's proposals, drawn with SIMD: a queen, a site and a 31-bit chance for each
// attempt. `at` is 4 × the attempt's number.
import { drawSite } from "./board";
import { BATCH, QUEEN_COUNT, SIZE, WORDS } from "./layout";
import { drawBelow, fillWords } from "./random";

const QUEEN: usize = WORDS;
const SITE: usize = QUEEN + 4 * BATCH;
const CHANCE: usize = SITE + 4 * BATCH;
const COLUMN: usize = CHANCE + 4 * BATCH;

/** @inline */
export function proposedQueen(at: u32): u32 {
  return load<u32>(at, QUEEN);
}

/** @inline */
export function proposedSite(at: u32): u32 {
  return load<u32>(at, SITE);
}

/** @inline */
export function proposedRow(at: u32): u32 {
  return load<u16>(at, SITE);
}

/** @inline */
export function proposedColumn(at: u32): u32 {
  return load<u16>(at, SITE + 2);
}

/** @inline */
export function proposedChance(at: u32): u32 {
  return load<u32>(at, CHANCE);
}

/** The high halves of the products. @inline */
function scale(words: v128, range: v128): v128 {
  return v128.shuffle<u32>(i64x2.extmul_low_i32x4_u(words, range), i64x2.extmul_high_i32x4_u(words, range), 1, 3, 5, 7);
}

/** Lemire's test: is any low half of a product among the 2³² mod range values that would bias it? @inline */
function isBiased(lowest: v128, range: u32): bool {
  return v128.any_true(i32x4.lt_u(lowest, i32x4.splat((u32(0) - range) % range)));
}

export function drawProposals(end: u32): void {
  for (let part: u32 = 0; part < 4; part++) fillWords(WORDS + part * 4 * BATCH, end);
  const queens = i32x4.splat(load<u32>(QUEEN_COUNT));
  const size = i32x4.splat(load<u32>(SIZE));
  let lowestQueen = i32x4.splat(-1);
  let lowestLine = lowestQueen;
  for (let at: u32 = 0; at < end; at += 16) {
    const queen = v128.load(at, QUEEN);
    const row = v128.load(at, SITE);
    const column = v128.load(at, COLUMN);
    lowestQueen = i32x4.min_u(lowestQueen, i32x4.mul(queen, queens));
    lowestLine = i32x4.min_u(lowestLine, i32x4.min_u(i32x4.mul(row, size), i32x4.mul(column, size)));
    v128.store(at, scale(queen, queens), QUEEN);
    v128.store(at, v128.or(scale(row, size), i32x4.shl(scale(column, size), 16)), SITE);
    v128.store(at, i32x4.shr_u(v128.load(at, CHANCE), 1), CHANCE);
  }
  if (!isBiased(lowestQueen, load<u32>(QUEEN_COUNT)) && !isBiased(lowestLine, load<u32>(SIZE))) return;
  for (let at: u32 = 0; at < end; at += 4) {
    store<u32>(at, drawBelow(load<u32>(QUEEN_COUNT)), QUEEN);
    store<u32>(at, drawSite(), SITE);
  }
}
