// Where things are in a run's folder.

export const MANIFEST = "manifest.json";
/** The points, in the authors' format. */
export const DAT_EXPORTS = "exports/dat";

export function isSiteFile(name: string): boolean {
  return name.startsWith("site/");
}

export function kindOf(id: string): string {
  return id.split(":")[0];
}

export function artifactPath(id: string): string {
  return id === "summary" ? "summary.json" : `artifacts/${id.replace(":", "-")}.json`;
}

/** Raw bins are nine tenths of a run's bytes, and nothing after the jackknife reads them. Sites and archives leave them out. */
export function isRaw(id: string): boolean {
  return kindOf(id) === "simulate";
}
