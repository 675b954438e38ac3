// What a repository such as Zenodo needs beside an archive: checksums, and a description by the
// RO-Crate specification 1.1 (https://w3id.org/ro/crate/1.1).
import type { Manifest } from "../../../schemas/source/manifest.ts";
import type { Paper } from "../../../schemas/source/reference.ts";
import { sha256 } from "../../engine/files.ts";
import { quoteWord } from "../../engine/quote.ts";
import { jsonFile } from "./exports.ts";
import { artifactPath, CRATE, type Files, MANIFEST, mediaType } from "./layout.ts";

const CHECKSUMS = "SHA256SUMS";
const SPECIFICATION = "https://w3id.org/ro/crate/1.1";
const LICENCE = "https://spdx.org/licenses/MIT";

const link = (id: string): { "@id": string } => ({ "@id": id });

function describe(
  files: Files,
  { profile, stages, finished, release, commit, command }: Manifest,
  paper: Paper,
  address: string | undefined,
): object {
  const parts = [...files].map(([name, content]) => {
    const stage = stages.find(({ id }) => artifactPath(id) === name);
    return {
      "@id": name,
      "@type": "File",
      name,
      description: stage
        ? `The stage ${stage.id}, valid under ${stage.schema}.`
        : name === MANIFEST
          ? "How the run was made."
          : "Results from the stages, in another format.",
      encodingFormat: mediaType(name),
      contentSize: String(content.length),
      sha256: sha256(content),
    };
  });
  const article = `https://arxiv.org/abs/${paper.arxiv}`;
  const subject = profile ? `the profile ${profile.name} with seed ${profile.seed}` : "an analysis of outside tables";
  return {
    // Version 1.1 has no term for a checksum.
    "@context": [`${SPECIFICATION}/context`, { sha256: "http://schema.org/sha256" }],
    "@graph": [
      { "@id": CRATE, "@type": "CreativeWork", conformsTo: link(SPECIFICATION), about: link("./") },
      {
        "@id": "./",
        "@type": "Dataset",
        name: `The N-queens lattice gas, recomputed: ${subject}`,
        description: `A recomputation of "${paper.title}" (${paper.authors}, ${paper.year}). The command "queens audit" verifies it.`,
        datePublished: finished,
        license: link(LICENCE),
        isBasedOn: link(paper.repository),
        citation: link(article),
        mentions: link("#run"),
        hasPart: [...files.keys(), CHECKSUMS].map(link),
      },
      ...parts,
      { "@id": CHECKSUMS, "@type": "File", name: "Checksums, for sha256sum -c", encodingFormat: "text/plain" },
      { "@id": article, "@type": "ScholarlyArticle", name: paper.title },
      { "@id": LICENCE, "@type": "CreativeWork", name: "MIT License" },
      { "@id": paper.repository, "@type": "CreativeWork", name: `${paper.title}: the authors' code and data` },
      {
        "@id": "#queens",
        "@type": "SoftwareApplication",
        name: "queens",
        version: release,
        ...(address ? { url: address } : {}),
        ...(commit ? { identifier: commit } : {}),
      },
      {
        "@id": "#run",
        "@type": "CreateAction",
        name: ["queens", ...command].map(quoteWord).join(" "),
        endTime: finished,
        instrument: link("#queens"),
        result: [...files.keys()].map(link),
      },
    ],
  };
}

/** The files, with their description and the checksums of both. */
export function asCrate(files: Files, manifest: Manifest, paper: Paper, address: string | undefined): Files {
  const described = new Map([...files, [CRATE, jsonFile(describe(files, manifest, paper, address))]]);
  const sums = [...described].map(([name, content]) => `${sha256(content)}  ${name}\n`);
  return new Map([...described, [CHECKSUMS, Buffer.from(sums.join(""))]]);
}
