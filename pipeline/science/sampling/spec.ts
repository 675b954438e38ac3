import type { Sampler } from "../../../schemas/source/common.ts";
import type { ChainIdentity } from "./board.ts";

/** A chain has 6400 blocks, and a double must count the attempts of each exactly. */
export const MOST_ATTEMPTS = 4e19;

/** All that decides a chain's result. A sweep is one attempt for each queen. */
export interface ChainSpec extends ChainIdentity {
  /** `kawasaki` is whichever of `metropolis` and `rejection-free` is faster. */
  sampler: Sampler;
  sweeps: number;
  /** Sweeps after annealing. By default, as many as the chain turns out to need. */
  thermalize?: number;
  /** Heat-bath only: run at this higher temperature, and reweight. */
  sampledAt?: number;
}

export function chainTemperature(spec: ChainSpec): number {
  return spec.sampledAt ?? spec.temperature;
}
