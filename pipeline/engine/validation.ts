import type { TSchema } from "@sinclair/typebox";
import { Ajv, type ErrorObject } from "ajv";
import { RunError } from "../errors.ts";

// Every command compiles schemas, so that must be quick. A test checks the schemas themselves.
const ajv = new Ajv({
  verbose: true,
  addUsedSchema: false,
  meta: false,
  validateSchema: false,
  code: { optimize: false },
});
/** Small artifacts are indented, for people and for diffs. */
const LONGEST_INDENTED = 16000;

export function schemaErrors(schema: TSchema, document: unknown): ErrorObject[] {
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
