// The paper's chain with the rejected attempts skipped, by thinning (Lewis and Shedler, Naval Res. Logist.
// Q. 26, 403, 1979; Bortz, Kalos and Lebowitz, J. Comput. Phys. 17, 10, 1975). A queen has k = min(conflicts, 2).
// A row or column is dear for a queen if it holds others and is not its own, and a site has j dear lines
// among its row and column. Then ΔE ≥ j − k unless k = 2, so min(1, x^(j−k)) bounds the acceptance.
// Pairs are drawn in proportion to that bound and accepted with the ratio of the true probability to it.
import { accepts, columnOf, drawSite, energyRise, moveQueen, rowOf, siteAt, siteOf } from "./board";
import { classifyQueens, classMember, classSize, joinLines, leaveLines } from "./conflicts";
import { CHANCE_WORD, COLUMN_WORD, GAP, nextDraw, QUEEN_CLASS, QUEEN_WORD, ROW_WORD, SITE_CLASS } from "./draws";
import { COLUMNS, emptyCount, lineAt, orderLines, ROWS, reorderLines } from "./empty-lines";
import { BOLTZMANN, PAIR_WEIGHTS, QUEEN_COUNT, SIZE } from "./layout";
import { isOccupied } from "./occupancy";
import { drawBelow, drawWord, scaleWord } from "./random";
import { tallyDwell, tallyMoves } from "./tally";

/** Call it after any other sampler. */
export function prepareRejectionFree(): void {
  orderLines(ROWS);
  orderLines(COLUMNS);
  classifyQueens();
}

/** @inline */
function cheapCount(axis: u32): u32 {
  return emptyCount(axis) + 1;
}

/** @inline */
function dearCount(axis: u32): u32 {
  return load<u32>(SIZE) - cheapCount(axis);
}

/** Bounds summed over the queens, as running totals over k, for sites with j dear lines. @inline */
function weighQueens(j: u32, bound0: f64, bound1: f64): f64 {
  const upTo0 = bound0 * f64(i32(classSize(0)));
  const upTo1 = upTo0 + bound1 * f64(i32(classSize(1)));
  const upTo2 = upTo1 + f64(i32(classSize(2)));
  store<f64>(j * 24, upTo0, PAIR_WEIGHTS);
  store<f64>(j * 24, upTo1, PAIR_WEIGHTS + 8);
  store<f64>(j * 24, upTo2, PAIR_WEIGHTS + 16);
  return upTo2;
}

// Running totals over the four kinds of site: both lines cheap, dear column, dear row, both dear.
const SITE_WEIGHTS: usize = PAIR_WEIGHTS + 72;

/** The chance that an attempt comes to a draw. It is above 1 where occupied sites make up the difference. */
export function drawRate(): f64 {
  const x = load<f64>(BOLTZMANN);
  const cheapRows = f64(i32(cheapCount(ROWS)));
  const cheapColumns = f64(i32(cheapCount(COLUMNS)));
  const dearRows = f64(i32(dearCount(ROWS)));
  const dearColumns = f64(i32(dearCount(COLUMNS)));
  const oneDear = weighQueens(1, x, 1);
  // The queen's own site is left out: in a ground state it would be nearly every draw.
  const upTo0 = weighQueens(0, 1, 1) * (cheapRows * cheapColumns - 1);
  const upTo1 = upTo0 + oneDear * cheapRows * dearColumns;
  const upTo2 = upTo1 + oneDear * dearRows * cheapColumns;
  const total = upTo2 + weighQueens(2, x * x, x) * dearRows * dearColumns;
  store<f64>(SITE_WEIGHTS, upTo0);
  store<f64>(SITE_WEIGHTS, upTo1, 8);
  store<f64>(SITE_WEIGHTS, upTo2, 16);
  store<f64>(SITE_WEIGHTS, total, 24);
  const size = f64(load<i32>(SIZE));
  const queens = f64(load<i32>(QUEEN_COUNT));
  return total / (queens * (size * size - queens));
}

/** The queen's own line is the last of the cheap ones. If a draw of a dear line meets it, the last line of the order is taken. @inline */
function drawLine(axis: u32, own: u32, dear: u32, word: u32): u32 {
  const empty = emptyCount(axis);
  const index = scaleWord(word, select<u32>(dearCount(axis), cheapCount(axis), dear));
  const line = lineAt(axis, index + (empty & (0 - dear)));
  if (line === own && dear !== 0) return lineAt(axis, load<u32>(SIZE) - 1);
  return select<u32>(own, line, index === (empty | (0 - dear)));
}

