// What the lattice kernel exports.

type Address = WebAssembly.Global;
export interface LatticeExports {
  memory: WebAssembly.Memory;
  GENERATOR: Address;
  HISTOGRAM: Address;
  HISTOGRAM_LEVELS: Address;
  QUEENS: Address;
  TALLY: Address;
  scatterQueens(size: number, queens: number): void;
  setTemperature(temperature: number): void;
  /** The next 32 random bits of the chain's stream. */
  drawWord(): number;
  renumberQueens(): void;
  trackedEnergy(): number;
  resetTally(shift: number): void;
  runMetropolis(attempts: number): void;
  prepareRejectionFree(): void;
  runRejectionFree(attempts: number, moves: number): number;
  drawRate(): number;
  prepareHeatBath(): void;
  runHeatBath(moves: number, byLevel: boolean): void;
  weighLines(): void;
  runGibbs(visits: number): void;
}
