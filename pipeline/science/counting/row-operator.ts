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

/** 𝒯 on one basis state, whose base-8 digits are the columns' physical indices. Returns its nonzero terms. */
function transfer(operator: RowOperator, size: number, state: number): { state: number; value: number }[] {
  let terms = operator.leftEnd.map((value, bond) => ({ bond, state: 0, value }));
  for (let column = 0; column < size; column++) {
    const place = pow(TRIPLES, column);
    const fitting = operator.entries.filter(({ into }) => into === Math.floor(state / place) % TRIPLES);
    terms = terms.flatMap((term) =>
      fitting
        .filter(({ left }) => left === term.bond && term.value !== 0)
        .map(({ out, right, value }) => ({ bond: right, state: term.state + out * place, value: term.value * value })),
    );
  }
  return terms
    .map(({ bond, state, value }) => ({ state, value: value * operator.rightEnd[bond] }))
    .filter(({ value }) => value !== 0);
}

/** For k = 1 … N + 1, how many basis states 𝒯^k does not annihilate. No element is negative, so nothing cancels. */
export function survivors(network: Network, size: number): number[] {
  const operator = rowOperator(network);
  const images = range(0, pow(TRIPLES, size) - 1).map((state) => transfer(operator, size, state));
  let alive = images.map(() => true);
  return range(1, size + 1).map(() => {
    alive = images.map((terms) => terms.some(({ state }) => alive[state]));
    return alive.filter(Boolean).length;
  });
}
