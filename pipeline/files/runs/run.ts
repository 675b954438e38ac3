import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Static, TSchema } from "@sinclair/typebox";
import { Claims } from "../../../schemas/source/claims.ts";
import { Manifest, type Origin, type Provenance, type StageRecord } from "../../../schemas/source/manifest.ts";
import { decodeStored, readIfPresent, sha256 } from "../../engine/files.ts";
import { basisOf } from "../../engine/keys.ts";
import { neededStages, type Outcome } from "../../engine/stage.ts";
import { isHalfWritten } from "../../engine/staging.ts";
import { InputError } from "../../errors.ts";
import { release } from "../../paths.ts";
import { artifactPath, isRaw, kindOf, MANIFEST, placeIn } from "./layout.ts";
import { CRLF_FAULT, CRLF_REMEDY, withLineFeeds } from "./line-ends.ts";
import { parseStored } from "./stored.ts";

/** A run's artifacts, as bytes, by the id of their stage. */
export class Run<Record extends Provenance = Provenance> {
  /** Artifacts of an earlier release in today's form, by id. They stand in for the stored ones. */
  readonly migrated = new Map<string, unknown>();
  private readonly parsed = new Map<string, unknown>();

  constructor(
    readonly folder: string,
    readonly record: Record,
    readonly artifacts: Map<string, Buffer>,
  ) {}

  stage(id: string): StageRecord | undefined {
    return this.record.stages.find((stage) => stage.id === id);
  }

  /** The artifacts of these kinds of stage, in the order of the graph. Each is parsed once. */
  all<S extends TSchema>(schema: S, ...kinds: string[]): Static<S>[] {
    return [...this.artifacts]
      .filter(([id]) => kinds.includes(kindOf(id)))
      .map(([id, bytes]) => {
        if (!this.parsed.has(id)) this.parsed.set(id, parseStored(schema, bytes, join(this.folder, artifactPath(id))));
        return (this.migrated.get(id) ?? this.parsed.get(id)) as Static<S>;
      });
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

  /** What is wrong with the artifact of a damaged stage. */
  damageTo(id: string): string {
    const bytes = this.artifacts.get(id);
    if (!bytes) return "is missing";
    return sha256(withLineFeeds(bytes)) === this.stage(id)?.sha256 ? CRLF_FAULT : "was altered";
  }

  /** The cause and the remedy, if any artifact is damaged. */
  damageReport(): string | undefined {
    const damaged = this.damaged();
    if (damaged.length === 0) return undefined;
    // A real edit matters more than line endings, so it is named first.
    const id = damaged.find((each) => this.damageTo(each) !== CRLF_FAULT) ?? damaged[0];
    const fault = this.damageTo(id);
    const others = damaged.length > 1 ? `, and ${damaged.length - 1} more files do not match the manifest` : "";
    const remedy = fault === CRLF_FAULT ? CRLF_REMEDY : "copy the whole run again, or run the pipeline again";
    return `${join(this.folder, artifactPath(id))} ${fault}${others}; ${remedy}`;
  }

  requireIntact(): void {
    const report = this.damageReport();
    if (report) throw new InputError(report);
  }

  /**
   * Refuses a run that --until cut short. Such a run ends in one kind of stage, and its folder holds no later one.
   * Any other run that lacks a stage is damaged, and the guards must say so.
   */
  requireFinished(): void {
    const { stages } = this.record;
    const lacking = ["tables", "claims"].filter((id) => !this.stage(id));
    const needed = new Set(stages.flatMap(({ needs }) => needs));
    const ends = new Set(stages.filter(({ id }) => !needed.has(id)).map(({ id }) => kindOf(id)));
    if (lacking.length > 0 && ends.size === 1 && !lacking.some((id) => existsSync(join(this.folder, artifactPath(id)))))
      throw new InputError(`${this.folder} holds a run that --until cut short; finish it first`);
  }
}

function stageRecord({ stage, key, fields, header }: Outcome): StageRecord {
  return {
    id: stage.id,
    schema: stage.schema.$id ?? "",
    needs: neededStages(stage).map(({ id }) => id),
    key,
    basis: basisOf(stage, fields, key),
    sha256: header.sha256,
    seconds: Number(header.seconds.toFixed(3)),
    commit: header.commit ?? null,
  };
}

/** The run that these stages have just made. */
export function runOf(folder: string, origin: Origin, outcomes: Outcome[]): Run {
  const record = { release: release(), ...origin, stages: outcomes.map(stageRecord) };
  const present = outcomes.filter(({ content }) => content.length > 0);
  return new Run(folder, record, new Map(present.map(({ stage, content }) => [stage.id, content])));
}

export function readManifest(folder: string): Manifest | undefined {
  const bytes = readIfPresent(join(folder, MANIFEST));
  return bytes && parseStored(Manifest, bytes, join(folder, MANIFEST));
}

export function openRun(folder: string): Run<Manifest> {
  const manifest = readManifest(folder);
  if (!manifest && isHalfWritten(folder))
    throw new InputError(
      `the writing of ${folder} has not ended; if it was cut short, the same command or queens refresh completes it`,
    );
  if (!manifest)
    throw new InputError(
      `${folder} holds no run (it has no ${MANIFEST}); make one with queens reproduce --profile smoke, or name the --out folder of an earlier run`,
    );
  const artifacts = manifest.stages.flatMap(({ id }): [string, Buffer][] => {
    const content = readIfPresent(join(folder, placeIn(folder, artifactPath(id))));
    return content ? [[id, content]] : [];
  });
  const run = new Run(folder, manifest, new Map(artifacts));
  // An artifact that a newer release wrote over this one must be reported as newer, and not as damaged.
  for (const id of run.damaged())
    decodeStored(
      run.artifacts.get(id),
      join(folder, artifactPath(id)),
      id === "claims" ? Claims.properties.schemaVersion.maximum : 1,
    );
  return run;
}
