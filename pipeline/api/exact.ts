import type { Density } from "../../schemas/source/density.ts";
import type { Theory, TheoryPoint } from "../../schemas/source/theory.ts";
import { InputError } from "../errors.ts";
import { exactBoard, LARGEST_DENSITY } from "../science/counting/density.ts";
import { InfiniteBoard, theoryCurve } from "../science/theory/infinite-board.ts";
import { requireInteger, shown } from "./arguments.ts";

/**
 * The infinite board, in the Bethe approximation.
 *
 * @param temperature 0 or more.
 * @returns `energy` E/N, `specificHeat` Cv/N and `entropy` S/N − ln N as plain numbers, with their `numericalError`.
 * @example
 * const gamma = -theory(0).entropy; // the Simkin constant
 */
export function theory(temperature: number): TheoryPoint {
  if (!(temperature >= 0 && Number.isFinite(temperature)))
    throw new InputError(`the temperature is ${shown(temperature)}; give a finite number, 0 or more`);
  return new InfiniteBoard().at(Math.abs(temperature));
}

/** The same at every temperature of the site's curves, with γ and the peak. */
export function wholeTheory(): Theory {
  return theoryCurve();
}

/** The density of states by enumeration, and the curves that follow. */
export function density(n: number): Density {
  return exactBoard(requireInteger("the size, for enumeration,", n, 1, LARGEST_DENSITY));
}
