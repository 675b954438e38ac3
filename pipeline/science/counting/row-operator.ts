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

/**
 * 𝒯 on every basis state, whose base-8 digits are the columns' physical indices: the states that each one goes to.
 * States that start with the same digits share that part of the work.
 */
function transfer({ entries, leftEnd, rightEnd }: RowOperator, size: number): number[][] {
  let terms = leftEnd.flatMap((value, bond) => (value === 0 ? [] : [{ bond, from: 0, to: 0 }]));
  const byBond = range(0, TRIPLES - 1).map((bond) => entries.filter(({ left, value }) => left === bond && value !== 0));
  for (let column = 0, place = 1; column < size; column++, place *= TRIPLES)
    terms = terms.flatMap(({ bond, from, to }) =>
      byBond[bond].map(({ into, out, right }) => ({ bond: right, from: from + into * place, to: to + out * place })),
    );
  const images = Array.from({ length: pow(TRIPLES, size) }, (): number[] => []);
  for (const { bond, from, to } of terms) if (rightEnd[bond] !== 0) images[from].push(to);
  return images;
}

/** For k = 1 … N + 1, how many basis states 𝒯^k does not annihilate. No element is negative, so nothing cancels. */
export function survivors(network: Network, size: number): number[] {
  const images = transfer(rowOperator(network), size);
  let alive = images.map(() => true);
  return range(1, size + 1).map(() => {
    alive = images.map((terms) => terms.some((state) => alive[state]));
    return alive.filter(Boolean).length;
  });
}
