import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Static, TSchema } from "@sinclair/typebox";
import { Authors, Known, Paper, type Reference } from "../../../schemas/source/reference.ts";
import { decodeStored } from "../../engine/files.ts";
import { schemaErrors } from "../../engine/validation.ts";
import { InputError } from "../../errors.ts";
import { packageRoot } from "../../paths.ts";

/** A document that the pipeline stored, valid under its schema. */
export function parseStored<S extends TSchema>(schema: S, bytes: Buffer, source: string): Static<S> {
  const document = decodeStored(bytes, source, schema.properties?.schemaVersion?.maximum);
  if (document === undefined)
    throw new InputError(`${source} is not valid JSON; restore it, or run the pipeline again`);
  const [fault] = schemaErrors(schema, document);
  if (fault)
    throw new InputError(
      `${source} breaks ${schema.$id} (${fault.instancePath} ${fault.message}); restore it, or run the pipeline again`,
    );
  return document as Static<S>;
}

export function readReference(): Reference {
  const read = <S extends TSchema>(schema: S, name: string): Static<S> =>
    parseStored(schema, readFileSync(join(packageRoot, "data", name)), `data/${name}`);
  return { known: read(Known, "known.json"), paper: read(Paper, "paper.json"), authors: read(Authors, "authors.json") };
}
