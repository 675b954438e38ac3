import { join } from "node:path";
import type { Static, TSchema } from "@sinclair/typebox";
import { Manifest, type Provenance } from "../../schemas/source/manifest.ts";
import { readIfPresent, sha256 } from "../dag/files.ts";
import { InputError } from "../errors.ts";
import { artifactPath, isRaw, kindOf, MANIFEST } from "./layout.ts";
import { decodeStored, parseStored } from "./stored.ts";

/** A run's artifacts, as bytes, by the id of their stage. */
export class Run<Record extends Provenance = Provenance> {
  constructor(
    readonly folder: string,
    readonly record: Record,
    readonly artifacts: Map<string, Buffer>,
  ) {}

  /** The artifacts of these kinds of stage, in the order of the graph. */
  all<S extends TSchema>(schema: S, ...kinds: string[]): Static<S>[] {
    return [...this.artifacts]
      .filter(([id]) => kinds.includes(kindOf(id)))
      .map(([id, bytes]) => parseStored(schema, bytes, join(this.folder, artifactPath(id))));
  }

  /** The stages whose artifact is missing, or is not the one in the manifest. */
  damaged(): string[] {
    return this.record.stages
      .filter(({ id, sha256: recorded }) => {
        const bytes = this.artifacts.get(id);
        return bytes ? sha256(bytes) !== recorded : !isRaw(id);
      })
      .map(({ id }) => id);
  }

  requireIntact(): void {
    const [id] = this.damaged();
    if (id)
      throw new InputError(
        `${join(this.folder, artifactPath(id))} is missing or was altered; run the pipeline again to restore it`,
      );
  }

  requireFinished(): void {
    if (!["tables", "claims"].every((id) => this.record.stages.some((stage) => stage.id === id))) {
      throw new InputError(`${this.folder} holds a run that --until cut short; finish it first`);
    }
  }
}

export function openRun(folder: string): Run<Manifest> {
  const bytes = readIfPresent(join(folder, MANIFEST));
  if (!bytes)
    throw new InputError(
      `${folder} holds no run (it has no ${MANIFEST}); name the --out folder of queens reproduce or queens analyze`,
    );
  const manifest = parseStored(Manifest, bytes, join(folder, MANIFEST));
  const artifacts = manifest.stages.flatMap(({ id }): [string, Buffer][] => {
    const path = join(folder, artifactPath(id));
    const content = readIfPresent(path);
    if (!content) return [];
    // Before any hash is judged: a newer artifact is not a damaged one.
    decodeStored(content, path);
    return [[id, content]];
  });
  return new Run(folder, manifest, new Map(artifacts));
}
