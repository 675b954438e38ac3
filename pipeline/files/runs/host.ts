import { cpus } from "node:os";
import type { Manifest } from "../../../schemas/source/manifest.ts";
import { usableCores } from "../../engine/cores.ts";

/** The kind of machine, and nothing that identifies it: manifests get published. */
export function describeHost(): Manifest["host"] {
  return {
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: usableCores(),
    platform: `${process.platform} ${process.arch}`,
    node: process.version,
  };
}
