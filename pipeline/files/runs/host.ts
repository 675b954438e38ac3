import { availableParallelism, cpus } from "node:os";
import type { Manifest } from "../../../schemas/source/manifest.ts";

/** The kind of machine, and nothing that identifies it: manifests get published. */
export function describeHost(): Manifest["host"] {
  return {
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
    node: process.version,
  };
}
