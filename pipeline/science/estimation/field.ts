// Where queens stand on the infinite board: p(r, c) = a_r · a_c · u_|r−c| · u_|r+c−N+1|, with one queen in
// each row. It is the Bethe solution at T = 0 (theory/mesh.ts), carried over to a board of any size.
import { Mesh } from "../theory/mesh.ts";

const MESH = 256;

export interface Field {
  /** a, for each row or column. */
  lines: Float64Array;
  /** u, by distance from the main diagonal. It is the chance that such a diagonal stays empty. */
  diagonals: Float64Array;
}

let solved: Mesh | undefined;

/** Linear between the values, and along the last slope beyond them. */
function interpolate(values: Float64Array, at: number): number {
  const cell = Math.max(0, Math.min(values.length - 2, Math.floor(at)));
  return values[cell] + (at - cell) * (values[cell + 1] - values[cell]);
}

export function fieldOf(size: number): Field {
  if (!solved) {
    solved = new Mesh(MESH);
    solved.solve(Infinity);
  }
  const { rowFields, diagonalFields } = solved;
  const scale = MESH / size;
  const lineAt = (line: number): number =>
    interpolate(rowFields, (Math.min(line, size - 1 - line) + 0.5) * scale - 0.5);
  return {
    lines: Float64Array.from({ length: size }, (_, line) => lineAt(line) * Math.sqrt(scale)),
    diagonals: Float64Array.from({ length: size }, (_, distance) => interpolate(diagonalFields, distance * scale)),
  };
}

/** The queens that the field expects below some row, on each line. It moves up the board. */
export class Remainder {
  /** For each column. */
  readonly columns: Float64Array;
  /** For each diagonal, the chance that no queen above has taken it: u and the queens below. By r + c. */
  readonly rising: Float64Array;
  /** The same, by N − 1 + c − r. */
  readonly falling: Float64Array;
  /** u for each of either. */
  readonly empty: Float64Array;

  constructor(readonly field: Field) {
    const size = field.lines.length;
    this.columns = new Float64Array(size);
    this.empty = Float64Array.from({ length: 2 * size - 1 }, (_, line) => field.diagonals[Math.abs(line - size + 1)]);
    this.rising = this.empty.slice();
    this.falling = this.empty.slice();
  }

  /** Adds so many rows, as copies of their middle one. */
  addRows(middle: number, rows: number): void {
    const { columns, rising, falling, empty } = this;
    const { lines } = this.field;
    const shift = lines.length - 1 - middle;
    for (let column = 0; column < lines.length; column++) {
      const p = rows * lines[middle] * lines[column] * empty[middle + column] * empty[shift + column];
      columns[column] += p;
      rising[middle + column] += p;
      falling[shift + column] += p;
    }
  }

  /** The chance that no queen above attacks the site along a diagonal. */
  freeChance(row: number, column: number): number {
    return this.rising[row + column] * this.falling[this.columns.length - 1 - row + column];
  }

  /** v·v′, with v = u/f for each of the site's diagonals: the chance that the queens below leave both empty. */
  diagonalWeight(row: number, column: number): number {
    const { empty } = this;
    return (empty[row + column] * empty[this.columns.length - 1 - row + column]) / this.freeChance(row, column);
  }
}
