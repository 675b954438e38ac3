// The chain of the paper's Sec. II, attempt by attempt. The hot loops make no calls, which would spill their
// registers: they stop at any rare case, and attemptCarefully takes that one attempt.
import {
  acceptanceThreshold,
  accepts,
  addToLines,
  columnOf,
  drawSite,
  energyRise,
  moveQueen,
  queensOnLines,
  rowOf,
  siteOf,
} from "./board";
import { BATCH, BOLTZMANN, QUEENS } from "./layout";
import { canTransfer, isOccupied, isSmall, probe, transfer } from "./occupancy";
import { drawProposals, proposedChance, proposedColumn, proposedQueen, proposedRow, proposedSite } from "./proposals";
import { noteMove, tallyBatch } from "./tally";

function attemptCarefully(at: u32): void {
  let to = proposedSite(at);
  // The target is uniform over vacant sites, so an occupied one is drawn again and is no attempt.
  while (isOccupied(to)) to = drawSite();
  const queen = proposedQueen(at);
  const rise = energyRise(siteOf(queen), rowOf(to), columnOf(to));
  if (!accepts(rise, proposedChance(at))) return;
  moveQueen(queen, siteOf(queen), to);
  noteMove(at, rise, -1);
}

/** Passes over rejections and writes nothing. Best where most attempts fail. @inline */
function skipRejections(start: u32, end: u32, small: bool): u32 {
  let at = start;
  for (; at < end; at += 4) {
    if (probe(proposedSite(at), small) < 0) break;
    const rise = energyRise(siteOf(proposedQueen(at)), proposedRow(at), proposedColumn(at));
    if (proposedChance(at) <= acceptanceThreshold(rise)) break;
  }
  return at;
}

/** Lifts the queen and puts it down on one site or the other, with no branch to mispredict. @inline */
function attemptBranchFree(start: u32, end: u32, small: bool): u32 {
  let at = start;
  for (; at < end; at += 4) {
    const queen = proposedQueen(at);
    const probed = probe(proposedSite(at), small);
    if (!canTransfer(queen, probed, small)) break;
    const from = siteOf(queen);
    const leaves = addToLines(rowOf(from), columnOf(from), -1);
    const rise = queensOnLines(proposedRow(at), proposedColumn(at)) - leaves;
    const margin = proposedChance(at) - acceptanceThreshold(rise);
    const taken = i32(margin) >> 31;
    noteMove(at, rise, taken);
    const site = select<u32>(proposedSite(at), from, taken);
    store<u32>(queen << 2, site, QUEENS);
    transfer(queen, from, site, probed, taken, small);
    addToLines(rowOf(site), columnOf(site), 1);
    if (margin === 0) break;
  }
  return at;
}

/** Moves first, and takes the move back if it fails. Best where nearly all succeed. @inline */
function attemptHopefully(start: u32, end: u32, small: bool): u32 {
  let at = start;
  for (; at < end; at += 4) {
    const queen = proposedQueen(at);
    const probed = probe(proposedSite(at), small);
    if (!canTransfer(queen, probed, small)) break;
    const from = siteOf(queen);
    const leaves = addToLines(rowOf(from), columnOf(from), -1);
    const rise = addToLines(proposedRow(at), proposedColumn(at), 1) - 4 - leaves;
    const margin = i32(proposedChance(at) - acceptanceThreshold(rise));
    if (margin < 0) {
      noteMove(at, rise, -1);
      transfer(queen, from, proposedSite(at), probed, -1, small);
      store<u32>(queen << 2, proposedSite(at), QUEENS);
      continue;
    }
    addToLines(proposedRow(at), proposedColumn(at), -1);
    // Read again, so that the old lines need no registers on the usual path.
    const back = siteOf(proposedQueen(at));
    addToLines(rowOf(back), columnOf(back), 1);
    if (margin === 0) break;
  }
  return at;
}

/** With N queens the acceptance is close to x, which picks the loop. All three give the same bits. */
function attemptQuickly(at: u32, end: u32): u32 {
  const x = load<f64>(BOLTZMANN);
  if (x < 0.12) return isSmall() ? skipRejections(at, end, true) : skipRejections(at, end, false);
  if (x < 0.8) return isSmall() ? attemptBranchFree(at, end, true) : attemptBranchFree(at, end, false);
  return isSmall() ? attemptHopefully(at, end, true) : attemptHopefully(at, end, false);
}

function runBatch(attempts: u32): void {
  const end = attempts << 2;
  drawProposals(end);
  for (let at = attemptQuickly(0, end); at < end; at = attemptQuickly(at + 4, end)) attemptCarefully(at);
  tallyBatch(attempts, false);
}

export function runMetropolis(attempts: f64): void {
  for (let left = attempts; left > 0; left -= BATCH) runBatch(u32(min<f64>(left, BATCH)));
}
