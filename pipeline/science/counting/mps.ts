// The boundary matrix product state of the paper's Sec. VI, row by row. Arithmetic is modulo a prime, so
// compression loses nothing. The count is exact if it is below that prime, and up to N = 11 even N! is.
import { range } from "../statistics/sums.ts";
import { factorize, reduce, type SparseVector } from "./modular.ts";
import { type RowOperator, rowOperator, TRIPLES } from "./row-operator.ts";
import type { Network } from "./tensors.ts";

interface Entry {
  left: number;
  physical: number;
  right: number;
  value: number;
}
/** The nonzero elements of one site. Repeated indices add. */
type SiteTensor = Entry[];

const bondSize = (site: SiteTensor, side: "left" | "right"): number =>
  site.reduce((most, entry) => Math.max(most, entry[side] + 1), 0);

function applyRow(state: SiteTensor[], { entries, leftEnd, rightEnd }: RowOperator): SiteTensor[] {
  const byInput = range(0, TRIPLES - 1).map((physical) => entries.filter(({ into }) => into === physical));
  return state.map((site, column) => {
    const [first, last] = [column === 0, column === state.length - 1];
    return site.flatMap(({ left, physical, right, value }) =>
      byInput[physical].map((entry) => ({
        left: first ? 0 : left * TRIPLES + entry.left,
        physical: entry.out,
        right: last ? 0 : right * TRIPLES + entry.right,
        value: reduce(value * entry.value * (first ? leftEnd[entry.left] : 1) * (last ? rightEnd[entry.right] : 1)),
      })),
    );
  });
}

/** Cuts each bond to the rank of all that lies left of it, and returns the chain reversed. Twice gives the least bonds. */
function sweepAndReverse(state: SiteTensor[]): SiteTensor[] {
  let carried: SparseVector[] = [[[0, 1]]];
  let rank = 1;
  const swept = state.map((site, column): SiteTensor => {
    const vectors: SparseVector[] = Array.from({ length: bondSize(site, "right") }, () => []);
    for (const { left, physical, right, value } of site) {
      for (const [index, factor] of carried[left] ?? [])
        vectors[right].push([index * TRIPLES + physical, reduce(value * factor)]);
    }
    // The last site keeps the norm.
    const { basis, coefficients } =
      column === state.length - 1 ? { basis: vectors, coefficients: [] } : factorize(vectors, rank * TRIPLES);
    carried = coefficients;
    rank = basis.length;
    return basis.flatMap((member, left) =>
      member.map(([index, value]) => ({ left, physical: index % TRIPLES, right: Math.floor(index / TRIPLES), value })),
    );
  });
  return swept.reverse();
}

function close(state: SiteTensor[], bottom: number[]): number {
  let vector = [1];
  for (const site of state) {
    const next: number[] = [];
    for (const { left, physical, right, value } of site)
      next[right] = reduce((next[right] ?? 0) + reduce((vector[left] ?? 0) * value) * bottom[physical]);
    vector = next;
  }
  return vector[0] ?? 0;
}

/** The contraction modulo the prime, with the largest bond dimension after each row. */
export function contractByMps(
  network: Network,
  size: number,
  report: (fraction: number) => void = () => {},
): { solutions: bigint; bondDimensions: number[] } {
  const operator = rowOperator(network);
  let state = range(1, size).map(
    (): SiteTensor => operator.top.map((value, physical) => ({ left: 0, physical, right: 0, value })),
  );
  const bondDimensions = range(1, size).map((row) => {
    state = sweepAndReverse(sweepAndReverse(applyRow(state, operator)));
    report(row / size);
    return Math.max(
      ...state.map((site) =>
        bondSize(
          site.filter(({ value }) => value !== 0),
          "right",
        ),
      ),
    );
  });
  return { solutions: BigInt(close(state, operator.bottom)), bondDimensions };
}
