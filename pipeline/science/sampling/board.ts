import { createHash } from "node:crypto";
import latticeKernel from "#kernels/lattice";
import { instantiateKernel } from "../kernels/instantiate.ts";
import type { LatticeExports } from "./kernel.ts";
import { Lattice } from "./lattice.ts";

/** What sets one chain's random numbers apart from every other's. */
export interface ChainIdentity {
  seed: number;
  size: number;
  queens: number;
  temperature: number;
  replica: number;
}

/** A hash of the identity: a random point on each generator's cycle of 2²⁵⁶, so that streams do not overlap. */
export function generatorState({ seed, size, queens, temperature, replica }: ChainIdentity): Uint8Array {
  const half = (part: number): Buffer =>
    createHash("sha512")
      .update(JSON.stringify([seed, size, queens, temperature, replica, part]))
      .digest();
  return Buffer.concat([half(0), half(1)]);
}

/** A uniformly random board, with the chain's own stream. */
export function randomBoard(
  identity: ChainIdentity,
  kernel = instantiateKernel<LatticeExports>(latticeKernel),
  Kind = Lattice,
): Lattice {
  return new Kind(kernel, identity.size, identity.queens, generatorState(identity));
}

let shared: LatticeExports | undefined;

/**
 * The same, in memory that the next call wipes. Mapping and unmapping a fresh instance for each of
 * thousands of chains costs page faults and collections, and stalls the other threads too.
 */
export function recycledBoard(identity: ChainIdentity): Lattice {
  shared ??= instantiateKernel<LatticeExports>(latticeKernel);
  // All state lies from the generator on.
  new Uint8Array(shared.memory.buffer).fill(0, shared.GENERATOR.value);
  return randomBoard(identity, shared);
}

/** The paper's Eq. (2) from the sites alone, with none of the kernel's own counts. −1 if two queens share a site. */
export function recountEnergy(sites: Uint32Array, size: number): number {
  if (sites.toSorted().some((site, i, sorted) => site === sorted[i - 1])) return -1;
  const lines = new Int32Array(6 * size);
  let energy = 0;
  for (const site of sites) {
    const row = site & 0xffff;
    const column = site >>> 16;
    energy +=
      lines[row]++ + lines[size + column]++ + lines[3 * size + row - column]++ + lines[4 * size + row + column]++;
  }
  return energy;
}

/** How many sites two sorted placements have in common. */
export function sharedSites(left: readonly number[], right: readonly number[]): number {
  let shared = 0;
  let at = 0;
  for (const site of left) {
    while (right[at] < site) at++;
    if (right[at] === site) shared++;
  }
  return shared;
}
