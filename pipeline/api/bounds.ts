import { existsSync } from "node:fs";
import { type Bounds, Witness, WitnessShape } from "../../schemas/source/proof.ts";
import { writeAtomically } from "../engine/files.ts";
import { schemaErrors } from "../engine/validation.ts";
import { InputError, refuseNewer } from "../errors.ts";
import { explain, parseJson } from "../files/profile.ts";
import { jsonFile } from "../files/runs/exports.ts";
import { prove, Unproved } from "../science/proof/checker.ts";
import { FINE_WITNESS, findWitness } from "../science/proof/solver.ts";
import { readUserFile, requireInteger } from "./arguments.ts";
import { warnOfUnknown } from "./options.ts";

export interface BoundsOptions extends Partial<WitnessShape> {
  /** A witness to check, as a file's path or as the witness itself. By default one is found. */
  witness?: string | Witness;
  /** A file to write the witness to. */
  save?: string;
}

const MOST_BYTES = 100_000;

function validated(document: unknown, source: string): Witness {
  refuseNewer(document, source);
  const errors = schemaErrors(Witness, document);
  if (errors.length === 0) return document as Witness;
  const { cells, degree } = WitnessShape.properties;
  throw new InputError(
    `${source} is not a witness: ${explain(errors)}. A witness has up to ${cells.maximum} cells of degree up to ${degree.maximum}, with whole numbers as text; --save writes one`,
  );
}

const readWitness = (path: string): Witness => validated(parseJson(readUserFile(path, MOST_BYTES), path), path);

function shapeOf(options: BoundsOptions): WitnessShape {
  const [cells, degree] = (["cells", "degree"] as const).map((name) => {
    const { minimum = 0, maximum = 0 } = WitnessShape.properties[name];
    return requireInteger(`--${name}`, options[name] ?? FINE_WITNESS[name], minimum, maximum);
  });
  return { cells, degree };
}

/**
 * Proves an interval for the Simkin constant γ, in exact arithmetic.
 *
 * @param options The flags of `queens bounds`, by name.
 * @returns `lower` and `upper` as decimal strings, rounded outward, and the witness's `cells` and `degree`.
 * @example
 * const { lower, upper } = bounds({ cells: 4, degree: 6 });
 */
export function bounds(options: BoundsOptions = {}): Bounds {
  warnOfUnknown("bounds", options, ["witness", "cells", "degree", "save"]);
  const { witness: given, save } = options;
  if (given !== undefined && (options.cells ?? options.degree) !== undefined)
    throw new InputError("--cells and --degree shape a new witness, and a given one has its own; leave them out");
  // Only an earlier witness may be replaced.
  if (save && existsSync(save)) readWitness(save);
  const source = typeof given === "string" ? given : "the witness";
  const witness =
    given === undefined
      ? findWitness(shapeOf(options))
      : typeof given === "string"
        ? readWitness(given)
        : validated(given, source);
  try {
    const proof = prove(witness);
    if (save) writeAtomically(save, jsonFile(witness));
    return { schemaVersion: 1, ...proof, cells: witness.a.length, degree: witness.a[0].length - 1 };
  } catch (error) {
    if (error instanceof Unproved)
      throw new InputError(`${source} proves nothing: ${error.message}; correct it, or make another with --save`);
    throw error;
  }
}
