import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { $ } from "zx";
import type { Manifest, StageRecord } from "../../schemas/source/manifest.ts";
import { readIfPresent } from "../dag/files.ts";
import type { Outcome } from "../dag/run.ts";
import { neededStages } from "../dag/stage.ts";
import { isCheckout, packageRoot } from "../paths.ts";

/** The commit of this copy of queens, marked if its code has been edited. A package recorded it when it was packed. */
export async function currentCommit(): Promise<string | null> {
  if (!isCheckout()) return readIfPresent(join(packageRoot, "dist/commit"))?.toString() ?? null;
  if (!existsSync(join(packageRoot, ".git"))) return null;
  const git = $({ cwd: packageRoot, quiet: true, nothrow: true });
  const [head, edits] = await Promise.all([
    git`git rev-parse HEAD`,
    git`git --no-optional-locks status --porcelain -- pipeline schemas scripts`,
  ]);
  return head.ok ? `${head.stdout.trim()}${edits.stdout ? "-dirty" : ""}` : null;
}

export function stageRecord({ stage, key, header }: Omit<Outcome, "ran">): StageRecord {
  return {
    id: stage.id,
    schema: stage.schema.$id ?? "",
    needs: neededStages(stage).map(({ id }) => id),
    key,
    sha256: header.sha256,
    seconds: Number(header.seconds.toFixed(3)),
    commit: header.commit ?? null,
  };
}

/** The kind of machine, and nothing that identifies it: manifests get published. */
export function describeHost(): Manifest["host"] {
  return {
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.version,
  };
}
