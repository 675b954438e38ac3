import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { InputError, simulate } from "../../pipeline/index.ts";
import { queensJson, scratch } from "../support/cli.ts";
import { placements } from "../support/enumerate.ts";
import { expectAgreement } from "../support/limits.ts";
import { seedOf } from "../support/seed.ts";

const LINES = { rows: (r) => r, columns: (_, c) => c, diagonals: (r, c) => r - c, antidiagonals: (r, c) => r + c };

it("the built-in observables and a ratio of means agree with enumeration at N = 5", async () => {
  const [sums, temperature] = [{}, 0.6];
  for (const { sites, energy } of placements(5, 5)) {
    const add = (name, value) => {
      sums[name] = (sums[name] ?? 0) + value * Math.exp(-energy / temperature);
    };
    add("weight", 1);
    add("energy", energy);
    for (const [family, lineOf] of Object.entries(LINES)) {
      const counts = new Map();
      for (const line of sites.map((site) => lineOf(Math.floor(site / 5), site % 5)))
        counts.set(line, (counts.get(line) ?? 0) + 1);
      const empty = (family.endsWith("diagonals") ? 9 : 5) - counts.size;
      for (const group of ["lines", family]) add(`${group}.0`, empty);
      for (const k of counts.values()) {
        add(`conflicts.${family}`, (k * (k - 1)) / 2);
        for (const group of ["lines", family]) add(`${group}.${k > 2 ? "more" : k}`, 1);
      }
    }
  }
  const {
    observables: { share, ...builtIn },
  } = await simulate({
    size: 5,
    temperature,
    sweeps: 2e5,
    seed: seedOf(1),
    observables: ["energy", "conflicts", "lines", ...Object.keys(LINES)],
    evaluables: [{ name: "share", value: (means) => means["conflicts.rows"] / means.energy }],
  });
  expect(Object.keys(builtIn).sort()).toEqual(
    Object.keys(sums)
      .filter((name) => name !== "weight")
      .sort(),
  );
  for (const [name, found] of Object.entries(builtIn)) expectAgreement(found, sums[name] / sums.weight, 200, name);
  expectAgreement(share, sums["conflicts.rows"] / sums.energy);
});

it.each([
  [{ observables: ["colour"] }, "use one of energy, conflicts"],
  [{ observables: "conflicts" }, "must be arrays"],
  [{ observables: [() => 1] }, "give { name, value }"],
  [{ observables: [{ name: "a", value: () => Number.NaN }] }, '"a" gave NaN'],
  [{ observables: ["energy", { name: "energy", value: () => 1 }] }, "a name of its own"],
  [{ observables: ["energy"], evaluables: [{ name: "b", value: ({ typo }) => typo }] }, "from the means of energy"],
  [{ every: 5 }, "needs observables"],
  [{ observables: ["energy"], every: 50 }, "from 1 to 10"],
])("refuses %o", async (options, words) => {
  const error = await simulate({ size: 8, temperature: 1, sweeps: 100, ...options }).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(words)]);
});

it("the command writes the series that it averages, and the theory beside a chain with other queens", async () => {
  const cwd = scratch();
  const flags = ["--size", 128, "--queens", 64, "--temperature", 0.3, "--sweeps", 2000, "--every", 2];
  const result = await queensJson(["simulate", ...flags, "--observables", "rows.0,energy", "--series", "s.csv"], {
    cwd,
  });
  const [header, ...rows] = readFileSync(join(cwd, "s.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect([header, rows.length, result.theory.energy.toFixed(7)]).toEqual([
    ["replica", "sweep", "rows.0", "energy"],
    1000,
    "0.0496386",
  ]);
  expect(result.observables.energy.value).toBeCloseTo(rows.reduce((total, row) => total + Number(row[3]), 0) / 1000, 9);
});
