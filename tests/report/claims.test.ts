// The rules on the published run's artifacts, and on copies changed so that a verdict must turn.

import { join } from "node:path";
import { expect, it } from "vitest";
import { openFinishedRun } from "../../pipeline/api/runs.ts";
import { readReference } from "../../pipeline/files/runs/stored.ts";
import { claimsStage } from "../../pipeline/stages/report.ts";
import { readJson } from "../support/cli.ts";
import { root } from "../support/machine.ts";

const { artifacts, migrated } = openFinishedRun(join(root, "data/published"));
const all = (kind) =>
  [...artifacts]
    .filter(([id]) => id.split(":")[0] === kind)
    .map(([id, bytes]) => structuredClone(migrated.get(id)) ?? JSON.parse(bytes));

function judged(change = (_evidence) => {}) {
  const evidence = {
    ...Object.fromEntries(["summary", "comparison", "theory", "tensors"].map((kind) => [kind, all(kind)[0]])),
    tables: all("jackknife"),
    curves: all("peak"),
    dynamics: all("dynamics"),
    byMethod: all("count"),
    densities: all("density"),
  };
  change(evidence);
  return Object.fromEntries(
    claimsStage({}, readReference())
      .run(evidence)
      .claims.map((claim) => [claim.id, claim]),
  );
}

const board = (list, size) => list.find(({ n }) => n === size);
const untouched = judged();

it.each([
  [
    "finite-size-dominates",
    "differs",
    ({ summary }) => Object.assign(board(summary.sizes, 1024).gamma, { value: 1.93 }),
  ],
  [
    "exact-entropy",
    "reproduced",
    ({ summary }) => Object.assign(board(summary.sizes, 8).gammaTrapezoid, { value: 1.52 }),
  ],
  ["cold-cutoff", "reproduced", ({ tables }) => Object.assign(board(tables, 1024).points[0].energy, { value: 1e-4 })],
  [
    "table-2-positions",
    "differs",
    ({ summary }) => Object.assign(board(summary.sizes, 256).peak.temperature, { value: 0.243 }),
  ],
  [
    "energy-collapse",
    "differs",
    (evidence) => Object.assign(evidence, { curves: evidence.curves.filter(({ n }) => n >= 64) }),
  ],
  [
    "acceptance-collapse",
    "reproduced",
    ({ dynamics }) => Object.assign(board(dynamics, 32).points.at(-1).acceptance, { value: 0.5 }),
  ],
  ["tau-peaks", "differs", ({ dynamics }) => Object.assign(board(dynamics, 8).points[0].tau, { value: 10 })],
])("%s is judged '%s', and turns with its evidence", (id, verdict, change) => {
  const other = verdict === "differs" ? "reproduced" : "differs";
  expect([untouched[id].verdict, judged(change)[id].verdict]).toEqual([verdict, other]);
});

it("the power law is refitted at the paper's sizes alone", () => {
  const spoiled = judged(({ summary }) => {
    for (const n of [100, 2048, 4096]) board(summary.sizes, n).gammaTrapezoid.value = 3;
  });
  expect(spoiled["power-law-exponent"]).toEqual(untouched["power-law-exponent"]);
});

it("the gap between the energies is that of the closed form for a hot board of side 32", () => {
  const gap = 1 - ((5 * 32 - 1) * 31) / (3 * 32 * 33) / (5 / 3);
  expect(Number.parseFloat(untouched["energy-collapse"].ours)).toBeCloseTo(100 * gap, 0);
});

it("every claim of the first release keeps its id", () => {
  const { claims } = readJson(root, "tests/fixtures/v1/run/artifacts/claims.json");
  expect(Object.keys(untouched)).toEqual(expect.arrayContaining(claims.map(({ id }) => id)));
});
