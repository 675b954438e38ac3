// One row of the network as a matrix product operator: the transfer matrix 𝒯 of the paper's Eq. (19).
//
// A column's physical index packs the three signals that enter its next site: column, ↘ and ↗.
// The bond between two columns packs the three that cross between them: row, ↘ and ↗.
import { pow } from "../math.ts";
import { range } from "../statistics/sums.ts";
import type { Network } from "./tensors.ts";

export const TRIPLES = 8;

export interface RowOperator {
  entries: { left: number; into: number; out: number; right: number; value: number }[];
  /** The bond's boundary vectors, and the physical index's above the first row and below the last. */
  leftEnd: number[];
  rightEnd: number[];
  top: number[];
  bottom: number[];
}

const pack = (straight: number, falling: number, rising: number): number => 4 * straight + 2 * falling + rising;

function product(straight: number[], falling: number[], rising: number[]): number[] {
  return range(0, TRIPLES - 1).map((triple) => straight[triple >> 2] * falling[(triple >> 1) & 1] * rising[triple & 1]);
}

export function rowOperator({ elements, start, end }: Network): RowOperator {
  // The neighbours' diagonal signals pass through to this column's next site.
  const entries = elements.flatMap(({ column, row, falling, rising, value }) =>
    [0, 1].flatMap((fromLeft) =>
      [0, 1].map((fromRight) => ({
        left: pack(row[0], fromLeft, rising[1]),
        into: pack(column[0], falling[0], rising[0]),
        out: pack(column[1], fromLeft, fromRight),
        right: pack(row[1], falling[1], fromRight),
        value,
      })),
    ),
  );
  return {
    entries,
    leftEnd: product(start, start, end.rising),
    rightEnd: product(end.row, end.falling, start),
    top: product(start, start, start),
    bottom: product(end.column, end.falling, end.rising),
  };
}

/** The nonzero elements of 𝒯, as pairs of basis states. A state's base-8 digits are the columns' physical indices. */
function transfer({ entries, leftEnd, rightEnd }: RowOperator, size: number): { from: number[]; to: number[] } {
  const byBond = range(0, TRIPLES - 1).map((bond) => entries.filter(({ left, value }) => left === bond && value !== 0));
  const elements = { from: [] as number[], to: [] as number[] };
  const extend = (column: number, bond: number, from: number, to: number): void => {
    if (column < size)
      for (const { into, out, right } of byBond[bond])
        extend(column + 1, right, from * TRIPLES + into, to * TRIPLES + out);
    else if (rightEnd[bond] !== 0) {
      elements.from.push(from);
      elements.to.push(to);
    }
  };
  for (const [bond, value] of leftEnd.entries()) if (value !== 0) extend(0, bond, 0, 0);
  return elements;
}

/** For k = 1 … N + 1, how many basis states 𝒯^k does not annihilate. No element is negative, so nothing cancels. */
export function survivors(network: Network, size: number): number[] {
  const { from, to } = transfer(rowOperator(network), size);
  let alive = new Uint8Array(pow(TRIPLES, size)).fill(1);
  return range(1, size + 1).map(() => {
    const before = alive;
    alive = new Uint8Array(before.length);
    for (let i = 0; i < from.length; i++) alive[from[i]] |= before[to[i]];
    return alive.reduce((count, each) => count + each, 0);
  });
}
