import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Size, Version } from "./common.ts";
import { Point } from "./table.ts";

const number = Type.Number();
const Top = nullable(
  object({ temperature: number, specificHeat: number }, "Null if it lies beyond the temperatures that were solved."),
);

export const Fillings = document("fillings", "Chains with other numbers of queens than N. Values are for each queen.", {
  schemaVersion: Version,
  n: Size,
  boards: Type.Array(object({ queens: Type.Integer({ minimum: 1 }), points: Type.Array(Point) })),
});
export type Fillings = Static<typeof Fillings>;

export const Isochore = object(
  {
    density: number,
    points: Type.Array(
      object({ temperature: number, specificHeat: number, rowsAndColumns: number, diagonals: number }),
    ),
    maxima: Type.Integer({ description: "How many the specific heat has." }),
    peaks: object({ specificHeat: Top, rowsAndColumns: Top, diagonals: Top }),
    isConcave: Type.Boolean({ description: "Whether no line's variance ever exceeds its mean." }),
  },
  "The specific heat of each queen at one density, and the shares of it that the two kinds of line hold.",
);
export type Isochore = Static<typeof Isochore>;

export const Ground = object({
  density: number,
  temperature: Type.Number({ description: "0 up to density 1. Beyond it, the coldest that was solved." }),
  isSettled: Type.Boolean({ description: "Whether further cooling would change nothing that a plot shows." }),
  energy: number,
  entropy: Type.Number({ description: "S/M − ln N." }),
});
export type Ground = Static<typeof Ground>;

const Predicted = nullable(object({ value: number, remainder: number }));

export const Plane = document("plane", "The theory of the infinite board over temperature and density.", {
  schemaVersion: Version,
  isochores: Type.Array(Isochore),
  reversals: Type.Array(number, {
    description: "The densities at which the peaks of the two shares change their order.",
  }),
  ground: Type.Array(Ground),
  tested: Type.Array(
    object({ queens: Type.Integer(), temperature: number, energy: Predicted, specificHeat: Predicted }),
    { description: "The finite-board law at each point of fillings.json. Null where it does not hold." },
  ),
});
export type Plane = Static<typeof Plane>;
