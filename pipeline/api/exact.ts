import type { Density } from "../../schemas/source/density.ts";
import type { TheoryPoint } from "../../schemas/source/theory.ts";
import { InputError } from "../errors.ts";
import { LARGEST_DENSITY } from "../exact/density.ts";
import { runDensity } from "../tasks/density.ts";
import { InfiniteBoard } from "../theory/infinite-board.ts";
import { requireInteger, shown } from "./arguments.ts";

/** E/N, Cv/N and S/N − ln N of the infinite board, with their numerical errors. */
export function theory(temperature: number): TheoryPoint {
  if (!(temperature >= 0 && Number.isFinite(temperature)))
    throw new InputError(`the temperature is ${shown(temperature)}; give a finite number, 0 or more`);
  return new InfiniteBoard().at(Math.abs(temperature));
}

/** The density of states by enumeration, and the curves that follow. */
export function density(n: number): Density {
  return runDensity(requireInteger("the size, for enumeration,", n, 1, LARGEST_DENSITY));
}
