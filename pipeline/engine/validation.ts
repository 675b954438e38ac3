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
/** Small artifacts are indented, for people and for diffs. */
const LONGEST_INDENTED = 16000;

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

function refuseNonFinite(item: unknown, key: string, source: string): void {
  if (typeof item === "number" && !Number.isFinite(item)) throw new RunError(`${source} produced ${item} for "${key}"`);
  if (Array.isArray(item)) for (const member of item) refuseNonFinite(member, key, source);
  else if (typeof item === "object" && item !== null)
    for (const [name, member] of Object.entries(item)) refuseNonFinite(member, name, source);
}

/** JSON text that is valid under the schema. A NaN would be saved as null, which a schema may allow, so it is refused first. */
export function serialize(schema: TSchema, value: unknown, source: string): string {
  refuseNonFinite(value, "", source);
  const text = JSON.stringify(value);
  const saved: unknown = JSON.parse(text);
  const [fault] = schemaErrors(schema, saved);
  if (fault)
    throw new RunError(
      `${source} produced an artifact that breaks ${schema.$id}: ${fault.instancePath} ${fault.message}`,
    );
  return `${text.length < LONGEST_INDENTED ? JSON.stringify(saved, null, 2) : text}\n`;
}
