// One more row on wide boards. A free column is drawn in proportion to the guide g, and the board's weight
// is multiplied by Σg ÷ g(chosen) (Rosenbluth and Rosenbluth, J. Chem. Phys. 23, 356, 1955).
//
// A column with few sites left should be filled soon. So several columns may be drawn, and one kept in
// proportion to its urgency h. The weight then also takes (mean of h) ÷ h(kept), which keeps it exact.
//
// A team of boards goes through each part of the step together, so that their work overlaps in the CPU.
import { mark, reach } from "../common/memory";
import { addLanes, clearBit, placeOfBit, weighFree, wordAt } from "./bits";
import { entry, setEntry, weights } from "./population";
import { drawUniform } from "./random";
import { boardBytes, falling, fallingDown, rising, rowBytes, side, sitesBelow, wideBoard } from "./wide";

const TEAM: u32 = 8;
/** A row's factor is below 2⁴⁰, so a double holds the product of this many. */
const ROWS_PER_LOGARITHM: u32 = 24;

// Each member of the team has a slot with these fields.
const SLOT: u32 = 64;
/** i32x4: Σg over the row, by lane. */
const SUMS: usize = memory.data(SLOT * TEAM, 16);
/** f64: the part of the weight that is not yet in its logarithm. */
const FACTOR: usize = SUMS + 16;
/** u32 each: the offset of the 32 columns in which a draw fell, and what is left of the draw there. */
const WORD: usize = SUMS + 24;
const DRAW: usize = SUMS + 28;
/** u32 each: the column last drawn, its g, and the column kept. */
const DRAWN: usize = SUMS + 32;
const GUIDE: usize = SUMS + 36;
const KEPT: usize = SUMS + 40;
/** f64 each: Σh over the columns drawn, and g·h of the one kept. */
const URGENCIES: usize = SUMS + 48;
const SHARE: usize = SUMS + 56;

/** `running` gets each member's running sums along the row. */
function weighRow(team: usize, slots: u32, row: u32, guide: usize, running: usize): void {
  const bytes = rowBytes;
  const stride = boardBytes;
  const up = rising + (row >> 3);
  const down = falling + bytes - ((row + 7) >> 3);
  for (let slot: u32 = 0, board = team, own = running; slot < slots; slot += SLOT, board += stride, own += bytes)
    v128.store(slot, weighFree(board, board + up, board + down, guide, bytes, row & 7, own), SUMS);
}

/** Draws a number below each member's Σg, and finds the 32 columns in which it falls. */
function drawWords(slots: u32, running: usize): void {
  const bytes = rowBytes;
  for (let slot: u32 = 0, own = running; slot < slots; slot += SLOT, own += bytes) {
    const upTo0 = load<u32>(slot, SUMS);
    const upTo1 = upTo0 + load<u32>(slot, SUMS + 4);
    const upTo2 = upTo1 + load<u32>(slot, SUMS + 8);
    let draw = u32(i32(drawUniform() * f64(i32(upTo2 + load<u32>(slot, SUMS + 12)))));
    const lane = u32(draw >= upTo0) + u32(draw >= upTo1) + u32(draw >= upTo2);
    draw -= select<u32>(select<u32>(upTo2, upTo1, lane & 1), select<u32>(upTo0, 0, lane & 1), lane & 2);
    // Bisection within the lane, with no branch on the data.
    let at = own + (lane << 2);
    for (let span = bytes; span > 16; ) {
      const half = (span >> 5) << 4;
      at += half & (i32(load<u32>(at + half) - draw - 1) >> 31);
      span -= half;
    }
    store<u32>(slot, draw - load<u32>(at), DRAW);
    store<u32>(slot, at - own, WORD);
  }
}

