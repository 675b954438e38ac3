// The three functions of temperature in the finite-board law, which finite-board.ts states. All are smooth in
// ε = e^(−β/2), from ε = 0 at T = 0 to ε = 1 at T = ∞. So each is solved at Gauss's nodes, and kept as a series.
import { LuDecomposition, Matrix } from "ml-matrix";
import type { LawSeries } from "../../../schemas/source/law.ts";
import { ln, square } from "../math.ts";
import { gaussLegendre, legendreSeries } from "../statistics/legendre.ts";
import { dot, mean, sum } from "../statistics/sums.ts";
import { blockOf, linesThrough, logDeterminant, PARITIES } from "./blocks.ts";
import { extrapolate, MESHES } from "./extrapolate.ts";
import { Mesh } from "./mesh.ts";

const NODES = 32;

export type Terms = Record<keyof LawSeries, number>;

/** The terms of second order in p. The determinant counts some of them that are no loops. */
function localTerms(mesh: Mesh, kappa: number[]): number {
  let total = 0;
  for (let row = 0; row < mesh.n / 2; row++) {
    for (let column = 0; column < mesh.n / 2; column++) {
      const [a, b, c, d] = linesThrough(mesh.n, row, column).map((line) => kappa[line]);
      const pairs = a * (b + c + d) + b * (c + d) + c * d;
      total += 4 * square(mesh.occupation(row, column)) * (3 / 2 - (4 + a + b + c + d) / 2 - pairs / 2);
    }
  }
  return total;
}

/** c and σ², where the mesh was last solved. They converge as 1/n². */
export function loopsOf(mesh: Mesh): { constant: number; rowVariance: number } {
  const { n } = mesh;
  const lines = mesh.lineMoments();
  const kappa = lines.map((line) => (line.variance - line.mean) / square(line.mean));
  const blocks = PARITIES.map(([parity]) => blockOf(mesh, parity, (line) => kappa[line]));
  const factors = blocks.map(({ matrix }) => new LuDecomposition(matrix));
  const loops = sum(PARITIES.map(([, copies], i) => copies * logDeterminant(factors[i])));
  // The means have the board's whole symmetry, so they lie in the first block.
  const response = factors[0].solve(Matrix.columnVector(blocks[0].project((line) => kappa[line] * lines[line].mean)));
  const means = blocks[0].project((line) => lines[line].mean);
  const freeVariance = mesh.density + dot(means, response.to1DArray()) / n;
  const rowVariance = mean(lines.slice(0, n).map(({ variance }) => variance));
  return { constant: localTerms(mesh, kappa) - loops / 2 - ln(2 * Math.PI * freeVariance) / 2, rowVariance };
}

/** On one mesh at density 1, for 0 < ε ≤ 1. */
export function termsOn(mesh: Mesh, epsilon: number): Terms {
  mesh.solve(-2 * ln(epsilon));
  const { constant, rowVariance } = loopsOf(mesh);
  return {
    freeEntropy: mesh.freeEntropy(),
    constant: constant + ln(2 * Math.PI * rowVariance),
    rowVariance: rowVariance / epsilon,
  };
}

export function lawSeries(nodes = NODES, sides = MESHES): LawSeries {
  const rule = gaussLegendre(nodes);
  const meshes = sides.map((n) => new Mesh(n));
  const solved = rule.nodes.map((x) => meshes.map((mesh) => termsOn(mesh, (1 + x) / 2)));
  const seriesOf = (name: keyof Terms): number[] => {
    const limits = solved.map((onMeshes) => extrapolate(onMeshes, (terms) => terms[name]).value);
    return legendreSeries(rule, limits);
  };
  return { freeEntropy: seriesOf("freeEntropy"), constant: seriesOf("constant"), rowVariance: seriesOf("rowVariance") };
}

let solved: LawSeries | undefined;

/** The same, solved once for each process. */
export function solvedLaw(): LawSeries {
  solved ??= lawSeries();
  return solved;
}
