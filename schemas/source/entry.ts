import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Version } from "./common.ts";

const Hash = Type.String();

export const StageKey = object(
  { id: Type.String(), code: Hash, task: nullable(Hash), params: Hash, inputs: Hash, provenance: Hash, schema: Hash },
  "The record whose hash is a stage's key. pipeline/engine/keys.ts gives the reason for each field.",
);
export type StageKey = Static<typeof StageKey>;

export const EntryHeader = document(
  "cache-entry",
  "The first line of a cache entry. The rest of the file is its content.",
  {
    schemaVersion: Version,
    sha256: Type.String({ description: "Of the content." }),
    module: Type.String({ description: "The stage or task that made it." }),
    code: Type.String({ description: "That module's fingerprint." }),
    seconds: Type.Number({ description: "The time that it took on one core." }),
    id: Type.Optional(Type.String()),
    params: Type.Optional(Type.String()),
    key: Type.Optional(StageKey),
    units: Type.Optional(Type.Array(Type.String(), { description: "The keys of the units that it gathered." })),
    commit: Type.Optional(nullable(Type.String())),
  },
);
export type EntryHeader = Static<typeof EntryHeader>;