/** Finds each member's column among its 32. A board with no free site gets some column, and the weight 0. */
function findColumns(team: usize, slots: u32, row: u32, guide: usize): void {
  const stride = boardBytes;
  const up = (rising << 3) + row;
  const down = ((falling + rowBytes) << 3) - row;
  const last = side - 1;
  for (let slot: u32 = 0, board = team; slot < slots; slot += SLOT, board += stride) {
    const at = load<u32>(slot, WORD);
    const draw = load<u32>(slot, DRAW);
    const free = load<u32>(board + at) & wordAt(board + at, up) & wordAt(board + at, down);
    const lowerHalf = popcnt(free & 0xffff) * load<u16>(guide + at);
    const upper = i32(lowerHalf - draw - 1) >> 31;
    const chosen = u32(load<u16>(guide + at + (upper & 2)));
    const place = placeOfBit(free >> (upper & 16), (draw - (upper & lowerHalf)) / chosen);
    store<u32>(slot, chosen, GUIDE);
    store<u32>(slot, min<u32>((at << 3) + (upper & 16) + place, last), DRAWN);
  }
}

/** Keeps the column just drawn with the chance h ÷ Σh. `usual` has an f32 for each column: its usual free sites. */
function judgeColumns(team: usize, slots: u32, row: u32, usual: usize, first: bool): void {
  const stride = boardBytes;
  for (let slot: u32 = 0, board = team; slot < slots; slot += SLOT, board += stride) {
    const column = load<u32>(slot, DRAWN);
    const sites = f64(i32(sitesBelow(board, row + 1, column, false, 0)));
    const urgency = f64(load<f32>(usual + (column << 2))) / (sites + 0.5);
    const total = (first ? 0 : load<f64>(slot, URGENCIES)) + urgency;
    const kept = first || drawUniform() * total < urgency;
    const share = reinterpret<u64>(urgency * f64(load<i32>(slot, GUIDE)));
    store<f64>(slot, total, URGENCIES);
    store<u32>(slot, select<u32>(column, load<u32>(slot, KEPT), kept), KEPT);
    store<u64>(slot, select<u64>(share, load<u64>(slot, SHARE), kept), SHARE);
  }
}

function placeQueens(team: usize, slots: u32, row: u32, draws: u32): void {
  const stride = boardBytes;
  const up = (rising << 3) + row;
  const down = ((falling + rowBytes) << 3) - row;
  const downAgain = ((fallingDown + rowBytes) << 3) + row;
  for (let slot: u32 = 0, board = team; slot < slots; slot += SLOT, board += stride) {
    const column = draws > 1 ? load<u32>(slot, KEPT) : load<u32>(slot, DRAWN);
    const share =
      draws > 1 ? (load<f64>(slot, SHARE) * f64(i32(draws))) / load<f64>(slot, URGENCIES) : f64(load<i32>(slot, GUIDE));
    store<f64>(slot, load<f64>(slot, FACTOR) * (f64(i32(addLanes(v128.load(slot, SUMS)))) / share), FACTOR);
    store<u32>(slot, column, KEPT);
    clearBit(board, column);
    clearBit(board, up + column);
    clearBit(board, down + column);
    clearBit(board, downAgain - column);
  }
}

/**
 * Fills the rows from `first` to before `end`. `guides` has the u32 address of each row's guide. `usual` is
 * needed for more than one draw. Unless `history` is 0, it gets each board's columns as u16.
 */
export function advanceWide(
  count: u32,
  first: u32,
  end: u32,
  guides: usize,
  draws: u32,
  usual: usize,
  history: usize,
): void {
  const running = mark();
  reach(running + TEAM * rowBytes);
  for (let leader: u32 = 0; leader < count; leader += TEAM) {
    const members = min(TEAM, count - leader);
    const team = wideBoard(leader);
    for (let start = first; start < end; start += ROWS_PER_LOGARITHM) {
      for (let member: u32 = 0; member < members; member++) store<f64>(member * SLOT, 1, FACTOR);
      for (let row = start; row < min(start + ROWS_PER_LOGARITHM, end); row++) {
        const guide = load<u32>(guides + (row << 2));
        weighRow(team, members * SLOT, row, guide, running);
        for (let draw: u32 = 0; draw < draws; draw++) {
          drawWords(members * SLOT, running);
          findColumns(team, members * SLOT, row, guide);
          if (draws > 1) judgeColumns(team, members * SLOT, row, usual, draw === 0);
        }
        placeQueens(team, members * SLOT, row, draws);
        for (let member: u32 = 0; history !== 0 && member < members; member++)
          store<u16>(
            history + (((leader + member) * (end - first) + row - first) << 1),
            load<u32>(member * SLOT, KEPT),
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
