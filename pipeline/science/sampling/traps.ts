// A small, frozen board has traps: states with one conflict that it can enter or leave only through
// states with two. For N = 6 they are 12 of the 364 states at E = 1, so they hold 3.3% of the energy
// when it is cold. The paper's chain may never enter one, and then reads low with a small error bar.
// Replicas that were all annealed read low together. So short replicas start from quenched boards
// too, which often land in a trap: starts must be dispersed before agreement means anything (Gelman and
// Rubin, Statistical Science 7, 457, 1992).
import { freezingTemperature } from "./grid.ts";
import type { Lattice } from "./lattice.ts";
import { SAMPLERS } from "./samplers.ts";
import { type ChainSpec, chainTemperature } from "./spec.ts";

export const QUENCHES = 512;
/** Quenches find traps for N = 6 and 7. On the boards tried from 8 to 32 they find none, so large ones are not tested. */
const LARGEST_TRAPPING = 12;
/** A conflict that is free to move outlives this many τ with a chance far below 10⁻⁹. */
const HEALING_TAUS = 100;
const MOST_STEPS = 200;

/** Whether a random board, cooled at once, still has its last conflict after many τ. */
function staysExcited(lattice: Lattice, { queens, temperature }: ChainSpec, tau: number): boolean {
  lattice.prepare("metropolis", Infinity);
  lattice.advance("metropolis", 20 * queens);
  lattice.prepare("rejection-free", temperature);
  let excited = 0;
  for (let step = 0; step < MOST_STEPS * queens && lattice.energy > 0; step++) {
    const attempts = lattice.advance("rejection-free", Math.ceil(tau * queens), { moves: 8 });
    excited = lattice.energy === 1 ? excited + attempts : 0;
    if (excited > HEALING_TAUS * tau * queens) return true;
  }
  return false;
}

/** How many quenched replicas disagree with a chain that measured this τ. It uses the chain's board, so call it last. */
export function countTrapped(lattice: Lattice, spec: ChainSpec, tau: number | undefined): number {
  const { size, queens, sampler } = spec;
  const frozen = queens === size && size >= 4 && chainTemperature(spec) < freezingTemperature(size);
  if (!tau || !frozen || size > LARGEST_TRAPPING || !SAMPLERS[sampler].isPapersChain) return 0;
  return Array.from({ length: QUENCHES }, () => staysExcited(lattice, spec, tau)).filter(Boolean).length;
}
