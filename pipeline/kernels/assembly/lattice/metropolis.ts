// The paper's chain, attempt by attempt. The hot loops make no calls, which would spill their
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
import { changeSlot, isOccupied, slotIfVacant, slotOf } from "./occupancy";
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

/** Passes over rejections and writes nothing. Best where most attempts fail. */
function skipRejections(start: u32, end: u32): u32 {
  let at = start;
  for (; at < end; at += 4) {
    if (slotIfVacant(proposedSite(at)) < 0) break;
    const rise = energyRise(siteOf(proposedQueen(at)), proposedRow(at), proposedColumn(at));
    if (proposedChance(at) <= acceptanceThreshold(rise)) break;
  }
  return at;
}

/** Lifts the queen and puts her down on one site or the other, and so never mispredicts. */
function attemptBranchFree(start: u32, end: u32): u32 {
  let at = start;
  for (; at < end; at += 4) {
    const queen = proposedQueen(at);
    const slot = slotIfVacant(proposedSite(at));
    if (i32(slot | slotOf(queen)) < 0) break;
    const from = siteOf(queen);
    const leaves = addToLines(rowOf(from), columnOf(from), -1);
    const rise = queensOnLines(proposedRow(at), proposedColumn(at)) - leaves;
    const margin = proposedChance(at) - acceptanceThreshold(rise);
    const taken = i32(margin) >> 31;
    noteMove(at, rise, taken);
    const site = select<u32>(proposedSite(at), from, taken);
    store<u32>(queen << 2, site, QUEENS);
    changeSlot(queen, select<u32>(slot, slotOf(queen), taken), site);
    addToLines(rowOf(site), columnOf(site), 1);
    if (margin === 0) break;
  }
  return at;
}

function runBatch(attempts: u32, branchFree: bool): void {
  const end = attempts << 2;
  drawProposals(end);
  for (let at: u32 = 0; at < end; at += 4) {
    at = branchFree ? attemptBranchFree(at, end) : skipRejections(at, end);
    if (at < end) attemptCarefully(at);
  }
  tallyBatch(attempts, false);
}

export function runMetropolis(attempts: f64): void {
  // With N queens the acceptance is close to x.
  const branchFree = load<f64>(BOLTZMANN) > 0.1;
  for (let left = attempts; left > 0; left -= BATCH) runBatch(u32(min<f64>(left, BATCH)), branchFree);
}
