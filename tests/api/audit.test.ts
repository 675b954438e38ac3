import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { queens, queensJson, readJson, scratch } from "../support/cli.ts";
import { root } from "../support/machine.ts";
import { copyOf, tinyRun } from "../support/shared.ts";

const archived = join(scratch(), "archive");
await queensJson(["archive", join(await tinyRun(), "out"), "--out", archived]);
const sha256 = (content) => createHash("sha256").update(content).digest("hex");

function rewrite(folder, name, change) {
  const document = readJson(folder, name);
  change(document);
  writeFileSync(join(folder, name), JSON.stringify(document));
}

/** Changes an artifact, and its hash in the manifest to match. */
function forge(folder, id, change) {
  const name = `artifacts/${id.replace(":", "-")}.json`;
  rewrite(folder, name, change);
  rewrite(folder, "manifest.json", ({ stages }) => {
    stages.find((stage) => stage.id === id).sha256 = sha256(readFileSync(join(folder, name)));
  });
}

async function audited(folder, ...flags) {
  const { status, stdout, stderr } = await queens(["audit", folder, "--json", ...flags]);
  const report = JSON.parse(stdout);
  return {
    status,
    stderr,
    ...report,
    different: report.units.filter(({ matches }) => !matches).map(({ name }) => name),
  };
}

it("with enough time it covers all of a run, raw bins included", async () => {
  const { status, passed, share, units, otherCode } = await audited(join(await tinyRun(), "out"), "--seconds", 1000);
  expect([status, passed, otherCode, share]).toEqual([0, true, null, expect.closeTo(1, 6)]);
  expect(new Set(units.map(({ kind }) => kind))).toEqual(new Set(["chain", "populations", "stage"]));
});

it("a changed point fails, even with its hash updated, and the forged chain and batch are named", async () => {
  const folder = copyOf(archived);
  forge(folder, "jackknife:12", ({ points }) => {
    points[9].energy.value *= 1 + 1e-15;
  });
  forge(folder, "dynamics:6", ({ points }) => points.push({ ...points[0], temperature: 9 }));
  forge(folder, "estimate:12", ({ batches }) => {
    batches[1].sum += 1e-9;
  });
  const { status, passed, different } = await audited(folder, "--seconds", 1000);
  expect([status, passed]).toEqual([1, false]);
  expect(different).toEqual(
    expect.arrayContaining([
      "simulate:12 at T = 0.2",
      "dynamics:6, its list of temperatures",
      expect.stringMatching(/^estimate:12, populations/),
      expect.stringMatching(/^integrate:12, against/),
    ]),
  );
});

it("a manifest with the wrong seed fails, however small the sample", async () => {
  const folder = copyOf(archived);
  rewrite(folder, "manifest.json", ({ profile }) => profile.seed++);
  const { status, different, share } = await audited(folder, "--seconds", 0.1, "--seed", 1);
  expect([status, different, share < 1]).toEqual([
    1,
    expect.arrayContaining([expect.stringMatching(/^simulate:6, against/)]),
    true,
  ]);
});

it("a run of other code is said to be so, with its commit", async () => {
  const folder = scratch();
  cpSync(join(root, "tests/fixtures/v1/run"), folder, { recursive: true });
  rewrite(folder, "manifest.json", (manifest) => Object.assign(manifest, { commit: "3863ae0" }));
  expect(await audited(folder, "--seconds", 0.1)).toMatchObject({
    status: 0,
    passed: null,
    stderr: expect.stringContaining("git checkout 3863ae0"),
  });
});

it("an archive is an RO-Crate that lists every file, and its checksums hold", () => {
  const graph = readJson(archived, "ro-crate-metadata.json")["@graph"];
  const byId = Object.fromEntries(graph.map((entity) => [entity["@id"], entity]));
  // What sections 6 and 7 of the specification require.
  expect(byId["ro-crate-metadata.json"]).toMatchObject({
    "@type": "CreativeWork",
    about: { "@id": "./" },
    conformsTo: { "@id": "https://w3id.org/ro/crate/1.1" },
  });
  const text = expect.any(String);
  expect(byId["./"]).toMatchObject({
    "@type": "Dataset",
    name: text,
    description: text,
    license: { "@id": text },
    datePublished: expect.stringMatching(/^\d{4}-\d\d-\d\dT/),
  });
  const links = [...JSON.stringify(graph).matchAll(/\{"@id":"([^"]+)"\}/g)].map(([, id]) => id);
  expect([links.filter((id) => !byId[id]), graph.length]).toEqual([
    ["https://w3id.org/ro/crate/1.1"],
    Object.keys(byId).length,
  ]);
  const files = readdirSync(archived, { recursive: true }).filter((name) => !/^(\.|ro-crate|artifacts$)/.test(name));
  expect(byId["./"].hasPart.map((part) => part["@id"]).sort()).toEqual(files.sort());
  expect(byId["summary.json"].sha256).toBe(sha256(readFileSync(join(archived, "summary.json"))));
  const { status, stdout } = spawnSync("shasum", ["-a", "256", "-c", "SHA256SUMS"], {
    cwd: archived,
    encoding: "utf8",
  });
  expect([status, stdout.match(/OK/g).length]).toEqual([0, files.length]);
});
