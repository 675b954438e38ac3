// The pipeline's own kernel, off the page's thread. Each order gets one frame in reply.
import { type Execution, GENERATOR_BYTES, Lattice, type LatticeExports } from "../../pipeline/kernels/lattice.ts";

export interface Order {
  kernel: WebAssembly.Module;
  /** A new number starts a new board. */
  board: number;
  size: number;
  temperature: number;
  execution: Execution;
  /** Roughly the moves for each queen in this frame. */
  pace: number;
}

export interface Frame {
  sites: Uint32Array;
  energy: number;
  attempts: number;
  energySum: number;
}

/** Where the paper's chain is frozen solid, a frame still ends. */
const MOST_ATTEMPTS = 1e12;
let current: { lattice: Lattice; order: Order } | undefined;

self.onmessage = ({ data: order }: MessageEvent<Order>): void => {
  const { kernel, board, size, temperature, execution, pace } = order;
  const earlier = current?.order.board === board ? current : undefined;
  const lattice =
    earlier?.lattice ??
    new Lattice(
      new WebAssembly.Instance(kernel).exports as unknown as LatticeExports,
      size,
      size,
      crypto.getRandomValues(new Uint8Array(GENERATOR_BYTES)),
    );
  if (earlier?.order.temperature !== temperature || earlier.order.execution !== execution)
    lattice.prepare(execution, temperature);
  current = { lattice, order };
  lattice.resetTally();
  const moves = Math.ceil(pace * size);
  const attempts = lattice.advance(execution, execution === "heat-bath" ? moves : moves && MOST_ATTEMPTS, { moves });
  const frame: Frame = {
    sites: lattice.sites.slice(),
    energy: lattice.energy,
    attempts,
    energySum: lattice.tally.energy,
  };
  self.postMessage(frame);
};
