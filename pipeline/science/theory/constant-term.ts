// The constant c of the law ln Q(N) = N ln N − γN + ½ ln N + c + …. The Bethe approximation leaves out the
// loops that pass from line to line, and their sum is a determinant:
//
//   c = ½ ln 4π − ½ ln det′(I + K) − (3/2) Σ p².
//
// K is the matrix over the 6n − 2 lines of a mesh, with the occupation p of the site at which two lines
// cross. I + K has one zero mode, +1 on the rows and −1 on the columns, which det′ leaves out. The law is
// stated by D. S. Mejia, in a preprint that is not refereed (2026, doi:10.5281/zenodo.24248206).
import { LuDecomposition } from "ml-matrix";
import { ln, square } from "../math.ts";
import { range, sum } from "../statistics/sums.ts";
import type { Mesh } from "./mesh.ts";

/** The signs of a vector under the left-right and the up-down mirror. */
type Parity = [leftRight: number, upDown: number];
/** With the number of blocks that each stands for: the transposition takes [1, −1] to [−1, 1]. */
const PARITIES: [Parity, copies: number][] = [
  [[1, 1], 1],
  [[1, -1], 2],
  [[-1, -1], 1],
];

/** A line's place in a block, and its entry in that place's unit vector. */
interface Member {
  index: number;
  entry: number;
}

/**
 * The mirrors split I + K into four blocks, which makes the determinant 16 times cheaper. This gives
 * one block's basis, by line: n rows, n columns, 2n − 1 rising diagonals and as many falling ones.
 */
function basisOf(n: number, [leftRight, upDown]: Parity): { members: (Member | undefined)[]; size: number } {
  const members: (Member | undefined)[] = [];
  let size = 0;
  const addOrbit = (images: [line: number, sign: number][]): void => {
    const entries = new Map<number, number>();
    for (const [line, sign] of images) entries.set(line, (entries.get(line) ?? 0) + sign);
    const length = Math.sqrt(sum([...entries.values()].map(square)));
    if (length === 0) return;
    for (const [line, entry] of entries) members[line] = { index: size, entry: entry / length };
    size++;
  };
  const both = leftRight * upDown;
  for (const line of range(0, n / 2 - 1)) {
    const [far, column] = [n - 1 - line, n + line];
    addOrbit([
      [line, 1],
      [line, leftRight],
      [far, upDown],
      [far, both],
    ]);
    addOrbit([
      [column, 1],
      [n + far, leftRight],
      [column, upDown],
      [n + far, both],
    ]);
  }
  const [rising, falling] = [2 * n, 4 * n - 1];
  for (const line of range(0, n - 1)) {
    const far = 2 * n - 2 - line;
    addOrbit([
      [rising + line, 1],
      [falling + far, leftRight],
      [falling + line, upDown],
      [rising + far, both],
    ]);
  }
  return { members, size };
}

function logDeterminant(mesh: Mesh, parity: Parity): number {
  const { n } = mesh;
  const { members, size } = basisOf(n, parity);
  const block = range(0, size - 1).map((i) => new Float64Array(size).fill(1, i, i + 1));
  // A site's four mirror images add the same to a block.
  for (let row = 0; row < n / 2; row++) {
    for (let column = 0; column < n / 2; column++) {
      const p = 4 * mesh.occupation(row, column);
      const lines = [
        members[row],
        members[n + column],
        members[2 * n + row + column],
        members[5 * n - 2 + column - row],
      ];
      for (const a of lines)
        for (const b of lines) if (a && b && a !== b) block[a.index][b.index] += p * a.entry * b.entry;
    }
  }
  // Adding the projector on the zero mode turns its eigenvalue into 1.
  const zeroMode = new Array<number>(size).fill(0);
  for (const [line, member] of members.slice(0, 2 * n).entries())
    if (member) zeroMode[member.index] += ((line < n ? 1 : -1) * member.entry) / Math.sqrt(2 * n);
  for (let i = 0; i < size; i++) for (let k = 0; k < size; k++) block[i][k] += zeroMode[i] * zeroMode[k];
  return sum(new LuDecomposition(block).upperTriangularMatrix.diag().map((pivot) => ln(Math.abs(pivot))));
}

/** For a mesh that was last solved at T = 0. It converges as 1/n². */
export function constantTermOf(mesh: Mesh): number {
  const half = range(0, mesh.n / 2 - 1);
  const squares = 4 * sum(half.map((row) => sum(half.map((column) => square(mesh.occupation(row, column))))));
  const loops = sum(PARITIES.map(([parity, copies]) => copies * logDeterminant(mesh, parity)));
  return (ln(4 * Math.PI) - loops - 3 * squares) / 2;
}
