// The random numbers that the rejection-free chain needs for each draw. They do not depend on the
// board, so a batch is made ahead, with SIMD.
import { DRAWS, DRAWS_BYTES, NEXT_DRAW } from "./layout";
import { fillWords } from "./random";

/** Each field is an array with 8 bytes for each draw. */
const FIELD_BYTES: u32 = DRAWS_BYTES / 5;
export const GAP: usize = DRAWS; // f64, exponential with mean 1
export const SITE_CLASS: usize = GAP + FIELD_BYTES; // f64, uniform
export const QUEEN_CLASS: usize = SITE_CLASS + FIELD_BYTES; // f64, uniform
export const QUEEN_WORD: usize = QUEEN_CLASS + FIELD_BYTES; // u32, as are the rest
export const CHANCE_WORD: usize = QUEEN_WORD + 4;
export const ROW_WORD: usize = QUEEN_WORD + FIELD_BYTES;
export const COLUMN_WORD: usize = ROW_WORD + 4;

const ONE: i64 = reinterpret<i64>(1.0);
const ROOT_HALF: i64 = reinterpret<i64>(Math.SQRT1_2);
const TWO_TO_52: f64 = 4503599627370496;

/** Uniform on (0, 1), with 52 bits. @inline */
function uniform(bits: v128): v128 {
  return f64x2.sub(v128.or(i64x2.shr_u(bits, 12), i64x2.splat(ONE)), f64x2.splat(1 - 0.5 / TWO_TO_52));
}

/** @inline */
function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** −ln u for 0 < u < 1. With u = m·2⁻ⁿ and m near 1, ln m is the series of 2 artanh((m − 1)/(m + 1)). @inline */
function negativeLog(u: v128): v128 {
  const n = i64x2.shr_u(i64x2.sub(i64x2.splat(ROOT_HALF + (i64(1) << 52) - 1), u), 52);
  const m = i64x2.add(u, i64x2.shl(n, 52));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const s2 = f64x2.mul(s, s);
  const high = horner(
    horner(horner(horner(f64x2.splat(2.0 / 19), s2, 2.0 / 17), s2, 2.0 / 15), s2, 2.0 / 13),
    s2,
    2.0 / 11,
  );
  const low = horner(horner(horner(horner(f64x2.splat(2.0 / 9), s2, 2.0 / 7), s2, 2.0 / 5), s2, 2.0 / 3), s2, 2);
  const s4 = f64x2.mul(s2, s2);
  const series = f64x2.add(low, f64x2.mul(high, f64x2.mul(f64x2.mul(s4, s4), s2)));
  const halvings = f64x2.sub(v128.or(n, f64x2.splat(TWO_TO_52)), f64x2.splat(TWO_TO_52));
  return f64x2.sub(f64x2.mul(halvings, f64x2.splat(Math.LN2)), f64x2.mul(s, series));
}

/** The gap that these random bits give, for the tests. */
export function gapOf(bits: u64): f64 {
  return f64x2.extract_lane(negativeLog(uniform(i64x2.splat(bits))), 0);
}

function fillDraws(): void {
  fillWords(DRAWS, DRAWS_BYTES);
  for (let at: u32 = 0; at < FIELD_BYTES; at += 16) {
    v128.store(at, negativeLog(uniform(v128.load(at, GAP))), GAP);
    v128.store(at, uniform(v128.load(at, SITE_CLASS)), SITE_CLASS);
    v128.store(at, uniform(v128.load(at, QUEEN_CLASS)), QUEEN_CLASS);
  }
}

/** The offset of a draw that has not been used. @inline */
export function nextDraw(): u32 {
  const at = load<u32>(NEXT_DRAW);
  if (at === 0) fillDraws();
  store<u32>(NEXT_DRAW, (at + 8) & (FIELD_BYTES - 1));
  return at;
}