/** Only a site with two cheap lines can be the queen's own. */
function anotherCheapSite(own: u32): u32 {
  let site = own;
  while (site === own)
    site = siteAt(drawLine(ROWS, rowOf(own), 0, drawWord()), drawLine(COLUMNS, columnOf(own), 0, drawWord()));
  return site;
}

function relocate(queen: u32, from: u32, to: u32, rise: i32): void {
  leaveLines(queen, from);
  moveQueen(queen, from, to);
  joinLines(queen, to);
  reorderLines(ROWS, rowOf(from), rowOf(to));
  reorderLines(COLUMNS, columnOf(from), columnOf(to));
  tallyMoves(1, rise);
}

/** Draws one pair and moves if it is accepted, once the `dwell` so far is tallied. @inline */
function tryPair(at: u32, dwell: f64): bool {
  const siteDraw = load<f64>(at, SITE_CLASS) * load<f64>(SITE_WEIGHTS, 24);
  const kind =
    u32(siteDraw >= load<f64>(SITE_WEIGHTS)) +
    u32(siteDraw >= load<f64>(SITE_WEIGHTS, 8)) +
    u32(siteDraw >= load<f64>(SITE_WEIGHTS, 16));
  const j = popcnt(kind);
  const queenDraw = load<f64>(at, QUEEN_CLASS) * load<f64>(j * 24, PAIR_WEIGHTS + 16);
  const k = u32(queenDraw >= load<f64>(j * 24, PAIR_WEIGHTS)) + u32(queenDraw >= load<f64>(j * 24, PAIR_WEIGHTS + 8));
  const queen = classMember(k, scaleWord(load<u32>(at, QUEEN_WORD), classSize(k)));
  const from = siteOf(queen);
  let to = siteAt(
    drawLine(ROWS, rowOf(from), kind >> 1, load<u32>(at, ROW_WORD)),
    drawLine(COLUMNS, columnOf(from), kind & 1, load<u32>(at, COLUMN_WORD)),
  );
  if (to === from) to = anotherCheapSite(from);
  const rise = energyRise(from, rowOf(to), columnOf(to));
  if (!accepts(rise - max<i32>(j - k, 0), load<u32>(at, CHANCE_WORD) >> 1) || isOccupied(to)) return false;
  tallyDwell(dwell);
  relocate(queen, from, to, rise);
  return true;
}

/**
 * Where the rate passes 1 there is nothing to skip. One attempt is then drawn as Metropolis draws
 * it, since thinning cannot make more than one draw an attempt.
 */
function attemptPlainly(): void {
  const queen = drawBelow(load<u32>(QUEEN_COUNT));
  const from = siteOf(queen);
  let to = from;
  while (isOccupied(to)) to = drawSite();
  const rise = energyRise(from, rowOf(to), columnOf(to));
  tallyDwell(1);
  if (accepts(rise, drawWord() >> 1)) relocate(queen, from, to, rise);
}

/** A board in a local minimum can refuse every draw, and the call must still return. */
const MOST_DRAWS = 128;

/** Runs to the next accepted move, for at most the attempts that are `left`. Returns the attempts used. */
function advance(left: f64): f64 {
  const rate = drawRate();
  if (rate >= 1) {
    attemptPlainly();
    return 1;
  }
  // The gap between draws is geometric. It has no memory, so one that overruns `left` is dropped.
  const gapScale = -1 / Math.log1p(-rate);
  let dwell: f64 = rate > 0 ? 0 : left;
  for (let draw = 0; draw < MOST_DRAWS && dwell < left; draw++) {
    const at = nextDraw();
    dwell += 1 + floor(load<f64>(at, GAP) * gapScale);
    if (dwell <= left && tryPair(at, dwell)) return dwell;
  }
  tallyDwell(min(dwell, left));
  return min(dwell, left);
}

/** Stops early after `moves` accepted moves, or runs of refusals. Returns the attempts made. */
export function runRejectionFree(attempts: f64, moves: i32): f64 {
  let made: f64 = 0;
  for (let move = 0; move < moves && made < attempts; move++) made += advance(attempts - made);
  return made;
}
