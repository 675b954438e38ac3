import type { Element, Tensors } from "../../../schemas/source/tensors.ts";

export const CHANNELS = ["column", "row", "falling", "rising"] as const;
export type Channel = (typeof CHANNELS)[number];

/** Each line takes its signal one step down the board, or along the row. */
export const STEPS: Record<Channel, [number, number]> = {
  column: [1, 0],
  row: [0, 1],
  falling: [1, 1],
  rising: [1, -1],
};

const BITS = [0, 1];
// biome-ignore format: matrices
const [EMPTY, OCCUPIED, ZERO] = [[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 0], [0, 0]]];
/** The MPO tensor of the paper's Eq. (13), as A[in][out][ket][bra]. All else derives from it and the vectors below. */
const A = [
  [EMPTY, OCCUPIED],
  [ZERO, EMPTY],
];
export const VECTORS: Tensors["vectors"] = { v0: [1, 0], v1: [0, 1], v2: [1, 1] };

/** A site tensor, and the vectors at the two ends of each line. */
export interface Network {
  elements: Element[];
  start: number[];
  end: Record<Channel, number[]>;
}

export function mpoElements(): Tensors["a"] {
  const all = BITS.flatMap((into) =>
    BITS.flatMap((out) =>
      BITS.flatMap((ket) => BITS.map((bra) => ({ bond: [into, out], ket, bra, value: A[into][out][ket][bra] }))),
    ),
  );
  return all.filter(({ value }) => value !== 0);
}

/** Eq. (16) of the paper: the product of four A's, one for each line through the site, applied to |0⟩ + |1⟩. */
export function tensorB(): Element[] {
  const elements: Element[] = [];
  for (const occupied of BITS) {
    for (let signals = 0; signals < 256; signals++) {
      const bonds = CHANNELS.map((_, k) => [(signals >> (7 - 2 * k)) & 1, (signals >> (6 - 2 * k)) & 1]);
      const state = bonds.reduceRight(
        (ket, [into, out]) => A[into][out].map(([a, b]) => a * ket[0] + b * ket[1]),
        [1, 1],
      );
      const [column, row, falling, rising] = bonds;
      if (state[occupied] !== 0) elements.push({ column, row, falling, rising, occupied, value: state[occupied] });
    }
  }
  return elements;
}

/** Eq. (18) of the paper: B summed over its physical index. */
export function tensorC(): Element[] {
  const sums = new Map<string, Element>();
  for (const { occupied: _, value, ...bonds } of tensorB()) {
    const key = JSON.stringify(bonds);
    sums.set(key, { ...bonds, value: value + (sums.get(key)?.value ?? 0) });
  }
  return [...sums.values()].filter(({ value }) => value !== 0);
}

/** Exactly one queen on each row and column, and at most one on each diagonal: Eqs. (12) and (15) of the paper. */
const ENDS = { column: "v1", row: "v1", falling: "v2", rising: "v2" } as const;

export function queensLines(): Tensors["lines"] {
  return CHANNELS.map((channel) => ({ channel, step: STEPS[channel], start: "v0", end: ENDS[channel] }));
}

export function queensNetwork(elements: Element[] = tensorC()): Network {
  const end = Object.fromEntries(CHANNELS.map((channel) => [channel, VECTORS[ENDS[channel]]]));
  return { elements, start: VECTORS.v0, end: end as Network["end"] };
}
