// One more row on wide boards. A free column is drawn in proportion to the guide g, and the board's weight
// is multiplied by Σg ÷ g(chosen) (Rosenbluth and Rosenbluth, J. Chem. Phys. 23, 356, 1955).
//
// A column with few sites left should be filled soon. So each board has a guide of its own: the row's guide,
// times the urgencies that the board was given when it was last scored.
//
// A team of boards goes through each part of the step together, so that their work overlaps in the CPU.
import { mark, reach } from "../common/memory";
import { clearBit, placeOfBit, wordAt } from "./bits";
import { entry, setEntry, weights } from "./population";
import { drawUniform } from "./random";
import { weighRow } from "./weigh-row";
import { boardBytes, falling, fallingDown, rising, rowBytes, side, urgencies, wideBoard } from "./wide";

const TEAM: u32 = 8;
/** A row's factor is below 2³¹, so a double holds the product of this many. */
const ROWS_PER_LOGARITHM: u32 = 32;

// Each member of the team has a slot with these fields.
const SLOT: u32 = 32;
/** f64: the part of the weight that is not yet in its logarithm. */
const FACTOR: usize = memory.data(SLOT * TEAM, 16);
/** u32: Σg over the row. */
const TOTAL: usize = FACTOR + 8;
/** u32 each: the offset of the 32 columns in which the draw fell, what is left of the draw there, and its column. */
const WORD: usize = FACTOR + 12;
const DRAW: usize = FACTOR + 16;
const COLUMN: usize = FACTOR + 20;

/** From one member's running sums to the next, and so for its guide: a row, and one vector for the total. @inline */
function memberBytes(): u32 {
  return rowBytes + 16;
}

/** No entry is 0, since every free site must have a chance. */
function writeGuides(team: usize, members: u32, guide: usize, guides: usize): void {
  const bytes = rowBytes;
  for (let member: u32 = 0; member < members; member++) {
    const own = team + member * boardBytes + urgencies;
    const out = guides + member * memberBytes();
    for (let at: u32 = 0; at < bytes; at += 16)
      v128.store(
        out + at,
        i16x8.max_s(i16x8.q15mulr_sat_s(v128.load(guide + at), v128.load(own + at)), i16x8.splat(1)),
      );
  }
}

/** Draws a number below each member's Σg, and finds the 32 columns in which it falls. */
function drawWords(slots: u32, running: usize): void {
  const bytes = rowBytes;
  const stride = memberBytes();
  for (let slot: u32 = 0, own = running; slot < slots; slot += SLOT, own += stride) {
    const upTo0 = load<u32>(own + bytes);
    const upTo1 = upTo0 + load<u32>(own + bytes, 4);
    const upTo2 = upTo1 + load<u32>(own + bytes, 8);
    const total = upTo2 + load<u32>(own + bytes, 12);
    let draw = u32(i32(drawUniform() * f64(i32(total))));
    const lane = u32(draw >= upTo0) + u32(draw >= upTo1) + u32(draw >= upTo2);
    draw -= select<u32>(select<u32>(upTo2, upTo1, lane & 1), select<u32>(upTo0, 0, lane & 1), lane & 2);
    // Bisection within the lane, with no branch on the data.
    let at = own + (lane << 2);
    for (let span = bytes; span > 16; ) {
      const half = (span >> 5) << 4;
      at += half & (i32(load<u32>(at + half) - draw - 1) >> 31);
      span -= half;
    }
    store<u32>(slot, total, TOTAL);
    store<u32>(slot, draw - load<u32>(at), DRAW);
    store<u32>(slot, at - own, WORD);
  }
}

/** Finds each member's column among its 32. A board with no free site gets some column, and the weight 0. */
function findColumns(team: usize, slots: u32, row: u32, guides: usize): void {
  const stride = boardBytes;
  const guideStride = memberBytes();
  const up = (rising << 3) + row;
  const down = ((falling + rowBytes) << 3) - row;
  const last = side - 1;
  for (
    let slot: u32 = 0, board = team, guide = guides;
    slot < slots;
    slot += SLOT, board += stride, guide += guideStride
  ) {
    const at = load<u32>(slot, WORD);
    const draw = load<u32>(slot, DRAW);
    const free = load<u32>(board + at) & wordAt(board + at, up) & wordAt(board + at, down);
    const lowerHalf = popcnt(free & 0xffff) * load<u16>(guide + at);
    const upper = i32(lowerHalf - draw - 1) >> 31;
    const chosen = u32(load<u16>(guide + at + (upper & 2)));
    const place = placeOfBit(free >> (upper & 16), (draw - (upper & lowerHalf)) / chosen);
    store<f64>(slot, load<f64>(slot, FACTOR) * (f64(load<i32>(slot, TOTAL)) / f64(i32(chosen))), FACTOR);
    store<u32>(slot, min<u32>((at << 3) + (upper & 16) + place, last), COLUMN);
  }
}

function placeQueens(team: usize, slots: u32, row: u32): void {
  const stride = boardBytes;
  const up = (rising << 3) + row;
  const down = ((falling + rowBytes) << 3) - row;
  const downAgain = ((fallingDown + rowBytes) << 3) + row;
  for (let slot: u32 = 0, board = team; slot < slots; slot += SLOT, board += stride) {
    const column = load<u32>(slot, COLUMN);
    clearBit(board, column);
    clearBit(board, up + column);
    clearBit(board, down + column);
    clearBit(board, downAgain - column);
  }
}

/**
 * Fills the rows from `first` to before `end`. `rowGuides` has the u32 address of each row's guide. Unless
 * `history` is 0, it gets each board's columns as u16.
 */
export function advanceWide(count: u32, first: u32, end: u32, rowGuides: usize, history: usize): void {
  const running = mark();
  const guides = running + TEAM * memberBytes();
  reach(guides + TEAM * memberBytes());
  for (let leader: u32 = 0; leader < count; leader += TEAM) {
    const members = min(TEAM, count - leader);
    const team = wideBoard(leader);
    let guide: usize = 0;
    for (let start = first; start < end; start += ROWS_PER_LOGARITHM) {
      for (let member: u32 = 0; member < members; member++) store<f64>(member * SLOT, 1, FACTOR);
      for (let row = start; row < min(start + ROWS_PER_LOGARITHM, end); row++) {
        if (guide !== load<u32>(rowGuides + (row << 2))) {
          guide = load<u32>(rowGuides + (row << 2));
          writeGuides(team, members, guide, guides);
        }
        weighRow(team, members, row, guides, running);
        drawWords(members * SLOT, running);
        findColumns(team, members * SLOT, row, guides);
        placeQueens(team, members * SLOT, row);
        for (let member: u32 = 0; history !== 0 && member < members; member++)
          store<u16>(
            history + (((leader + member) * (end - first) + row - first) << 1),
            load<u32>(member * SLOT, COLUMN),
          );
      }
      for (let member: u32 = 0; member < members; member++)
        setEntry(
          weights,
          leader + member,
          entry(weights, leader + member) + Math.log(load<f64>(member * SLOT, FACTOR)),
        );
    }
  }
}
