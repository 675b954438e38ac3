import { type Static, Type } from "@sinclair/typebox";
import { document, nullable, object, Version } from "./common.ts";
import { Settings } from "./profile.ts";

export const Host = object({ cpu: Type.String(), cores: Type.Integer(), platform: Type.String(), node: Type.String() });
export type Host = Static<typeof Host>;

export const StageRecord = object({
  id: Type.String({ pattern: "^[a-z]+(:[a-z0-9]+)?$" }),
  schema: Type.String(),
  needs: Type.Array(Type.String()),
  key: Type.String({ description: "The cache key: parameters, code and inputs." }),
  basis: Type.Optional(Type.String({ description: "The key, less the schema and the sentences in the code." })),
  sha256: Type.String({ description: "Of the artifact's bytes." }),
  seconds: Type.Number({ description: "On one core, when it was computed." }),
  commit: nullable(Type.String()),
  host: Type.Optional(object(Host.properties, "Set where a refresh ran it on another machine than the run's.")),
});
export type StageRecord = Static<typeof StageRecord>;

export const Provenance = object({
  release: Type.String(),
  profile: nullable(Settings),
  files: Type.Array(Type.String(), { description: "For analyze, which has no profile: the names of the tables read." }),
  command: Type.Array(Type.String(), { description: "The arguments that repeat the run." }),
  stages: Type.Array(StageRecord),
});
export type Provenance = Static<typeof Provenance>;

/** What a run was made from. */
export type Origin = Pick<Provenance, "profile" | "files" | "command">;

export const Manifest = document(
  "manifest",
  "How a run was made. Unlike the artifacts, it differs between equal runs.",
  {
    schemaVersion: Version,
    ...Provenance.properties,
    finished: Type.String(),
    wallSeconds: Type.Number({ description: "Of the command that made the run, without the site or any refresh." }),
    executor: Type.String(),
    workers: Type.Integer(),
    commit: nullable(Type.String()),
    code: Type.Optional(
      Type.String({ description: "A hash of all the code and reference values that made the results." }),
    ),
    host: Host,
  },
);
export type Manifest = Static<typeof Manifest>;

export const Ledger = document(
  "ledger",
  ".queens-files.json: the files in an output folder that the pipeline wrote, and so may replace.",
  {
    schemaVersion: Version,
    files: Type.Array(Type.String()),
  },
);
export type Ledger = Static<typeof Ledger>;
