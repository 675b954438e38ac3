// The constant c of the finite-size law ln Q(N) = N ln N − γN + ½ ln N + c + …. The Bethe approximation leaves out the
// loops that pass from line to line, and their sum is a determinant:
//
//   c = ½ ln 4π − ½ ln det′(I + K) − (3/2) Σ p².
//
// K is the matrix over the 6n − 2 lines of a mesh, with the occupation p of the site at which two lines
// cross. I + K has one zero mode, +1 on the rows and −1 on the columns, which det′ leaves out. The finite-size law is
// stated by D. S. Mejia, in a preprint that is not refereed (2026, doi:10.5281/zenodo.24248206).

import { LuDecomposition } from "ml-matrix";
import { ln, square } from "../math.ts";
import { range, sum } from "../statistics/sums.ts";
import { blockOf, logDeterminant, PARITIES, type Parity } from "./blocks.ts";
import type { Mesh } from "./mesh.ts";

function groundLoops(mesh: Mesh, parity: Parity): number {
  const { n } = mesh;
  const { matrix, project } = blockOf(mesh, parity, () => -1);
  // Adding the projector on the zero mode turns its eigenvalue into 1.
  const zeroMode = project((line) => (line < n ? 1 : line < 2 * n ? -1 : 0) / Math.sqrt(2 * n));
  for (let i = 0; i < matrix.length; i++)
    for (let k = 0; k < matrix.length; k++) matrix[i][k] += zeroMode[i] * zeroMode[k];
  return logDeterminant(new LuDecomposition(matrix));
}

/** For a mesh that was last solved at T = 0. It converges as 1/n². */
export function constantTermOf(mesh: Mesh): number {
  const half = range(0, mesh.n / 2 - 1);
  const squares = 4 * sum(half.map((row) => sum(half.map((column) => square(mesh.occupation(row, column))))));
  const loops = sum(PARITIES.map(([parity, copies]) => copies * groundLoops(mesh, parity)));
  return (ln(4 * Math.PI) - loops - 3 * squares) / 2;
}
