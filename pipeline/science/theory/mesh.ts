// The Bethe approximation (Yedidia, Freeman and Weiss, IEEE Trans. Inf. Theory 51, 2282, 2005) to the
// paper's Eq. (2), on an n × n mesh. At T = 0 it is Simkin's variational problem (Adv. Math. 427, 109127, 2023).
// A site's occupation is the product of one field for
// each of its lines, p = f_row f_column f_diagonal f_antidiagonal, and each field is μ/λ up to
// normalization. The board's symmetry leaves n/2 row fields and n diagonal fields.
import { exp, ln, log1p } from "../math.ts";
import { Diagonal, Row } from "./lines.ts";
import { Mixer } from "./mixer.ts";
import { findFixedPoint } from "./newton.ts";

const TOLERANCE = 2e-13;
/** A cold, crowded board has many soft directions, and rounding in them stops it short of the other. */
const CROWDED_TOLERANCE = 1e-12;
const [MOST_STEPS, MOST_MIXED] = [2500, 150];
/** In β. */
const NEAR = 0.009;
/** A polynomial through solutions closer than this would multiply their rounding. */
const SAME = 1e-4;

export class Unsolved extends Error {}

const diagonalCopies = (distance: number): number => (distance === 0 ? 2 : 4);

/** Keeps its fields between calls, so that a nearby temperature converges quickly. */
export class Mesh {
  private readonly fields: Float64Array;
  /** From the edge to the middle. */
  readonly rowFields: Float64Array;
  /** By distance from the main diagonal. */
  readonly diagonalFields: Float64Array;
  private readonly before: Float64Array;
  private readonly mixer: Mixer;
  private readonly rowSums: Float64Array;
  private readonly diagonalSums: Float64Array;
  /** Takes a row's sum to its λu. */
  private fugacityScale = Number.NaN;
  private readonly rows: Row[];
  private readonly diagonal = new Diagonal();
  private beta = Number.NaN;
  private solved: { beta: number; fields: Float64Array }[] = [];

  /** The scale of a row's excess and of the energy, and ε over it. See `Row`. */
  unit = Number.NaN;
  private ratio = Number.NaN;
  /** The part of what `solve` returned that is on rows and columns. */
  straightEnergy = Number.NaN;

