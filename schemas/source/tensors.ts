import { type Static, Type } from "@sinclair/typebox";
import { document, object, Size, Version } from "./common.ts";

const Bit = Type.Integer({ minimum: 0, maximum: 1 });
const Bond = Type.Array(Bit, { minItems: 2, maxItems: 2, description: "The signal in, and the signal out." });
const Vector = Type.Array(Type.Integer(), { minItems: 2, maxItems: 2 });

export const Element = object(
  { column: Bond, row: Bond, falling: Bond, rising: Bond, occupied: Type.Optional(Bit), value: Type.Integer() },
  "A nonzero element of a site tensor. Only B has the physical index, occupied.",
);
export type Element = Static<typeof Element>;

export const Tensors = document("tensors", "The paper's tensor network, derived from the MPO tensor A.", {
  schemaVersion: Version,
  a: Type.Array(object({ bond: Bond, ket: Bit, bra: Bit, value: Type.Integer() })),
  vectors: object({ v0: Vector, v1: Vector, v2: Vector }),
  lines: Type.Array(
    object(
      { channel: Type.String(), step: Vector, start: Type.String(), end: Type.String() },
      "A family of lines: its step in rows and columns, and the vectors at its ends.",
    ),
  ),
  b: Type.Array(Element),
  c: Type.Array(Element),
  board: object(
    { n: Size, solutions: Type.Array(Type.Array(Type.Integer())) },
    "B contracted with its physical legs open: each solution's column in each row.",
  ),
  nilpotency: Type.Array(
    object({
      n: Size,
      basisStates: Type.Integer(),
      survivors: Type.Array(Type.Integer(), {
        description: "The basis states that 𝒯^k does not annihilate, for k = 1 … N + 1.",
      }),
    }),
  ),
});
export type Tensors = Static<typeof Tensors>;
