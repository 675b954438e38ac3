import { expect, it } from "vitest";
import { simulate, theory } from "../../pipeline/index.ts";
import { expectAgreement, expectCalibrated } from "../support/limits.ts";
import { seedOf } from "../support/seed.ts";

it("the conflicts at N = 256 agree with the infinite board, up to 1/N", async () => {
  const sums = (names) => (means) => (means[`conflicts.${names[0]}`] + means[`conflicts.${names[1]}`]) / 256;
  const evaluables = [
    { name: "rowsAndColumns", value: sums(["rows", "columns"]) },
    { name: "diagonals", value: sums(["diagonals", "antidiagonals"]) },
  ];
  const { observables } = await simulate({
    size: 256,
    temperature: 0.3,
    sweeps: 1e4,
    sampler: "heat-bath",
    seed: seedOf(2),
    observables: ["conflicts"],
    evaluables,
  });
  // The whole energy of this board lies 0.5/N below the limit.
  for (const [name, value] of Object.entries(theory(0.3).conflicts))
    expectAgreement(observables[name], { value, error: 0.5 / 256 / 4 }, 200, name);
});

it("an observable that is slower than the energy gets its own τ, and honest errors", async () => {
  const left = {
    name: "left",
    value: ({ sites }) =>
      sites.filter(([row, column]) => row < 4 && column < 4).length -
      sites.filter(([row, column]) => row < 4 && column >= 4).length,
  };
  const runs = [];
  for (let seed = 0; seed < 60; seed++)
    runs.push(
      (
        await simulate({
          size: 8,
          temperature: 0.25,
          sweeps: 2e4,
          every: 8,
          sampler: "heat-bath",
          seed: seedOf(seed),
          observables: [left],
        })
      ).observables.left,
    );
  // Its mean is 0 by symmetry.
  expectCalibrated(
    runs.map(({ value, error }) => value / error),
    "left less right",
  );
  expect(runs.filter(({ flag }) => flag)).toEqual([]);
});

it("a chain or an observable that saw few excitations is flagged, and one that saw thousands is not", async () => {
  // Three queens at N = 64 attack each other about once in 30 e^β moves.
  const chain = (sweeps, seed, more) =>
    simulate({ size: 64, queens: 3, temperature: 0.15, sweeps, seed: seedOf(seed), ...more });
  for (let seed = 0; seed < 12; seed++) expect((await chain(8000, seed)).flag, seed).not.toBeNull();
  const corner = { name: "corner", value: ({ sites }) => sites[0][0] > 61 };
  const long = await chain(6e6, 0, {
    observables: [corner],
    every: 100,
    evaluables: [{ name: "twice", value: (means) => 2 * means.corner }],
  });
  expect([long.flag, Boolean(long.observables.corner.flag), Boolean(long.observables.twice.flag)]).toEqual([
    null,
    true,
    true,
  ]);
});
