// The lattice gas: one board and four ways to advance it. All state is in linear memory, so a
// copy of the memory is a checkpoint.
export { countEnergy, renumberQueens, scatterQueens, setTemperature } from "./lattice/board";
export { gapOf } from "./lattice/draws";
export { runGibbs } from "./lattice/gibbs";
export { prepareHeatBath, runHeatBath } from "./lattice/heat-bath";
export { GENERATOR, HISTOGRAM, HISTOGRAM_LEVELS, QUEENS, TALLY } from "./lattice/layout";
export { weighLines } from "./lattice/line-weights";
export { runMetropolis } from "./lattice/metropolis";
export { drawBelow, drawWord } from "./lattice/random";
export { drawRate, prepareRejectionFree, runRejectionFree } from "./lattice/rejection-free";
export { resetTally, trackedEnergy } from "./lattice/tally";
