import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError, sample } from "../../pipeline/index.ts";
import { queens, queensJson, scratch } from "../support/cli.ts";
import { seedOf } from "../support/seed.ts";

function recount(sites) {
  const pairs = (keyOf) =>
    sites.reduce((total, a, i) => total + sites.slice(0, i).filter((b) => keyOf(a) === keyOf(b)).length, 0);
  return {
    rows: pairs(([r]) => r),
    columns: pairs(([, c]) => c),
    diagonals: pairs(([r, c]) => r - c),
    antidiagonals: pairs(([r, c]) => r + c),
  };
}

it("each board has its queens on distinct sites, and the energy and conflicts of a plain recount", () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 12 }),
      fc.nat(),
      fc.constantFrom(0.7, 3),
      async (n, extra, temperature) => {
        const count = 1 + (extra % (n * n));
        for (const { sites, energy, conflicts } of (
          await sample(n, { queens: count, temperature: count > 2 * n ? 9 : temperature, count: 2 })
        ).boards) {
          expect([new Set(sites.map(String)).size, sites.flat().every((index) => index >= 0 && index < n)]).toEqual([
            count,
            true,
          ]);
          expect([conflicts, energy]).toEqual([recount(sites), Object.values(recount(sites)).reduce((a, b) => a + b)]);
        }
      },
    ),
    { seed: seedOf(31), numRuns: 25 },
  ));

it.each([
  [1, 1],
  [2, 1],
  [3, 2],
  [4, 4],
  [6, 6],
  [30, 29],
  [300, 300],
])("at T = 0, N = %i with %i queens gives solutions", async (n, count) => {
  for (const { sites } of (await sample(n, { queens: count, count: 3 })).boards)
    expect([sites.length, ...Object.values(recount(sites))]).toEqual([count, 0, 0, 0, 0]);
});

it("a board with no solution still has cold states", async () =>
  expect((await sample(3, { temperature: 0.01, count: 5 })).boards.map(({ energy }) => energy)).toEqual([
    1, 1, 1, 1, 1,
  ]));

it.each([
  [2, {}, "no solution"],
  [3, {}, "no solution"],
  [8, { queens: 9 }, "no solution"],
  [8, { temperature: -1 }, "0 or more"],
  [8, { count: 0 }, "the count"],
  [8, { every: 0.5 }, "the interval"],
  ["8", {}, "the size"],
])("refuses N = %o with %o", async (n, options, words) => {
  const error = await sample(n, options).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(words)]);
});

it("a series above T = 0 has no gaps, and remembers its sites", async () => {
  const { boards } = await sample(256, { temperature: 0.06, every: 2, count: 4 });
  expect(boards.map(({ sweep }) => sweep)).toEqual([0, 2, 4, 6]);
  expect(boards[1].sites.filter((site, row) => `${site}` === `${boards[0].sites[row]}`).length).toBeGreaterThan(20);
});

it("every format holds the same boards, and a refused command leaves the old file", async () => {
  const [cwd, args] = [scratch(), ["sample", 6, "--count", 3, "--seed", 7]];
  const [{ n, boards }, text, csv] = await Promise.all([
    queensJson(args),
    queens(args),
    queens([...args, "--format", "csv"]),
    queens([...args, "--out", "b.npy"], { cwd }),
  ]);
  const sites = boards.flatMap((board) => board.sites);
  expect([n, boards]).toEqual([6, (await sample(6, { count: 3, seed: 7 })).boards]);
  expect(
    text.stdout
      .split("\n")
      .filter((line) => line.includes("Q"))
      .map((line) => line.indexOf("Q") / 2),
  ).toEqual(sites.map(([, column]) => column));
  expect(
    csv.stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").slice(3).map(Number)),
  ).toEqual(sites);
  expect([...new Int32Array(Uint8Array.from(readFileSync(join(cwd, "b.npy")).subarray(128)).buffer)]).toEqual(
    sites.flat(),
  );
  writeFileSync(join(cwd, "b.npy"), "kept");
  const { status } = await queens(["sample", 3, "--out", "b.npy"], { cwd });
  expect([status, readFileSync(join(cwd, "b.npy"), "utf8"), readdirSync(cwd)]).toEqual([2, "kept", ["b.npy"]]);
});
