// What each board carries, whatever its form, and the resampling.
//
// Invariant: the sum over the boards of weight × (the ways to complete the board), times the factors
// that the calls have returned, has the mean Q(N). A look-ahead ψ guesses those ways. A board is copied
// in proportion to its score, weight × ψ, and each copy gets the weight 1/ψ. So ψ cannot bias.
import { allocate } from "../common/memory";
import { drawUniform } from "./random";

// One f64 for each board. While boards are wide, weights and look-aheads are held as logarithms.
export let weights: usize = 0;
export let lookAheads: usize = 0;
export let scores: usize = 0;

export function createPopulation(mostBoards: u32): void {
  weights = allocate(mostBoards << 3);
  lookAheads = allocate(mostBoards << 3);
  scores = allocate(mostBoards << 3);
}

/** @inline */
export function entry(list: usize, board: u32): f64 {
  return load<f64>(list + (board << 3));
}

/** @inline */
export function setEntry(list: usize, board: u32, value: f64): void {
  store<f64>(list + (board << 3), value);
}

/** Replaces a list of logarithms by the numbers themselves, divided by the largest. Returns its logarithm. */
export function exponentiate(list: usize, boards: u32): f64 {
  let largest = -f64.MAX_VALUE;
  for (let board: u32 = 0; board < boards; board++) largest = max(largest, entry(list, board));
  for (let board: u32 = 0; board < boards; board++) setEntry(list, board, Math.exp(entry(list, board) - largest));
  return largest;
}

/**
 * Systematic resampling (Kitagawa, J. Comput. Graph. Stat. 5, 1, 1996): one random offset, and then even
 * steps along the summed scores. Writes each child's parent as a u32, into room for one more than the
 * children. Returns the score that each child stands for, which is 0 if every board is dead.
 */
export function resample(boards: u32, children: u32, parents: usize): f64 {
  let total: f64 = 0;
  for (let board: u32 = 0; board < boards; board++) total += entry(scores, board);
  if (total === 0) return 0;
  const offset = drawUniform();
  const density = f64(children) / total;
  // Each board marks the place of its first child. A later board takes the place if it had none.
  memory.fill(parents, 0, children << 2);
  let passed: f64 = 0;
  for (let board: u32 = 0; board < boards; board++) {
    const score = entry(scores, board);
    const place = select<u32>(min<u32>(u32(i32(passed * density + offset)), children), children, score > 0);
    store<u32>(parents + (place << 2), board);
    passed += score;
  }
  let parent: u32 = 0;
  for (let at = parents; at < parents + (children << 2); at += 4) {
    parent = max<u32>(parent, load<u32>(at));
    store<u32>(at, parent);
  }
  return total / f64(children);
}
