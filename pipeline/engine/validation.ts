import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { TSchema } from "@sinclair/typebox";
import { Ajv, type ErrorObject } from "ajv";
import { RunError } from "../errors.ts";
import { builtFile } from "../paths.ts";
import { sha256 } from "./files.ts";

/** A test checks the schemas themselves. */
export const AJV_OPTIONS = { addUsedSchema: false, meta: false, validateSchema: false };
let ajv: Ajv | undefined;

/** Compiling takes longer than most stages, so the build does it for every stored format. */
export function validatorFile(schema: TSchema): string {
  return `validators/${sha256(JSON.stringify(schema)).slice(0, 16)}.cjs`;
}

const validators = new WeakMap<TSchema, (document: unknown) => boolean>();

function passesBuiltValidator(schema: TSchema, document: unknown): boolean {
  if (!validators.has(schema)) {
    const path = builtFile(validatorFile(schema));
    validators.set(schema, existsSync(path) ? createRequire(import.meta.url)(path) : () => false);
  }
  return validators.get(schema)?.(document) === true;
}

export function schemaErrors(schema: TSchema, document: unknown): ErrorObject[] {
  if (passesBuiltValidator(schema, document)) return [];
  // The built validators give no details.
  ajv ??= new Ajv({ ...AJV_OPTIONS, verbose: true, code: { optimize: false } });
  const validate = ajv.compile(schema);
  return validate(document) ? [] : (validate.errors ?? []);
}

/** It takes the text, since what is valid in memory may not be once it is saved. */
export function requireValid(schema: TSchema, text: string, source: string): void {
  const [fault] = schemaErrors(schema, JSON.parse(text));
  if (fault)
    throw new RunError(
      `${source} produced an artifact that breaks ${schema.$id}: ${fault.instancePath} ${fault.message}`,
    );
}
