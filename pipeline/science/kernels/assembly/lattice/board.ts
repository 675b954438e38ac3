// Invariant between moves: COUNTS, the buckets and ENERGY all describe the sites in QUEENS.
import {
  BOLTZMANN,
  BUCKET_MASK,
  COUNTS,
  ENERGY,
  FIRST_ANTIDIAGONAL,
  FIRST_COLUMN,
  MAIN_DIAGONAL,
  MAX_RISE,
  QUEEN_COUNT,
  QUEENS,
  SIZE,
  THRESHOLDS,
} from "./layout";
import { isOccupied, occupy, vacate } from "./occupancy";
import { breakTie, drawBelow, thresholdOf } from "./random";

/** @inline */
export function siteAt(row: u32, column: u32): u32 {
  return (column << 16) | row;
}

/** @inline */
export function rowOf(site: u32): u32 {
  return site & 0xffff;
}

/** @inline */
export function columnOf(site: u32): u32 {
  return site >> 16;
}

/** @inline */
export function siteOf(queen: u32): u32 {
  return load<u32>(queen << 2, QUEENS);
}

/** @inline */
export function queenAfter(queen: u32): u32 {
  return select<u32>(0, queen + 1, queen + 1 === load<u32>(QUEEN_COUNT));
}

export function drawSite(): u32 {
  return siteAt(drawBelow(load<u32>(SIZE)), drawBelow(load<u32>(SIZE)));
}

/** @inline */
function queensOnRow(row: u32): i32 {
  return load<u8>(row, COUNTS);
}

/** @inline */
function queensOnColumn(column: u32): i32 {
  return load<u8>(column, COUNTS + FIRST_COLUMN);
}

/** @inline */
export function queensOnDiagonals(row: u32, column: u32): i32 {
  return i32(load<u8>(row - column + MAIN_DIAGONAL, COUNTS)) + i32(load<u8>(row + column, COUNTS + FIRST_ANTIDIAGONAL));
}

/** @inline */
export function queensOnLines(row: u32, column: u32): i32 {
  return queensOnRow(row) + queensOnColumn(column) + queensOnDiagonals(row, column);
}

/** 1 if two different sites lie on one line, else 0. The product has under 64 factors of 2, so it cannot wrap to 0. @inline */
function sharedLines(rowStep: i32, columnStep: i32): i32 {
  return i32(i64(rowStep) * i64(columnStep) * i64(rowStep - columnStep) * i64(rowStep + columnStep) === 0);
}

/** The change in the paper's Eq. (2) for a queen that goes from `from` to a vacant site. @inline */
export function energyRise(from: u32, row: u32, column: u32): i32 {
  const leaves = queensOnLines(rowOf(from), columnOf(from)) - 4;
  return queensOnLines(row, column) - sharedLines(row - rowOf(from), column - columnOf(from)) - leaves;
}

/** @inline */
function addToLine(index: u32, step: i32): i32 {
  const count = i32(load<u8>(index, COUNTS)) + step;
  store<u8>(index, count, COUNTS);
  return count;
}

/** Returns the queens on the four lines afterwards. @inline */
export function addToLines(row: u32, column: u32, step: i32): i32 {
  const straight = addToLine(row, step) + addToLine(column + FIRST_COLUMN, step);
  return straight + addToLine(row - column + MAIN_DIAGONAL, step) + addToLine(row + column + FIRST_ANTIDIAGONAL, step);
}

/** Leaves the buckets and the energy to the caller. @inline */
export function placeQueen(queen: u32, from: u32, to: u32): void {
  store<u32>(queen << 2, to, QUEENS);
  addToLines(rowOf(from), columnOf(from), -1);
  addToLines(rowOf(to), columnOf(to), 1);
}

/** Leaves the energy to the caller. */
export function moveQueen(queen: u32, from: u32, to: u32): void {
  vacate(queen, from);
  occupy(queen, to);
  placeQueen(queen, from, to);
}

/** @inline */
export function acceptanceThreshold(rise: i32): u32 {
  return load<u32>((rise + MAX_RISE) << 2, THRESHOLDS);
}

function boltzmannFactor(rise: i32): f64 {
  let factor: f64 = 1;
  for (let step = 0; step < rise; step++) factor *= load<f64>(BOLTZMANN);
  return factor;
}

/** True with probability min(1, x^rise), given a uniform 31-bit `chance`. @inline */
export function accepts(rise: i32, chance: u32): bool {
  const threshold = acceptanceThreshold(rise);
  return chance < threshold || (chance === threshold && breakTie(boltzmannFactor(rise)));
}

export function setTemperature(temperature: f64): void {
  const x = Math.exp(-1 / temperature);
  store<f64>(BOLTZMANN, x);
  let factor: f64 = 1;
  for (let rise = -MAX_RISE; rise < MAX_RISE; rise++) {
    // Stopping at 0 keeps clear of denormal numbers, which are slow.
    if (rise > 0) factor = factor < 1e-12 ? 0 : factor * x;
    store<u32>((rise + MAX_RISE) << 2, thresholdOf(factor), THRESHOLDS);
  }
}

function pairsOnLines(first: u32, lines: u32): i32 {
  let pairs = 0;
  for (let line = first; line < first + lines; line++) {
    const count = i32(load<u8>(line, COUNTS));
    pairs += (count * (count - 1)) >> 1;
  }
  return pairs;
}

export function countEnergy(): i32 {
  const size = load<u32>(SIZE);
  const straight = pairsOnLines(0, size) + pairsOnLines(FIRST_COLUMN, size);
  return straight + pairsOnLines(MAIN_DIAGONAL - size, 2 * size) + pairsOnLines(FIRST_ANTIDIAGONAL, 2 * size);
}

/** A uniform placement, which is equilibrium at T = ∞. Call it once, on a fresh instance. */
export function scatterQueens(size: u32, queens: u32): void {
  store<u32>(SIZE, size);
  store<u32>(BUCKET_MASK, queens > size ? siteAt(0xffff, 3) : siteAt(0xffff, 0));
  for (let queen: u32 = 0; queen < queens; ) {
    const site = drawSite();
    if (isOccupied(site)) continue;
    occupy(queen, site);
    store<u32>(queen << 2, site, QUEENS);
    addToLines(rowOf(site), columnOf(site), 1);
    store<u32>(QUEEN_COUNT, ++queen);
  }
  store<i32>(ENERGY, countEnergy());
}

/** Numbers the queens afresh, by Fisher and Yates's shuffle. The board stays as it is. Not for the rejection-free chain. */
export function renumberQueens(): void {
  const queens = load<u32>(QUEEN_COUNT);
  for (let queen: u32 = 0; queen < queens; queen++) vacate(queen, siteOf(queen));
  for (let queen: u32 = 0; queen < queens; queen++) {
    const other = queen + drawBelow(queens - queen);
    const site = siteOf(other);
    store<u32>(other << 2, siteOf(queen), QUEENS);
    store<u32>(queen << 2, site, QUEENS);
    occupy(queen, site);
  }
}
