import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readTable } from "../../../pipeline/files/tables/read.ts";
import { densityOfStates, exactState } from "../../../pipeline/science/counting/density.ts";
import { contradiction } from "../../../pipeline/science/thermodynamics/consistency.ts";
import { smoothCurves } from "../../../pipeline/science/thermodynamics/curves.ts";
import { integrate } from "../../../pipeline/science/thermodynamics/integrate.ts";
import { measure } from "../../support/chains.ts";
import { readJson } from "../../support/cli.ts";
import { authorsData, root } from "../../support/machine.ts";

const published = (n) => readJson(root, `data/published/artifacts/jackknife-${n}.json`);
const times = ({ value, error }, factor) => ({ value: factor * value, error: factor * error });
const changed = (change, table = published(32)) => ({
  ...table,
  points: table.points.map((point) => ({ ...point, ...change(point) })).sort((a, b) => a.temperature - b.temperature),
});

it("exact curves never contradict themselves, on any grid", () => {
  const boards = [4, 5, 6, 7].map((n) => [n, densityOfStates(n)]);
  const grid = fc.uniqueArray(fc.integer({ min: -400, max: 1300 }), { minLength: 2, maxLength: 30 });
  fc.assert(
    fc.property(fc.constantFrom(...boards), grid, ([n, counts], steps) => {
      const points = steps
        .sort((a, b) => a - b)
        .map((step) => exactState(counts, n, Math.exp(step / 100)))
        .map(({ temperature, energy, specificHeat }) => ({
          temperature,
          energy: { value: energy, error: 1e-30 },
          specificHeat: { value: specificHeat, error: 1e-30 },
        }));
      expect(contradiction({ n, points })).toBeUndefined();
    }),
    { numRuns: 500 },
  );
});

it.skipIf(!authorsData).each([8, 16, 32, 64, 128, 256, 512, 1024])("nor does the authors' table for N = %i", (n) => {
  expect(contradiction(readTable(readFileSync(join(authorsData, `data_N${n}.dat`)), "", "", n))).toBeUndefined();
});

const slipped = (quantity, factor) => (point) =>
  point.temperature === 0.225 && { [quantity]: { ...point[quantity], value: factor * point[quantity].value } };

it.each([
  ["an energy ten times too large", slipped("energy", 10), "T = 0.2225 and 0.225"],
  ["an energy ten times too small", slipped("energy", 0.1), "T = 0.2225 and 0.225"],
  ["a specific heat ten times too large", slipped("specificHeat", 10), "T = 0.225 and 0.2275"],
  ["the whole board's specific heat", ({ specificHeat }) => ({ specificHeat: times(specificHeat, 32) }), "contradict"],
  ["the whole board's energy", ({ energy }) => ({ energy: times(energy, 32) }), "for each queen"],
  [
    "no energy at all",
    ({ energy, specificHeat }) => ({ energy: { ...energy, value: 0 }, specificHeat: { ...specificHeat, value: 0 } }),
    "infinite temperature",
  ],
  ["β in the place of T", ({ temperature }) => ({ temperature: 1 / temperature }), "contradict"],
])("%s gives no γ and no peak, and says why", (_, change, reason) => {
  const table = changed(change);
  expect(integrate(table)).toMatchObject({
    gamma: null,
    gammaTrapezoid: null,
    reason: expect.stringContaining(reason),
  });
  expect(smoothCurves(table)).toMatchObject({ peak: null, reason: expect.stringContaining(reason) });
});

it("a table under the wrong N is noticed", () =>
  expect(contradiction({ ...published(32), n: 64 })).toContain("N is right"));

it("chains that never cooled give no γ", () => {
  const temperatures = published(8).points.flatMap(({ temperature }, i) =>
    i < 10 || i % 8 === 0 ? [temperature] : [],
  );
  const points = temperatures.map((temperature) => measure({ size: 6, temperature, sweeps: 10, sampler: "heat-bath" }));
  expect(integrate({ n: 6, points })).toMatchObject({ gamma: null, reason: expect.stringContaining("more sweeps") });
});

it("a few flagged chains leave γ as it is, and are mentioned once they matter", () => {
  const flaggedBelow = (limit) =>
    integrate(changed(({ temperature }) => temperature < limit && { flag: "under-sampled" }));
  const { gamma } = integrate(published(32));
  expect([flaggedBelow(0.09).gamma, flaggedBelow(0.09).reason]).toEqual([gamma, undefined]);
  expect(flaggedBelow(0.16)).toMatchObject({ gamma, reason: expect.stringContaining("lower bound") });
});
