import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { boards, sample } from "../../pipeline/index.ts";
import { randomBoard } from "../../pipeline/science/sampling/board.ts";
import { normalFromChiSquare } from "../../pipeline/science/statistics/scores.ts";
import { queens, readJson, scratch, start, until } from "../support/cli.ts";
import { placements } from "../support/enumerate.ts";
import { expectAgreement, mostEvents, zLimit } from "../support/limits.ts";
import { python, root } from "../support/machine.ts";
import { seedOf } from "../support/seed.ts";
import { smokeRun } from "../support/shared.ts";

/** The normal score of χ² against these shares. A state that was never seen counts too. */
function misfit(keys, shareOf, states) {
  const seen = new Map();
  for (const key of keys) seen.set(key, (seen.get(key) ?? 0) + 1);
  const chi2 = [...seen].reduce(
    (total, [key, count]) => total + count ** 2 / (keys.length * shareOf(key)),
    -keys.length,
  );
  return normalFromChiSquare(chi2, states - 1);
}

it.each([
  [6, 4, 3000],
  [8, 92, 8000],
  [9, 352, 8000],
])("all solutions for N = %i are equally likely, and one does not tell of the next", async (n, solutions, count) => {
  const keys = (await sample(n, { count, seed: seedOf(n) })).boards.map(({ sites }) => String(sites));
  expect(new Set(keys).size).toBe(solutions);
  expect(Math.abs(misfit(keys, () => 1 / solutions, solutions))).toBeLessThan(zLimit());
  expect(keys.filter((key, i) => key === keys[i - 1]).length).toBeLessThanOrEqual(mostEvents(count, 1 / solutions));
});

it("the same test rejects a sampler that stops at its first solution", () => {
  const lattice = randomBoard({ seed: seedOf(1), size: 8, queens: 8, temperature: 1, replica: 0 });
  const keys = Array.from({ length: 8000 }, () => {
    lattice.prepare("metropolis", Infinity);
    lattice.advance("metropolis", 200);
    lattice.prepare("heat-bath", 1 / (2 * Math.log(8)));
    while (lattice.energy > 0) lattice.advance("heat-bath", 1);
    return String(lattice.sites.toSorted());
  });
  expect(misfit(keys, () => 1 / 92, 92)).toBeGreaterThan(zLimit());
});

it.each([
  [4, 4, 0.2],
  [4, 6, 0.6],
  [4, 3, 2],
])("at N = %i, %i queens at T = %d have Boltzmann's energy", async (n, count, temperature) => {
  const energies = [...placements(n, count)].map(({ energy }) => energy);
  const moment = (power) =>
    energies.reduce((total, energy) => total + energy ** power * Math.exp(-energy / temperature), 0);
  const [mean, square] = [1, 2].map((power) => moment(power) / moment(0));
  const drawn = (await sample(n, { queens: count, temperature, count: 3000, seed: seedOf(count) })).boards;
  const value = drawn.reduce((total, { energy }) => total + energy, 0) / 3000;
  expectAgreement({ value, error: Math.sqrt((square - mean ** 2) / 3000) }, mean, 1e6);
});

it("at N = 4096, successive solutions share as many queens as those of separate seeds", async () => {
  const draw = async (seed) => (await sample(4096, { count: 25, seed: seedOf(seed) })).boards.map(({ sites }) => sites);
  const [own, other] = [await draw(1), await draw(2)];
  const shared = (a, b) => a.filter(([, column], row) => column === b[row][1]).length;
  const total = (pairs) => pairs.reduce((all, [a, b]) => all + shared(a, b), 0);
  const successive = total([own, other].flatMap((list) => list.slice(1).map((each, i) => [each, list[i]])));
  const independent = total(own.flatMap((a) => other.map((b) => [a, b]))) / 625;
  // Each pair shares a Poisson number.
  expect(Math.abs(successive - 48 * independent) / Math.sqrt(48 * independent * (1 + 48 / 625))).toBeLessThan(zLimit());
});

it("a chain that cannot reach equilibrium says so, and writes nothing", async () => {
  const { status, stdout, stderr } = await queens(["sample", 64, "--queens", 200, "--temperature", 0.02, "--json"]);
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringContaining("does not reach equilibrium")]);
});

it("an endless stream stops when its reader leaves, and at a signal", async () => {
  const { child, output, done } = start(["sample", 8, "--count", 1e12]);
  await until(() => output.stdout.includes("Q"), "a board is printed");
  child.stdout.destroy();
  expect((await done).status).toBe(0);
  await expect(boards(65536, { signal: AbortSignal.timeout(50) }).next()).rejects.toThrow(/timeout/);
});

it.skipIf(!python)("the examples in Python read a run and a stream of boards", async () => {
  const [cwd, run] = [scratch(), join(await smokeRun(), "out")];
  const example = (name, ...args) =>
    spawnSync(python, [join(root, "examples", name), ...args], { cwd, encoding: "utf8" });
  const highest = Math.max(
    ...readJson(run, "artifacts/jackknife-64.json").points.map(({ specificHeat }) => specificHeat.value),
  );
  expect(example("figure_4a.py", run, "figure.pdf").stdout).toContain(
    `N = 64: the highest point has Cv/N = ${highest.toFixed(4)}`,
  );
  expect(existsSync(join(cwd, "figure.pdf"))).toBe(true);

  await queens(["sample", 6, "--count", 50, "--out", "boards.npy"], { cwd });
  // The four solutions for N = 6 have steps of 2, 2, 5, 2, 2 or of 3, 4, 3, 4, 3.
  const shares = [...example("correlation.py", "boards.npy").stdout.matchAll(/: (\S+)/g)].map(([, share]) =>
    Number(share),
  );
  expect([shares[0], shares[1], shares[2] / 0.8 + shares[3] / 0.6]).toEqual([0, 0, expect.closeTo(1, 4)]);
});
