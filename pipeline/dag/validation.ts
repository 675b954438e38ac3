import type { TSchema } from "@sinclair/typebox";
import { Ajv, type ErrorObject } from "ajv";
import { RunError } from "../errors.ts";

const ajv = new Ajv({ verbose: true, addUsedSchema: false });
/** Small artifacts are indented, for people and for diffs. */
const LONGEST_INDENTED = 16000;

export function schemaErrors(schema: TSchema, document: unknown): ErrorObject[] {
  const validate = ajv.compile(schema);
  return validate(document) ? [] : (validate.errors ?? []);
}

/** JSON text that is valid under the schema. A NaN would be saved as null, which a schema may allow, so it is refused first. */
export function serialize(schema: TSchema, value: unknown, source: string): string {
  const refuseNonFinite = (key: string, item: unknown): unknown => {
    if (typeof item === "number" && !Number.isFinite(item))
      throw new RunError(`${source} produced ${item} for "${key}"`);
    return item;
  };
  const text = JSON.stringify(value, refuseNonFinite);
  const saved: unknown = JSON.parse(text);
  const [fault] = schemaErrors(schema, saved);
  if (fault)
    throw new RunError(
      `${source} produced an artifact that breaks ${schema.$id}: ${fault.instancePath} ${fault.message}`,
    );
  return `${text.length < LONGEST_INDENTED ? JSON.stringify(saved, null, 2) : text}\n`;
}
