// The Bethe approximation (Yedidia, Freeman and Weiss, IEEE Trans. Inf. Theory 51, 2282, 2005) to the
// paper's Eq. (2), on an n × n mesh. At T = 0 it is Simkin's variational problem (Adv. Math. 427, 109127, 2023).
// A site's occupation is the product of one field for
// each of its lines, p = f_row f_column f_diagonal f_antidiagonal, and each field is μ/λ up to
// normalization. The board's symmetry leaves n/2 row fields and n diagonal fields.
import { exp, ln } from "../math.ts";
import { dot, sum } from "../statistics/sums.ts";
import { diagonal, type Row, row } from "./lines.ts";

const TOLERANCE = 2e-13;
const MOST_CYCLES = 500;
const STEPS_PER_CYCLE = 5;

export interface MeshSolution {
  /** E/(Nε), with ε = e^(−β/2). */
  scaledEnergy: number;
  /** ln Z/N − ln N. */
  freeEntropy: number;
}

/** Keeps its fields between calls, so that a nearby temperature converges quickly. */
export class Mesh {
  private readonly fields: Float64Array;
  /** From the edge to the middle. */
  readonly rowFields: Float64Array;
  /** By distance from the main diagonal. */
  readonly diagonalFields: Float64Array;
  private readonly rowSums: Float64Array;
  private readonly diagonalSums: Float64Array;
  /** Takes a row's sum to its λε. */
  private fugacityScale: number;

  /** `n` must be even. */
  constructor(readonly n: number) {
    this.fields = new Float64Array(n / 2 + n);
    this.rowFields = this.fields.subarray(0, n / 2).fill(1 / Math.sqrt(n));
    this.diagonalFields = this.fields.subarray(n / 2).fill(1);
    this.rowSums = new Float64Array(n / 2);
    this.diagonalSums = new Float64Array(n);
    this.fugacityScale = 1 / Math.sqrt(n);
  }

  /** p, at the temperature that was last solved. */
  occupation(row: number, column: number): number {
    const { n, rowFields, diagonalFields } = this;
    const lines = rowFields[Math.min(row, n - 1 - row)] * rowFields[Math.min(column, n - 1 - column)];
    return lines * diagonalFields[Math.abs(row - column)] * diagonalFields[Math.abs(row + column - n + 1)];
  }

  /** Each line's occupation, without its own field. One octant of the board gives them all. */
  private sumLines(): void {
    const { n, rowFields, diagonalFields, rowSums, diagonalSums } = this;
    rowSums.fill(0);
    diagonalSums.fill(0);
    for (let i = 0; i < n / 2; i++) {
      for (let j = 0; j <= i; j++) {
        const p =
          rowFields[i] * rowFields[j] * diagonalFields[i - j] * diagonalFields[n - 1 - i - j] * (i === j ? 1 : 2);
        rowSums[i] += p;
        rowSums[j] += p;
        diagonalSums[i - j] += i === j ? 2 * p : p;
        diagonalSums[n - 1 - i - j] += p;
      }
    }
    for (let i = 0; i < n / 2; i++) rowSums[i] /= rowFields[i];
    for (let i = 0; i < n; i++) diagonalSums[i] /= diagonalFields[i];
  }

  /** Newton's method for the chemical potential that puts n queens on the n rows. */
  private balanceRows(epsilon: number): Row[] {
    for (;;) {
      const rows = Array.from(this.rowSums, (rowSum) => row(rowSum * this.fugacityScale, epsilon));
      const step = sum(rows.map(({ excess }) => excess)) / sum(rows.map(({ excessSlope }) => excessSlope));
      if (!(Math.abs(step) > TOLERANCE / 4)) return rows;
      this.fugacityScale *= exp(-Math.max(-1, Math.min(1, step)));
    }
  }

  /** Returns the largest relative change of a field. */
  private relax(epsilon: number): number {
    const { rowFields, diagonalFields, rowSums, diagonalSums } = this;
    let change = 0;
    this.sumLines();
    this.balanceRows(epsilon).forEach(({ excess }, i) => {
      // A row's field is its column's too, so half the step goes to each.
      const ratio = Math.sqrt((1 + epsilon * excess) / (rowSums[i] * rowFields[i]));
      rowFields[i] *= ratio;
      change = Math.max(change, Math.abs(ratio - 1));
    });
    this.sumLines();
    diagonalSums.forEach((fugacity, i) => {
      const step = diagonal(fugacity, epsilon).field / diagonalFields[i] - 1;
      diagonalFields[i] *= 1 + step;
      change = Math.max(change, Math.abs(step));
    });
    return change;
  }

  /** A few steps, and then an extrapolation along the slowest mode (Aitken, Proc. R. Soc. Edinb. 46, 289, 1926). True once converged. */
  private converge(epsilon: number): boolean {
    const { fields } = this;
    const changes: Float64Array[] = [];
    for (let step = 0; step < STEPS_PER_CYCLE; step++) {
      const before = fields.slice();
      if (this.relax(epsilon) < TOLERANCE) return true;
      changes.unshift(before.map((field, i) => fields[i] / field - 1));
    }
    const [last, previous] = changes;
    const decay = Math.min(0.9, dot(last, previous) / dot(previous, previous));
    for (let i = 0; i < fields.length; i++) fields[i] *= exp((last[i] * decay) / (1 - decay));
    return false;
  }

  solve(beta: number): MeshSolution {
    const { n, rowFields, diagonalFields, rowSums, diagonalSums } = this;
    const epsilon = exp(-beta / 2);
    for (let cycle = 0; !this.converge(epsilon); cycle++) {
      if (cycle === MOST_CYCLES) throw new Error(`the Bethe equations did not converge at β = ${beta}`);
    }
    this.sumLines();
    // ln Z = −Σ p ln p − 3n + Σ_lines [μ ln μ + ln g − μ ln λ], where Σ p ln p = Σ_lines μ ln f.
    let logPartition = -3 * n;
    let scaledEnergy = 0;
    this.balanceRows(epsilon).forEach((line, i) => {
      const occupation = 1 + epsilon * line.excess;
      // The ln ε in λ meets Σ(μ − 1) = 0 and drops out.
      const logFugacity = ln(rowSums[i] * this.fugacityScale);
      logPartition +=
        4 * (occupation * ln(occupation / rowFields[i]) + line.logPartition - (occupation - 1) * logFugacity);
      scaledEnergy += 4 * line.scaledEnergy;
    });
    diagonalSums.forEach((fugacity, i) => {
      const line = diagonal(fugacity, epsilon);
      const copies = i === 0 ? 2 : 4;
      logPartition += copies * (line.logPartition + line.field * fugacity * ln(line.field / diagonalFields[i]));
      scaledEnergy += (copies * line.scaledEnergy) / exp(line.logPartition);
    });
    return { scaledEnergy: scaledEnergy / n, freeEntropy: logPartition / n - ln(n) };
  }
}
