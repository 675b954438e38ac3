// A board as a user sees it, counted from its sites alone.

export const FAMILIES = ["rows", "columns", "diagonals", "antidiagonals"] as const;
export type Family = (typeof FAMILIES)[number];

export interface Board {
  /** The side. */
  n: number;
  /** [row, column] from 0, in the order of rows and then of columns. */
  sites: [number, number][];
  /** The pairs of queens that attack each other, in all. */
  energy: number;
  /** Those pairs by family. A diagonal has a fixed row − column. */
  conflicts: Record<Family, number>;
  /** The chain's time, in sweeps since the first board. */
  sweep: number;
}

/** The queens on each line of each family. */
export function lineCounts({ n, sites }: Pick<Board, "n" | "sites">): Record<Family, Int32Array> {
  const all = new Int32Array(6 * n - 2);
  for (const [row, column] of sites) {
    all[row]++;
    all[n + column]++;
    all[3 * n - 1 + row - column]++;
    all[4 * n - 1 + row + column]++;
  }
  const [rows, columns] = [all.subarray(0, n), all.subarray(n, 2 * n)];
  return { rows, columns, diagonals: all.subarray(2 * n, 4 * n - 1), antidiagonals: all.subarray(4 * n - 1) };
}

/** From the kernel's sites, column << 16 | row. */
export function boardOf(n: number, packed: Uint32Array, sweep: number): Board {
  const byRow = packed.map((site) => (site << 16) | (site >>> 16)).sort();
  const sites: Board["sites"] = [];
  for (const site of byRow) sites.push([site >>> 16, site & 0xffff]);
  const counts = lineCounts({ n, sites });
  const [rows, columns, diagonals, antidiagonals] = FAMILIES.map((family) => {
    let pairs = 0;
    for (const queens of counts[family]) pairs += (queens * (queens - 1)) / 2;
    return pairs;
  });
  const energy = rows + columns + diagonals + antidiagonals;
  return { n, sites, energy, conflicts: { rows, columns, diagonals, antidiagonals }, sweep };
}