  /** `n` must be even. The board holds `density` · N queens. */
  constructor(
    readonly n: number,
    readonly density = 1,
  ) {
    this.fields = new Float64Array(n / 2 + n);
    this.rowFields = this.fields.subarray(0, n / 2).fill(1 / Math.sqrt(n));
    this.diagonalFields = this.fields.subarray(n / 2).fill(1);
    this.before = this.fields.slice();
    this.mixer = new Mixer(this.fields.length, density > 1);
    this.rowSums = new Float64Array(n / 2);
    this.diagonalSums = new Float64Array(n);
    this.rows = Array.from(this.rowSums, () => new Row());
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
      // A site below the main diagonal stands for its mirror image too.
      const twice = 2 * rowFields[i];
      const onDiagonal = rowFields[i] * rowFields[i] * diagonalFields[0] * diagonalFields[n - 1 - 2 * i];
      let own = 2 * onDiagonal;
      for (let j = 0, near = i, far = n - 1 - i; j < i; j++, near--, far--) {
        const p = twice * rowFields[j] * diagonalFields[near] * diagonalFields[far];
        own += p;
        rowSums[j] += p;
        diagonalSums[near] += p;
        diagonalSums[far] += p;
      }
      rowSums[i] += own;
      diagonalSums[0] += 2 * onDiagonal;
      diagonalSums[n - 1 - 2 * i] += onDiagonal;
    }
    for (let i = 0; i < n / 2; i++) rowSums[i] /= rowFields[i];
    for (let i = 0; i < n; i++) diagonalSums[i] /= diagonalFields[i];
  }

  /** Newton's method for the chemical potential that puts ρn queens on the n rows. */
  private balanceRows(epsilon: number): void {
    const { rows, rowSums } = this;
    for (let step = 0; step < MOST_STEPS; step++) {
      let excess = (1 - this.density) * rows.length;
      let slope = 0;
      for (let i = 0; i < rows.length; i++) {
        rows[i].weigh(rowSums[i] * this.fugacityScale, epsilon, this.unit, this.ratio);
        excess += rows[i].excess;
        slope += rows[i].excessSlope;
      }
      // Where the rows are nearly rigid, rounding hides the rest of the step.
      const isRounding = this.density !== 1 && Math.abs(excess) < 4e-15 * rows.length;
      if (isRounding || !(Math.abs(excess / slope) > TOLERANCE / 4)) return;
      this.fugacityScale *= exp(-Math.max(-1, Math.min(1, excess / slope)));
    }
    throw new Unsolved(`the rows could not be balanced at β = ${this.beta}`);
  }

  /** Returns the largest relative change of a field. */
  private relax(epsilon: number): number {
    const { rows, rowFields, diagonalFields, rowSums, diagonalSums } = this;
    let change = 0;
    this.sumLines();
    this.balanceRows(epsilon);
    for (let i = 0; i < rows.length; i++) {
      // A row's field is its column's too, so half the step goes to each.
      const ratio = Math.sqrt((1 + this.unit * rows[i].excess) / (rowSums[i] * rowFields[i]));
      rowFields[i] *= ratio;
      change = Math.max(change, Math.abs(ratio - 1));
    }
    this.sumLines();
    for (let i = 0; i < this.n; i++) {
      const { field } = this.diagonal.weigh(diagonalSums[i], epsilon);
      change = Math.max(change, Math.abs(field / diagonalFields[i] - 1));
      // Full diagonals would swing from one family to the other, so a crowded board takes half the step.
      diagonalFields[i] = this.density > 1 ? Math.sqrt(field * diagonalFields[i]) : field;
    }
    return change;
  }

  /** Starts from the polynomial through the last solutions that are very near. That halves the work of a derivative. */
  private guess(beta: number): void {
    const near = this.solved.filter((each) => Math.abs(each.beta - beta) < NEAR);
    if (near.length === 0) return;
    this.fields.fill(0);
    for (const own of near) {
      const weight = near.reduce(
        (product, other) => (other === own ? product : (product * (beta - other.beta)) / (own.beta - other.beta)),
        1,
      );
      for (let i = 0; i < this.fields.length; i++) this.fields[i] += weight * own.fields[i];
    }
  }

  private converge(epsilon: number): void {
    const tolerance = this.density > 1 ? CROWDED_TOLERANCE : TOLERANCE;
    let best = { change: Infinity, fields: this.fields, scale: this.fugacityScale };
    for (let step = 0; step < MOST_MIXED; step++) {
      this.before.set(this.fields);
      const change = this.relax(epsilon);
      if (change < tolerance) return;
      if (change > 1e3 * best.change || Number.isNaN(change)) break;
      if (change < best.change / 2) best = { change, fields: this.fields.slice(), scale: this.fugacityScale };
      this.mixer.mix(this.before, this.fields);
    }
    this.fields.set(best.fields);
    this.fugacityScale = best.scale;
    this.mixer.restart(false);
    if (!findFixedPoint(this.fields, () => this.relax(epsilon), tolerance))
      throw new Unsolved(`the Bethe equations did not converge at β = ${this.beta}`);
  }

  /** Returns the energy of each queen, over `unit`. */
  solve(beta: number): number {
    // A crowded board needs a near start, so it is cooled in steps.
    const reached = this.beta || 0;
    if (this.density > 1 && beta > 2 + 1.3 * reached) this.solve((beta - 2) / 1.3 - 1e-9);
    const epsilon = exp(-beta / 2);
    [this.unit, this.ratio] = this.density === 1 ? [epsilon, 1] : [1, epsilon];
    this.mixer.restart(Math.abs(beta - this.beta) < NEAR);
    this.beta = beta;
    this.guess(beta);
    this.converge(epsilon);
    const others = this.solved.filter((each) => Math.abs(each.beta - beta) > SAME);
    if (Number.isFinite(beta)) this.solved = [{ beta, fields: this.fields.slice() }, ...others].slice(0, 3);
    this.sumLines();
    this.balanceRows(epsilon);
    let scaledEnergy = 0;
    for (const line of this.rows) scaledEnergy += 4 * line.scaledEnergy;
    this.straightEnergy = scaledEnergy / this.n / this.density;
    for (let i = 0; i < this.n; i++) {
      const line = this.diagonal.weigh(this.diagonalSums[i], epsilon);
      scaledEnergy += (diagonalCopies(i) * line.scaledEnergy * this.ratio) / line.partition;
    }
    return scaledEnergy / this.n / this.density;
  }

  /**
   * The mean and the variance of the number of queens on each line, at the β that was last solved. The lines
   * are n rows, n columns, 2n − 1 rising diagonals and as many falling ones.
   */
  lineMoments(): { mean: number; variance: number }[] {
    const epsilon = exp(-this.beta / 2);
    const half = this.rows.map((line) => ({
      mean: 1 + this.unit * line.excess,
      variance: this.unit * line.excessSlope,
    }));
    const outward = Array.from(this.diagonalSums, (fugacity) => {
      const line = this.diagonal.weigh(fugacity, epsilon);
      const mean = line.field * fugacity;
      return { mean, variance: (2 * epsilon * line.scaledEnergy) / line.partition + mean * (1 - mean) };
    });
    const [straight, slanted] = [
      [...half, ...half.toReversed()],
      [...outward.slice(1).reverse(), ...outward],
    ];
    return [...straight, ...straight, ...slanted, ...slanted];
  }

  /** ln Z/M − ln N for M queens, at the β that was last solved. */
  freeEntropy(): number {
    const { n, rowFields, diagonalFields, rowSums, diagonalSums } = this;
    const epsilon = exp(-this.beta / 2);
    // ln Z = −Σ p ln p − 3ρn + Σ_lines [μ ln μ + ln g − μ ln λ], where Σ p ln p = Σ_lines μ ln f.
    let logPartition = -3 * n * this.density;
    this.rows.forEach((line, i) => {
      const occupation = 1 + this.unit * line.excess;
      // The ln u in λ is 0, or else meets Σ(μ − 1) = 0 and drops out.
      const logFugacity = ln(rowSums[i] * this.fugacityScale);
      logPartition +=
        4 * (occupation * ln(occupation / rowFields[i]) + log1p(line.partitionExcess) - (occupation - 1) * logFugacity);
    });
    diagonalSums.forEach((fugacity, i) => {
      const line = this.diagonal.weigh(fugacity, epsilon);
      logPartition +=
        diagonalCopies(i) * (ln(line.partition) + line.field * fugacity * ln(line.field / diagonalFields[i]));
    });
    return logPartition / n / this.density - ln(n);
  }
}
