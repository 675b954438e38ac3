// Where things are in a run's folder.
import { existsSync } from "node:fs";
import { join, posix } from "node:path";

/** Contents by relative path, with forward slashes. */
export type Files = Map<string, Buffer>;

export const MANIFEST = "manifest.json";
/** In a baseline: the checks that its run passed. */
export const PASSED_CHECKS = "checks.json";
export const CRATE = "ro-crate-metadata.json";
/** The points, in the authors' format. */
export const DAT_EXPORTS = "exports/dat";

const MEDIA_TYPES: Record<string, string> = { ".json": "application/json", ".csv": "text/csv", ".tex": "text/x-tex" };
export const mediaType = (name: string): string => MEDIA_TYPES[posix.extname(name)] ?? "text/plain";

export function prefixed(prefix: string, files: Files): Files {
  return new Map([...files].map(([name, content]) => [`${prefix}/${name}`, content]));
}

export function isSiteFile(name: string): boolean {
  return name.startsWith("site/");
}

export function kindOf(id: string): string {
  return id.split(":")[0];
}

/** Some of the stages, by kind where a whole kind is meant, as in "integrate, peak:8". */
export function byKind(some: string[], all: { id: string }[]): string {
  const isWhole = (kind: string): boolean => all.every(({ id }) => kindOf(id) !== kind || some.includes(id));
  return [...new Set(some.map((id) => (isWhole(kindOf(id)) ? kindOf(id) : id)))].join(", ");
}

export function artifactPath(id: string): string {
  return id === "summary" ? "summary.json" : `artifacts/${id.replace(":", "-")}.json`;
}

/** Raw bins are nine tenths of a run's bytes, and nothing after the jackknife reads them. Sites and archives leave them out. */
export function isRaw(id: string): boolean {
  return kindOf(id) === "simulate";
}

/** Zenodo and some archivers put every file into one folder. */
export function isFlattened(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name));
  return has(MANIFEST) && has("theory.json") && !has("artifacts");
}

/** Where this folder keeps one of a run's files. */
export function placeIn(folder: string, name: string): string {
  return isFlattened(folder) ? posix.basename(name) : name;
}
