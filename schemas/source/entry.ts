import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, Version } from "./common.ts";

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
    units: Type.Optional(Type.Array(Type.String(), { description: "The keys of the work units that it absorbed." })),
    commit: Type.Optional(nullable(Type.String())),
  },
);
export type EntryHeader = Static<typeof EntryHeader>;
