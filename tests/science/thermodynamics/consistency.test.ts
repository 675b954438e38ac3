import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { judgeOutside } from "../../../pipeline/files/tables/judge.ts";
import { densityOfStates, exactState } from "../../../pipeline/science/counting/density.ts";
import { contradiction } from "../../../pipeline/science/thermodynamics/consistency.ts";
import { smoothCurves } from "../../../pipeline/science/thermodynamics/curves.ts";
import { integrate } from "../../../pipeline/science/thermodynamics/integrate.ts";
import { measure } from "../../support/chains.ts";
import { readJson } from "../../support/cli.ts";
import { authorsData, root } from "../../support/machine.ts";
import { readTable } from "../../support/tables.ts";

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
  expect(judgeOutside(readTable(readFileSync(join(authorsData, `data_N${n}.dat`)), "", "", n)).fault).toBeUndefined();
});

const slipped = (quantity, factor) => (point) =>
  point.temperature === 0.225 && { [quantity]: { ...point[quantity], value: factor * point[quantity].value } };

it.each([
  ["an energy ten times too large", slipped("energy", 10), "row at T = 0.225 "],
  ["an energy ten times too small", slipped("energy", 0.1), "row at T = 0.225 "],
  ["an energy wrong in its third digit", slipped("energy", 1.01), "row at T = 0.225 "],
  ["T in units of 2J", ({ temperature }) => ({ temperature: temperature / 2 }), "0.500 times"],
  ["Cv too large by 1%", ({ specificHeat }) => ({ specificHeat: times(specificHeat, 1.01) }), "contradict"],
  ["a specific heat ten times too large", slipped("specificHeat", 10), "row at T = 0.225 "],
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

it("one slip never gives a wrong γ without a reason, whatever errors are 0", () => {
  const slip = fc.record({
    n: fc.constantFrom(8, 32, 1024),
    stride: fc.constantFrom(1, 3, 8),
    quantity: fc.constantFrom("temperature", "energy", "specificHeat"),
    row: fc.option(fc.nat(279), { freq: 4 }),
    factor: fc.oneof(
      fc.constantFrom(0.01, 0.1, 0.5, 2, 10, 100),
      fc.integer({ min: 500, max: 1500 }).map((k) => k / 1000),
    ),
    zeroed: fc.constantFrom("nothing", "the row's errors", "all errors of Cv", "all of Cv"),
  });
  const boards = new Map([8, 32, 1024].map((n) => [n, published(n)]));
  fc.assert(
    fc.property(slip, ({ n, stride, quantity, row, factor, zeroed }) => {
      const thinned = boards.get(n).points.filter((_, i) => i % stride === 0);
      const isHit = (i) => row === null || i === row % thinned.length;
      const outside = thinned.map(({ temperature, energy, specificHeat }, i) => {
        const noErrors = zeroed === "the row's errors" && row !== null && isHit(i);
        const heat = {
          value: zeroed === "all of Cv" ? 0 : specificHeat.value,
          error: noErrors || zeroed.startsWith("all") ? null : specificHeat.error,
        };
        return {
          temperature,
          sampler: "outside",
          flag: noErrors ? "frozen" : null,
          energy: noErrors ? { ...energy, error: null } : energy,
          specificHeat: heat,
        };
      });
      const spoiled = outside
        .map((point, i) =>
          !isHit(i)
            ? point
            : {
                ...point,
                [quantity]:
                  quantity === "temperature"
                    ? point.temperature * factor
                    : { ...point[quantity], value: point[quantity].value * factor },
              },
        )
        .sort((a, b) => a.temperature - b.temperature);
      fc.pre(new Set(spoiled.map(({ temperature }) => temperature)).size === spoiled.length);
      const [honest, { gamma, reason }] = [outside, spoiled].map((points) =>
        integrate({ n, points, judgement: judgeOutside({ n, points }) }),
      );
      expect(honest.gamma, honest.reason).not.toBeNull();
      if (!gamma) return void expect(reason).toEqual(expect.any(String));
      if (row === null && (zeroed === "all of Cv" || (zeroed.startsWith("all") && Math.abs(factor - 1) < 0.05)))
        return void expect(reason).toContain("may go unnoticed");
      expect(Math.abs(gamma.value - honest.gamma.value)).toBeLessThan(6 * gamma.error);
    }),
    { numRuns: 150 },
  );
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
