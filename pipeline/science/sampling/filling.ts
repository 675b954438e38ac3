// How many queens each sampler can take, and the kernel for a crowded board.
import crowdedKernel from "#kernels/crowded";
import type { Sampler } from "../../../schemas/source/common.ts";
import { instantiateKernel } from "../kernels/instantiate.ts";
import type { LatticeExports } from "./kernel.ts";

/** Enough to fill a board of side 2048. It takes under 1 GB. */
export const MOST_QUEENS = 1 << 22;
/** The lattice kernel keeps each line's count in a byte. */
export const LARGEST_FILLED = 255;
const QUEENS_PER_ROW = 4;

const isPlain = (sampler: Sampler): boolean => sampler === "kawasaki" || sampler === "metropolis";

export function maxQueens(size: number, sampler: Sampler): number {
  // It waits for a site with few conflicts, and a crowded board has none.
  if (sampler === "gibbs") return size;
  const most = isPlain(sampler) || size <= LARGEST_FILLED ? MOST_QUEENS : QUEENS_PER_ROW * size;
  return Math.min(most, size * size - 1);
}

export function isCrowded({ size, queens, sampler }: { size: number; queens: number; sampler: Sampler }): boolean {
  return queens > QUEENS_PER_ROW * size && isPlain(sampler);
}

/** Its state is not all in its memory, so it has no checkpoints. Only `simulate` can ask for so many queens. */
export function crowdedExports(): LatticeExports {
  const refuse = (): never => {
    throw new Error("a crowded board runs the Metropolis loop alone");
  };
  return {
    ...instantiateKernel<LatticeExports>(crowdedKernel),
    // With no line empty, every attempt needs a draw. So the warm-up never chooses to skip any.
    prepareRejectionFree() {},
    drawRate: () => 1,
    runRejectionFree: refuse,
    prepareHeatBath: refuse,
    runHeatBath: refuse,
    weighLines: refuse,
    runGibbs: refuse,
  };
}
