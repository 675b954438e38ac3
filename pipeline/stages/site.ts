import { Site } from "../../schemas/source/site.ts";
import { sha256 } from "../dag/files.ts";
import { defineStage, type Stage } from "../dag/stage.ts";
import type { Files } from "../runs/output-folder.ts";
import { buildSite, siteSources } from "../website/build.ts";

/** `run` holds what the site shows: the artifacts, their exports and their provenance. */
export function siteStage(run: Files): Stage<Site> {
  return defineStage({
    kind: "site",
    // Astro runs in another process, where the code's fingerprint cannot see what it reads.
    params: [...siteSources(), ...run].map(([name, content]) => [name, sha256(content)]),
    schema: Site,
    seconds: 12,
    async run(_, { signal }) {
      const files = [...(await buildSite(run, signal))].map(([name, content]) => [name, content.toString("base64")]);
      return { schemaVersion: 1 as const, files: Object.fromEntries(files) };
    },
  });
}
