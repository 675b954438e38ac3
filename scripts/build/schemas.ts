// The schemas of the stored formats, as JSON for outside tools and as Ajv's code for the pipeline.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { TSchema } from "@sinclair/typebox";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { build } from "esbuild";
import { AJV_OPTIONS, validatorFile } from "../../pipeline/engine/validation.ts";
import { SOURCES } from "./places.ts";

export async function storedFormats(): Promise<TSchema[]> {
  const formats = new Set<TSchema>();
  for (const file of readdirSync(join(SOURCES, "schemas/source")).sort())
    for (const schema of Object.values<TSchema>(await import(`../../schemas/source/${file}`)))
      if (schema.$id) formats.add(schema);
  return [...formats];
}

export function schemaFiles(formats: TSchema[]): Map<string, string> {
  return new Map(formats.map((schema) => [`schemas/${schema.$id}`, `${JSON.stringify(schema, null, 2)}\n`]));
}

/** Each is bundled with the helpers that it calls, since an installation has no Ajv. */
export async function writeValidators(formats: TSchema[], folder: string): Promise<void> {
  const ajv = new Ajv({ ...AJV_OPTIONS, messages: false, code: { source: true, optimize: false } });
  await Promise.all(
    formats.map((schema) =>
      build({
        stdin: { contents: standalone.default(ajv, ajv.compile(schema)), resolveDir: SOURCES },
        outfile: join(folder, validatorFile(schema)),
        bundle: true,
        minify: true,
        platform: "node",
        logLevel: "silent",
      }),
    ),
  );
}
