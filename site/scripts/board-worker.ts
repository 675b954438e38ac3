// The pipeline's own kernel, off the page's thread. Each order gets one frame in reply.

import type { LatticeExports } from "../../pipeline/science/sampling/kernel.ts";
import { GENERATOR_BYTES, Lattice } from "../../pipeline/science/sampling/lattice.ts";

export interface Order {
  /** In the first order alone. */
  kernel?: Uint8Array<ArrayBuffer>;
  /** A new number starts a new board. */
  board: number;
  size: number;
  temperature: number;
  /** Roughly the moves for each queen in this frame. */
  pace: number;
}

export interface Frame {
  sites: Uint32Array;
  energy: number;
  attempts: number;
  energySum: number;
  /** Cut short, so that a sudden cooling can be watched. Such a frame is no fair sample. */
  isSettling: boolean;
}

let compiled: WebAssembly.Module;
let current: { lattice: Lattice; order: Order; isSettling: boolean } | undefined;

self.onmessage = ({ data: order }: MessageEvent<Order>): void => {
  const { kernel, board, size, temperature, pace } = order;
  if (kernel) compiled = new WebAssembly.Module(kernel);
  const earlier = current?.order.board === board ? current : undefined;
  const lattice =
    earlier?.lattice ??
    new Lattice(
      new WebAssembly.Instance(compiled).exports as unknown as LatticeExports,
      size,
      size,
      crypto.getRandomValues(new Uint8Array(GENERATOR_BYTES)),
    );
  const isNew = earlier?.order.temperature !== temperature;
  if (isNew) lattice.prepare("rejection-free", temperature);
  lattice.resetTally();
  // Frames span equal times of the chain. To end one after so many moves would favour boards with conflicts, which move fast.
  const moves = Math.ceil(pace * size);
  const span = Math.round(moves * Math.exp(1 / temperature));
  let attempts = lattice.advance("rejection-free", span, { moves: 3 * moves });
  const isSettling = (isNew || Boolean(earlier?.isSettling)) && (attempts < span || span === 0);
  while (!isSettling && attempts < span) attempts += lattice.advance("rejection-free", span - attempts);
  current = { lattice, order, isSettling };
  const { sites, energy, tally } = lattice;
  const frame: Frame = { sites: sites.slice(), energy, attempts, energySum: tally.energy, isSettling };
  self.postMessage(frame);
};
